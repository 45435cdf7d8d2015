"""Local search under side conditions, and the structured sets that it starts from."""

import math
import random
from functools import partial
from itertools import count, repeat

import numpy as np

from circdom.base import limits
from circdom.methods.board import Board
from circdom.base.budget import Budget
from circdom.methods.construct.circle import Arcs, Circle
from circdom.base.errors import InputError
from circdom.base.native import Ints, core
from circdom.model.problem import Problem
from circdom.methods.search.runner import Runner
from circdom.methods.search.sources import Source
from circdom.methods.search.spaces import NO_START
from circdom.sets import ListSet, VertexSet

_FORBIDDEN, _REQUIRED = 1, 2


def searchable(problem: Problem) -> bool:
    """Evicting members to keep a set independent or efficient could disconnect it."""
    conditions = problem.conditions
    return not (conditions.connected and (conditions.independent or conditions.efficient))


def refuse_unsearchable(problem: Problem, method: str) -> None:
    limits.refuse_above(problem.n, limits.SEARCHED, f"n for method {method} with conditions")
    if not searchable(problem):
        raise InputError(
            f"method {method} cannot honour connected together with independent or efficient; "
            "use auto or exact"
        )


def weighted_runner(problem: Problem, seed: int, start: Ints = NO_START) -> Runner:
    conditions = problem.conditions
    roles = np.zeros(problem.n, np.uint8)
    roles[list(conditions.forbid)] = _FORBIDDEN
    roles[list(conditions.require)] = _REQUIRED
    engine = core.WeightedSearch(
        core.System(problem.n, problem.tile_array),
        problem.demands,
        problem.costs,
        roles,
        np.array(problem.links, np.int64),
        conditions.independent,
        conditions.connected,
        conditions.efficient,
        start,
        seed,
    )

    def decode(members: Ints) -> tuple[VertexSet, int]:
        return ListSet(problem.n, members), int(problem.costs[members].sum())

    return Runner(engine, decode)


def grow_greedily(board: Board, budget: Budget, start: Ints = NO_START) -> None:
    """Offer the greedy completion of `start`, if it can be completed."""
    refuse_unsearchable(board.problem, "greedy")
    runner = weighted_runner(board.problem, 0, start)
    runner.advance(0, board.bound, budget.abort if board.best is None else budget.stop)
    if runner.best is not None:
        board.offer(runner.best, "greedy")


def conditioned_sources(problem: Problem, arcs: list[Arcs], budget: Budget) -> dict[str, Source]:
    sources: dict[str, Source] = {"cold start": repeat(partial(weighted_runner, problem))}
    if problem.conditions.connected:
        arcs = _path_arcs(problem, budget)
    if arcs:
        sources["arc start"] = _from_arcs(problem, arcs)
    return sources


def _from_arcs(problem: Problem, arcs: list[Arcs]) -> Source:
    def launch(arc: Arcs, seed: int) -> Runner:
        # Where vertices differ, so do the translates of a set.
        start = (arc.as_set(problem.n).to_array() + seed % problem.n) % problem.n
        return weighted_runner(problem, seed, start)

    for turn in count():
        for arc in arcs[: max(3, len(arcs) >> turn)]:
            yield partial(launch, arc)


def _path_arcs(problem: Problem, budget: Budget) -> list[Arcs]:
    """Arcs in which one link is a short step, so that they fall into a few long paths."""
    n, generator = problem.n, random.Random(budget.seed("paths"))
    circle, scored = Circle(Problem(n, problem.tile)), set()
    for link in problem.links[: min(32, (len(problem.links) + 1) // 2)]:
        common = math.gcd(link, n)
        stride = pow(link // common, -1, n // common)
        for turn in generator.sample(range(common), min(common, 8)):
            first = turn * (n // common)
            for scale in range(2, (n // problem.t // common).bit_length() + 1):
                tried = min(1 << scale, 2**22 // problem.t + 1)
                for arc in circle.scan(first, stride, tried, 2, budget.stop):
                    paths = max(arc.multiplier * link % n, math.gcd(arc.multiplier, n))
                    scored.add((arc.size + paths, arc))
    return [arc for _, arc in sorted(scored)[:16]]
