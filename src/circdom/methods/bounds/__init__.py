"""Lower bounds, each with its reason. All rest on integer arithmetic."""

from circdom.methods.board import Board
from circdom.methods.bounds.counting import least_size
from circdom.methods.bounds.feasibility import refuse_infeasible
from circdom.methods.bounds.overlap import overlap_bound
from circdom.methods.bounds.prices import price_bound
from circdom.methods.method import EVERY_CONDITION, Effort, Method

__all__ = ["CheapBounds", "least_size", "prove_by_counting", "refuse_infeasible"]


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


class CheapBounds(Method):
    """The bounds that take a small part of a second."""

    name = "bounds"
    honours = EVERY_CONDITION

    def run(self, effort: Effort) -> None:
        problem = self.problem
        if not problem.uniform:
            self.board.prove(price_bound(problem, self.budget.stop), "prices on the demands")
        elif problem.depth:
            self.board.prove(overlap_bound(problem.n, problem.tile), "unavoidable overlap")
