"""Local search for every problem that is not plain, and the solutions that it starts from."""

import math
import random
from collections.abc import Callable
from functools import partial
from itertools import count, repeat

import numpy as np

from circdom.base.budget import Budget
from circdom.base.native import Ints, core
from circdom.methods.board import Board, objective_of
from circdom.methods.bounds.prices import prove_by_prices
from circdom.methods.bounds.relaxation import QUICK, Relaxation
from circdom.methods.construct.arcs import ArcSearch
from circdom.methods.construct.circle import Arcs, Circle
from circdom.methods.construct.growth import NO_START, counts_of, engine
from circdom.methods.search.runner import Runner
from circdom.methods.search.sources import Launch, Source
from circdom.model.problem import Problem
from circdom.sets import VertexSet
from circdom.sets.pieces import counted

_MOST_LINKS, _MOST_TURNS = 32, 8  # tried as the short step of a path; the rest are much alike
_PATH_SCAN = 2**22  # points placed in one scan, which keeps it to milliseconds
_KEPT_PATHS = 16  # as many as there are arcs for other problems
_HEATS = 0, 0.15, 0.3, 0.6  # in units of unmet demand; none wins everywhere, and 0 uses weights
_PARTIAL_SCAN = 2**23  # points placed to rank the arcs that cover most: a tenth of a second
_MOST_STEADY_PIECES = 128  # for more, a search from nothing does not catch up
_MOST_PAIRED_STEP = (
    2**14
)  # work; a few times past it, the seed decides whether swaps are scored whole
_DEEP = 8  # from this mean demand on, rounding the relaxation loses less than searching does


def weighted_runner(problem: Problem, seed: int, start: Ints = NO_START) -> Runner:
    def decode(counts: Ints) -> tuple[VertexSet, int]:
        vertices = counted(problem.n, counts)
        if problem.grid.exact:
            return vertices, search.best_cost
        return vertices, objective_of(problem, vertices)

    heat = 0 if problem.at_most is None else _HEATS[(seed >> 8) % len(_HEATS)]
    step = problem.pieces.terms**2 // (problem.pieces.kinds * problem.pieces.targets)
    search = engine(problem, seed, start, heat, paired=step <= _MOST_PAIRED_STEP * 4 ** (seed % 3))
    return Runner(search, decode, problem.grid.scale)


def conditioned_sources(board: Board, arcs: ArcSearch, budget: Budget) -> dict[str, Source]:
    problem, leaders, solution = board.problem, arcs.leaders, arcs.solution
    sources: dict[str, Source] = {"cold start": repeat(partial(weighted_runner, problem))}
    if problem.conditions.connected:
        leaders, solution = _path_arcs(problem, budget), partial(Arcs.as_set, n=problem.n)
    if leaders and len(arcs.bundle.counts) == problem.pieces.kinds:
        sources["arc start"] = _from_arcs(problem, leaders, solution)
    if problem.at_most is not None and problem.pieces.kinds == 1:
        short = _short_arcs(problem, problem.at_most, budget)
        sources["short arc"] = _from_arcs(problem, short, partial(Arcs.as_set, n=problem.n))
    if not problem.uniform and sum(problem.needs) >= _DEEP * len(problem.demands):
        sources = {"rounded relaxation": _from_relaxation(board, budget), **sources}
    return sources


def steady_launches(board: Board) -> list[Launch]:
    """Searches from nothing, where few pieces are needed."""
    few = board.best is not None and board.best.size <= _MOST_STEADY_PIECES
    return [partial(weighted_runner, board.problem) for _ in range(2 * few)]


def _from_arcs(problem: Problem, arcs: list[Arcs], solution: Callable[[Arcs], VertexSet]) -> Source:
    def launch(arc: Arcs, seed: int) -> Runner:
        # Where vertices differ, so do the translates of a set.
        rows = counts_of(solution(arc)).reshape(-1, problem.n)
        return weighted_runner(problem, seed, np.roll(rows, seed % problem.n, axis=1).ravel())

    for turn in count() if arcs else ():
        for arc in arcs[: max(3, len(arcs) >> turn)]:
            yield partial(launch, arc)


def _short_arcs(problem: Problem, size: int, budget: Budget) -> list[Arcs]:
    """The arcs of so many members that leave the least uncovered."""
    n, size = problem.n, min(size, problem.n)
    tile = np.array(max((tile.offsets for tile in problem.pieces.tiles[0]), key=len), np.int64)
    if not len(tile):
        return []
    tried = min(n // 2, _PARTIAL_SCAN // len(tile)) + 1
    first = 0 if tried > n // 2 else budget.seed("short arcs") % (n // 2 - tried + 1)
    left = core.arc_uncovered(n, tile, first, tried, size, budget.stop)
    return [Arcs(size, first + int(i)) for i in np.argsort(left, kind="stable")[:_KEPT_PATHS]]


def _from_relaxation(board: Board, budget: Budget) -> Source:
    """Running sums are rounded, so that a run of consecutive vertices errs by less than 1."""

    def launch(amounts: np.ndarray, seed: int) -> Runner:
        sums = np.floor(np.cumsum(amounts, axis=1) + seed / 2**64).astype(np.int64)
        return weighted_runner(board.problem, seed, np.diff(sums, prepend=0).ravel())

    relaxation = Relaxation(board.problem)
    while relaxation.improve(QUICK, budget.stop):
        prove_by_prices(board, relaxation)
        yield partial(launch, relaxation.amounts)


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
