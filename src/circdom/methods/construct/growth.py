"""Growing a solution greedily under any conditions. The same engine then goes on to search."""

import numpy as np

from circdom.base import limits
from circdom.base.budget import Budget
from circdom.base.native import Ints, core
from circdom.methods.board import Board
from circdom.model.problem import Problem
from circdom.sets import PieceSet, VertexSet
from circdom.sets.pieces import counted

NO_START = np.zeros(0, np.int64)
_FORBIDDEN, _REQUIRED = 1, 2  # the kernel's roles
_MOST_SUPPLY = 2**31 - 2**22  # the kernel counts what a vertex gets in 32 bits
_SETUP_PER_CELL = 1.5e-7  # seconds to fill the kernel's arrays and list its answer
_SECONDS_PER_UPDATE = 1.5e-9


def refusal(problem: Problem, method: str) -> str | None:
    conditions = problem.conditions
    if conditions.connected and (conditions.independent or conditions.efficient):
        return (  # evicting members to keep to those could disconnect the set
            f"method {method} cannot honour connected together with independent or efficient; "
            "use auto or exact"
        )
    supply = problem.most * max(map(sum, zip(*problem.pieces.totals, strict=True)))
    what = "n" if problem.cells == problem.n else "n times the kinds or targets"
    return limits.refusal(
        problem.cells, limits.SEARCHED, f"{what} for method {method} with conditions"
    ) or limits.refusal(supply, _MOST_SUPPLY, f"what a vertex can get, for method {method},")


def setup_seconds(problem: Problem) -> float:
    return problem.cells * _SETUP_PER_CELL


def seconds(problem: Problem) -> float:
    """About how long a greedy solution takes."""
    return 3 * setup_seconds(problem) + problem.n * problem.pieces.terms * _SECONDS_PER_UPDATE


def _system(problem: Problem) -> core.System:
    if problem.single:
        return core.System(problem.n, problem.tile_array)
    pieces, (kind, target, offset, weight) = problem.pieces, map(np.copy, problem.terms)
    return core.System(
        problem.n,
        kinds=pieces.kinds,
        targets=pieces.targets,
        kind=kind,
        target=target,
        offset=offset,
        weight=weight if "weights" in problem.features else NO_START,
    )


def counts_of(vertices: VertexSet) -> Ints:
    """A solution as the engine takes it for a start."""
    return PieceSet.of(vertices).counts.ravel()


def engine(
    problem: Problem, seed: int, start: Ints = NO_START, heat: float = 0, *, paired: bool = False
) -> core.WeightedSearch:
    conditions = problem.conditions
    roles = np.zeros((problem.pieces.kinds, problem.n), np.uint8)
    roles[:, list(conditions.forbid)] = _FORBIDDEN
    roles[:, list(conditions.require)] = _REQUIRED
    linked = conditions.independent or conditions.connected
    return core.WeightedSearch(
        _system(problem),
        demands=problem.demands,
        costs=problem.costs,
        roles=roles,
        links=np.array(problem.links if linked else (), np.int64),
        independent=conditions.independent,
        connected=conditions.connected,
        efficient=conditions.efficient,
        most=problem.most,
        allowance=None if problem.at_most is None else min(problem.at_most, 2**62),
        heat=heat,
        paired=paired,
        start=start,
        seed=seed,
    )


def grow_greedily(board: Board, budget: Budget, start: Ints = NO_START) -> None:
    """Offer the greedy completion of `start`, if it can be completed in time."""
    problem, stop = board.problem, budget.overtime if board.best is None else budget.stop
    if setup_seconds(problem) < stop.remaining():
        search = engine(problem, 0, start)
        before = search.best_cost
        search.run(0, 0, stop)
        if search.best_cost < before:
            board.offer(counted(problem.n, search.best()), "greedy")
        if not stop.reached():
            board.tried.add("greedy")
