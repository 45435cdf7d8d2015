"""Growing a set greedily under side conditions. The same engine then goes on to search."""

import numpy as np

from circdom.base import limits
from circdom.base.budget import Budget
from circdom.base.native import Ints, core
from circdom.methods.board import Board
from circdom.model.problem import Problem
from circdom.sets import ListSet

NO_START = np.zeros(0, np.int64)
_FORBIDDEN, _REQUIRED = 1, 2  # the kernel's roles


def growable(problem: Problem) -> bool:
    """Evicting members to keep a set independent or efficient could disconnect it."""
    conditions = problem.conditions
    return not (conditions.connected and (conditions.independent or conditions.efficient))


def refusal(problem: Problem, method: str) -> str | None:
    if not growable(problem):
        return (
            f"method {method} cannot honour connected together with independent or efficient; "
            "use auto or exact"
        )
    return limits.refusal(problem.n, limits.SEARCHED, f"n for method {method} with conditions")


def engine(problem: Problem, seed: int, start: Ints = NO_START) -> core.WeightedSearch:
    conditions = problem.conditions
    roles = np.zeros(problem.n, np.uint8)
    roles[list(conditions.forbid)] = _FORBIDDEN
    roles[list(conditions.require)] = _REQUIRED
    return core.WeightedSearch(
        core.System(problem.n, problem.tile_array),
        demands=problem.demands,
        costs=problem.costs,
        roles=roles,
        links=np.array(problem.links, np.int64),
        independent=conditions.independent,
        connected=conditions.connected,
        efficient=conditions.efficient,
        start=start,
        seed=seed,
    )


def grow_greedily(board: Board, budget: Budget, start: Ints = NO_START) -> None:
    """Offer the greedy completion of `start`, if it can be completed."""
    search = engine(board.problem, 0, start)
    before = search.best_cost
    search.run(0, board.bound, budget.abort if board.best is None else budget.stop)
    if search.best_cost < before:
        board.offer(ListSet(board.problem.n, search.best()), "greedy")
