"""The method `exact`: pick an engine, and prove the least size."""

from circdom.methods import bounds
from circdom.methods.board import Board
from circdom.base.budget import Budget
from circdom.base.errors import InputError
from circdom.methods.exact import branch, cpsat, transfer
from circdom.methods.exact.layout import narrowest
from circdom.methods.search.heuristics import Heuristics
from circdom.sets import VertexSet

_TINY_AREA, _INSTANT = 8, 40
_BRANCHING_FIRST = 128  # up to this n, branch and bound beats all but the tiniest transfer graphs
_FIRST_BRANCHING = 3 * 10**7


def run(board: Board, budget: Budget, start: VertexSet | None = None) -> None:
    problem = board.problem
    heuristics = Heuristics(board, budget, start)
    heuristics.construct(briefly=True)
    if board.settled:
        return
    tree = branch.BranchAndBound(problem) if branch.fits(problem) else None
    small = tree is not None and problem.n <= _BRANCHING_FIRST
    if not small:
        bounds.prove_cheaply(board, budget)
    worth_laying_out = not small or (problem.t <= _TINY_AREA and problem.n > _INSTANT)
    layout = narrowest(problem) if worth_laying_out else None
    if layout and not (small and layout.shape.area > _TINY_AREA):
        transfer.prove(board, budget, layout)
    if tree:
        heuristics.glance()
        tree.prove(board, budget, _FIRST_BRANCHING)
    provable = tree is not None or cpsat.terms(problem) <= cpsat.MOST_TERMS
    heuristics.improve(share=0.2 if provable else 1, fixed_at_most=provable)
    if tree:
        tree.prove(board, budget)
    elif provable:
        cpsat.prove(board, budget)
    elif not budget.timed and not budget.spent:
        raise InputError(
            "this graph is too large for method exact; give a time limit to get the best set "
            "and bound, or use method auto"
        )
    heuristics.tidy()
