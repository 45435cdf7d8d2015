"""Lower bounds, each with its reason. All rest on integer arithmetic."""

from circdom.methods.board import Board
from circdom.methods.bounds.counting import least_cost, least_size, least_unmet
from circdom.methods.bounds.feasibility import refuse_infeasible
from circdom.methods.bounds.overlap import overlap_bound
from circdom.methods.bounds.prices import prove_by_prices
from circdom.methods.bounds.relaxation import QUICK, Relaxation
from circdom.methods.method import EVERYTHING, Effort, Method

__all__ = ["CheapBounds", "least_size", "prove_by_counting", "refuse_infeasible"]


def prove_by_counting(board: Board) -> None:
    """The bounds that take no time, which every result gets."""
    problem = board.problem
    if problem.at_most is not None:
        board.reason = "counting"
        board.prove(least_unmet(problem, problem.at_most), "counting")
        return
    size, reason = least_size(problem)
    if problem.conditions.cost:
        prices, (full, rest) = problem.costs[problem.allowed], divmod(size, problem.most)
        prices.sort()
        least = problem.most * int(prices[:full].sum()) + rest * int(prices[full : full + 1].sum())
        board.prove(least * problem.grid.scale, f"the {size} cheapest vertices")
    elif problem.pieces.costs:
        costs = [problem.grid.units([kind], [1]) for kind in range(problem.pieces.kinds)]
        board.prove(least_cost(problem, costs), "counting")
        board.prove(size * min(costs), reason)
    else:
        board.prove(size, reason)


class CheapBounds(Method):
    """The bounds that take a small part of a second."""

    name = "bounds"
    honours = EVERYTHING

    def run(self, effort: Effort) -> None:
        problem, pieces = self.problem, self.problem.pieces
        if not problem.uniform or min(pieces.kinds, pieces.targets) > 1:
            relaxation = Relaxation(problem)
            if relaxation.improve(QUICK, self.budget.stop):
                prove_by_prices(self.board, relaxation)
        elif problem.single and not problem.priced:
            self.board.prove(overlap_bound(problem.n, problem.tile), "unavoidable overlap")
