"""Bounds that count what each piece can add."""

import math
from collections.abc import Iterator
from fractions import Fraction

from circdom.base.cyclic import ceil_div
from circdom.base.text import brief
from circdom.methods.bounds.tiling import cannot_tile
from circdom.model.problem import Problem

_MOST_COMPARISONS = 2**18  # this bound is in every result, so it may take only milliseconds


def least_size(problem: Problem) -> tuple[int, str]:
    """A lower bound on the number of pieces, and its reason."""
    n, t, conditions = problem.n, problem.t, problem.conditions
    counted = ceil_div(n, t) if problem.plain else least_cost(problem, [1] * problem.pieces.kinds)
    found = [(counted, "counting")]
    if problem.copies > 1:
        size, reason = least_size(problem.component)
        found.append(
            (size * problem.copies, f"{brief(problem.copies)} components, each by {reason}")
        )
    elif problem.single and problem.demand == 1 and n % t == 0 and cannot_tile(n, problem.tile):
        found.append((n // t + 1, "the tiling obstruction"))
    if conditions.connected and problem.links and t * len(problem.links) <= _MOST_COMPARISONS:
        demand, tile = problem.demand, set(problem.tile)
        needy = n * min(demand, 1) if isinstance(demand, int) else n - demand.count(0)
        fresh = max(sum((s + link) % n not in tile for s in tile) for link in problem.links)
        if fresh and needy > t:
            found.append((1 + ceil_div(needy - t, fresh), "overlap of adjacent members"))
    if conditions.variant in ("locating", "identifying"):
        found.append((_least_code(n, t, conditions.variant == "locating"), "distinct codes"))
    if "weights" not in problem.features:
        found.append((problem.depth, "the largest demand"))
    found.append((len(conditions.require), "the required vertices"))
    return max(found, key=lambda bound: bound[0])


def _served(problem: Problem) -> Iterator[tuple[int, list[int]]]:
    """For each target, and for all together: the demand, and what each kind gives towards it."""
    totals = problem.pieces.totals
    yield from zip(problem.needs, map(list, zip(*totals, strict=True)), strict=True)
    yield sum(problem.needs), list(map(sum, totals))


def least_cost(problem: Problem, costs: list[int]) -> int:
    """What the demand would cost if the kind that gives most for its cost wasted nothing."""
    return max(
        min(
            (ceil_div(need * c, gift) for c, gift in zip(costs, gifts, strict=True) if gift),
            default=0,
        )
        for need, gifts in _served(problem)
    )


def least_unmet(problem: Problem, pieces: int) -> int:
    """The demand that so many pieces must leave."""
    *each, together = (max(0, need - pieces * max(gifts)) for need, gifts in _served(problem))
    return max(sum(each), together)


def _least_code(n: int, t: int, members_exempt: bool) -> int:
    """Each member is in t codes, and the shortest distinct codes must not need more than that."""

    def possible(size: int) -> bool:
        left, places, length = n - size * members_exempt, size * (t - members_exempt), 0
        while left > 0 and length < size and places >= 0:
            length += 1
            used = min(left, math.comb(size, length))
            left, places = left - used, places - used * length
        return left <= 0 <= places

    # Codes of one and two members alone give this, and for large n nothing more is gained.
    low = math.ceil(Fraction(2 * n, t + 1 + members_exempt)) if t > 1 else n
    while not possible(low) and low < n:
        low += 1
    return low
