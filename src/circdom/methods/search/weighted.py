"""Local search under side conditions, and the structured sets that it starts from."""

import math
import random
from functools import partial
from itertools import count, repeat

from circdom.base.budget import Budget
from circdom.base.native import Ints
from circdom.methods.construct.circle import Arcs, Circle
from circdom.methods.construct.growth import NO_START, engine
from circdom.methods.search.runner import Runner
from circdom.methods.search.sources import Source
from circdom.model.problem import Problem
from circdom.sets import ListSet, VertexSet

_MOST_LINKS, _MOST_TURNS = 32, 8  # tried as the short step of a path; the rest are much alike
_PATH_SCAN = 2**22  # points placed in one scan, which keeps it to milliseconds
_KEPT_PATHS = 16  # as many as there are arcs for other problems


def weighted_runner(problem: Problem, seed: int, start: Ints = NO_START) -> Runner:
    def decode(members: Ints) -> tuple[VertexSet, int]:
        return ListSet(problem.n, members), int(problem.costs[members].sum())

    return Runner(engine(problem, seed, start), decode)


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
    for link in problem.links[: min(_MOST_LINKS, (len(problem.links) + 1) // 2)]:
        common = math.gcd(link, n)
        stride = pow(link // common, -1, n // common)
        for turn in generator.sample(range(common), min(common, _MOST_TURNS)):
            first = turn * (n // common)
            for scale in range(2, (n // problem.t // common).bit_length() + 1):
                tried = min(1 << scale, _PATH_SCAN // problem.t + 1)
                for arc in circle.scan(first, stride, tried, 2, budget.stop):
                    paths = max(arc.multiplier * link % n, math.gcd(arc.multiplier, n))
                    scored.add((arc.size + paths, arc))
    return [arc for _, arc in sorted(scored)[:_KEPT_PATHS]]
