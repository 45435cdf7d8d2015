"""What pieces supply to each target, against its demand."""

from collections.abc import Iterator

import numpy as np

from circdom.base import limits
from circdom.base.native import Ints
from circdom.base.text import brief
from circdom.check.surroundings import Surroundings
from circdom.check.verdict import Verdict
from circdom.model.problem import Problem
from circdom.sets import ListSet, PieceSet


def supplies(problem: Problem, placed: PieceSet) -> Iterator[Ints]:
    """For each target, what each vertex gets."""
    n, pieces = problem.n, problem.stated or problem.pieces
    held = [np.flatnonzero(counts) for counts in placed.counts]
    for target in range(pieces.targets):
        supply = np.zeros(n, np.int64)
        for kind, counts, at in zip(pieces.tiles, placed.counts, held, strict=True):
            tile = kind[target]
            offsets = np.array(tile.offsets, np.int64)
            weights = np.array(tile.weights or [1] * len(offsets), np.int64)
            sides = (at, counts[at]), (offsets, weights)
            (few, factors), (many, values) = sorted(sides, key=lambda side: len(side[0]))
            behind = many - n  # negative indices wrap
            for shift, factor in zip(few.tolist(), factors.tolist(), strict=True):
                supply[behind + shift] += factor * values
        yield supply


def demand_met(problem: Problem, placed: PieceSet) -> int:
    pairs = zip(supplies(problem, placed), problem.demands.reshape(-1, problem.n), strict=True)
    return sum(int(np.minimum(supply, demand).sum()) for supply, demand in pairs)


def check_pieces(problem: Problem, placed: PieceSet, verdict: Verdict) -> None:
    """Check what stands on each vertex and, unless only so many may stand, every demand."""
    pieces, repeats = problem.stated or problem.pieces, problem.conditions.repeats
    most = max((max(group.counts) for group in placed.groups), default=0)
    if repeats is not True and most > (repeats or 1):
        verdict.failures.append(f"a vertex holds {most} pieces of a kind, over {repeats or 1}")
    offsets = (-s for kind in pieces.tiles for tile in kind for s in tile.offsets)
    sets = [group.vertices for group in placed.groups]
    if not all(
        isinstance(demand, int) for demand in pieces.demands
    ):  # no vertex stands for another
        sets = [ListSet(problem.n, vertices.to_array()) for vertices in sets]
        limits.refuse_above(problem.n, limits.SEARCHED, "n for demands that differ")
    around = Surroundings(problem.n, sets, offsets)
    if around.shared is not None:
        verdict.failures.append(f"vertex {problem.name(around.shared)} is in two groups of pieces")
    elif problem.at_most is not None:
        used, allowed = sum(placed.totals), brief(problem.at_most)
        failure = f"there are {brief(used)} pieces, not at most {allowed}"
        verdict.record(used <= problem.at_most, f"there are at most {allowed} pieces", failure)
    else:
        _check_demands(problem, placed, around, verdict)


def _check_demands(
    problem: Problem, placed: PieceSet, around: Surroundings, verdict: Verdict
) -> None:
    pieces, claim = problem.pieces, "every demand is met"
    found = supplies(problem, placed) if around.complete else _at_centres(problem, placed, around)
    for target, (supply, given) in enumerate(zip(found, pieces.demands, strict=True)):
        demand = given if isinstance(given, int) else np.array(given)
        if len(short := around.centres[supply < demand]):
            lacking = f"target {target} is " * (pieces.targets > 1) + "short of its demand at"
            count = len(short) if around.complete else None
            verdict.record_shortfall(map(problem.label, map(int, short)), count, claim, lacking)
            return
        if problem.conditions.efficient:
            over = around.centres[(supply > demand) & (demand > 0)][:1].tolist()
            failure = f"not efficient: vertex {problem.name(sum(over))} is dominated too often"
            verdict.record(not over, "no vertex is dominated too often", failure)
    verdict.checked.append(claim)


def _at_centres(problem: Problem, placed: PieceSet, around: Surroundings) -> Iterator[Ints]:
    counts = np.array([(0,) * placed.kinds, *(group.counts for group in placed.groups)])
    for target in range(problem.pieces.targets):
        supply = np.zeros(len(around.centres), np.int64)
        for kind, tiles in enumerate(problem.pieces.tiles):
            for offset, weight in tiles[target].items():
                supply += weight * counts[around.at(-offset), kind]
        yield supply
