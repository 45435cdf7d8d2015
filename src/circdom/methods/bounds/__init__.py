"""Lower bounds, each with its reason. All rest on integer arithmetic."""

from circdom.methods.board import Board
from circdom.methods.bounds.counting import least_size
from circdom.methods.bounds.feasibility import refuse_infeasible
from circdom.methods.bounds.overlap import overlap_bound
from circdom.methods.bounds.prices import price_bound
from circdom.base.budget import Budget

__all__ = ["least_size", "prove_by_counting", "prove_cheaply", "refuse_infeasible"]


def prove_by_counting(board: Board) -> None:
    """The bounds that take no time, which every result gets."""
    problem = board.problem
    size, reason = least_size(problem)
    if problem.conditions.cost:
        prices = problem.costs[problem.allowed]
        prices.sort()
        board.prove(int(prices[:size].sum()), f"the {size} cheapest vertices")
    else:
        board.prove(size, reason)


def prove_cheaply(board: Board, budget: Budget) -> None:
    """The bounds that take a small part of a second."""
    problem = board.problem
    if not problem.conditions.uniform:
        board.prove(price_bound(problem, budget.stop), "prices on the demands")
    elif problem.conditions.depth:
        board.prove(overlap_bound(problem.n, problem.tile), "unavoidable overlap")
