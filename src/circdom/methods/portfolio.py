"""The method `auto`: which methods to run, in what order, and for how long."""

from circdom.methods import bounds
from circdom.methods.board import Board
from circdom.base.budget import Budget
from circdom.methods.exact import branch, cpsat, transfer
from circdom.methods.exact.layout import narrowest
from circdom.methods.search.heuristics import Heuristics
from circdom.sets import VertexSet

_TRANSFER_WORK = 10**8
_BRANCHING_WORK = 3 * 10**8
_TINY_N, _SMALL_N, _SMALL_SET = 64, 256, 8
_SMALL_MODEL = 20_000


def run(board: Board, budget: Budget, start: VertexSet | None = None) -> None:
    problem = board.problem
    heuristics = Heuristics(board, budget, start)
    tree = branch.BranchAndBound(problem) if branch.fits(problem) else None
    tiny = tree is not None and problem.n <= _TINY_N
    layout = None if tiny else narrowest(problem)
    heuristics.construct(briefly=tiny or layout is not None)
    if board.settled:
        return
    if not tiny:
        bounds.prove_cheaply(board, budget)
    if layout:
        transfer.prove(board, budget, layout, _share_of_work(budget, 0.3, _TRANSFER_WORK))
    if tree and problem.n <= _SMALL_N:
        heuristics.glance()
        tree.prove(board, budget, _BRANCHING_WORK // 30)
    modelled = not problem.plain and cpsat.terms(problem) <= _SMALL_MODEL
    heuristics.improve(share=0.3, fixed_at_most=modelled or problem.n <= _SMALL_N)
    if tree and (problem.n <= _SMALL_N or not board.improves(_SMALL_SET + 1)):
        share = 0.8 if problem.n <= _SMALL_N else 0.3
        tree.prove(board, budget, _share_of_work(budget, share, _BRANCHING_WORK))
    if modelled or board.best is None:
        cpsat.prove(board, budget, effort=10 if board.best is None else 1)
    if budget.timed:
        heuristics.improve()
    heuristics.tidy()


def _share_of_work(budget: Budget, share: float, untimed: int) -> int:
    """A share of the time that is left, in the kernels' rough nanoseconds."""
    return int(min(budget.stop.remaining(), 10**8) * share * 5e8) if budget.timed else untimed
