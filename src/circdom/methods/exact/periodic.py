"""The least cover of Z_n by one tile of integers, proved for every n at once."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from circdom.base import limits
from circdom.base.native import Ints
from circdom.methods.exact.cycles import Cycles, Excesses

LONGEST_TABLE = 2**20
_MOST_EXTRA = 64  # past this, some residues probably have a density of their own
_UNSEEN = 2**40


@dataclass(frozen=True)
class Periodic:
    """The least size is ⌈density·n⌉ + extra[n]. The last `period` extras repeat for ever.

    An extra of None says that there is no solution.
    """

    density: Fraction
    extra: list[int | None]
    period: int

    def __call__(self, n: int) -> int | None:
        start = len(self.extra) - self.period
        extra = self.extra[n if n < start else start + (n - start) % self.period]
        return None if extra is None else math.ceil(self.density * n) + extra

    def remade(
        self, density: Fraction, stretch: int, size: Callable[[int], int | None]
    ) -> "Periodic":
        """Another such function, whose table and period are `stretch` times as long."""
        length = stretch * len(self.extra)
        limits.refuse_above(length, LONGEST_TABLE, "the length of the formula's table")
        sizes = ((n, size(n)) for n in range(1, length))
        extra = [None if s is None else s - math.ceil(density * n) for n, s in sizes]
        return Periodic(density, [0, *extra], stretch * self.period)


def least_sizes(cycles: Cycles, known: int = 0) -> Periodic:
    """The cheapest closed walks of every length above `known`.

    Raises `Abandoned` if stopped or too large.
    """
    shape, q, cap = cycles.graph.shape, cycles.density.denominator, 0
    walks = _distinct(cycles.costless(), 0) if shape.efficient or shape.links else None
    # A length for which some walk lies within the cap has its least excess. Raise the cap until
    # that holds all round the period, and then, for short walks only, until it holds below.
    while True:
        found = _distinct(cycles, cap)
        both = [*found, *(walks or ())]
        period = math.lcm(q, *(e.period for e in both if max(e.values[e.repeat_from :]) >= 0))
        start = max([known, *(e.repeat_from for e in both)]) + 1
        limits.refuse_above(start + period, LONGEST_TABLE, "the length of the formula's table")
        least = _least(found, start + period)
        wanted = np.ones(len(least), bool) if walks is None else _least(walks, len(least)) == 0
        wanted[: known + 1] = False
        if not (wanted & (least == _UNSEEN))[start:].any():
            break
        cap += -(-q // 2)
        limits.refuse_above(cap // q, _MOST_EXTRA, "the formula's departure from its density")
    while (unseen := np.flatnonzero(wanted & (least == _UNSEEN))).size:
        cap += -(-q // 2)
        longest = int(unseen[-1])
        for _, excesses in cycles.through_each_state(cap, longest):
            _lower(least[: longest + 1], excesses)
    extra = [None if excess == _UNSEEN else excess // q for excess in least.tolist()]
    return Periodic(cycles.density, extra, period)


def _distinct(cycles: Cycles, cap: int) -> list[Excesses]:
    found = {(tuple(e.values), e.repeat_from): e for _, e in cycles.through_each_state(cap)}
    return list(found.values())


def _least(found: list[Excesses], length: int) -> Ints:
    least = np.full(length, _UNSEEN)
    for excesses in found:
        _lower(least, excesses)
    return least


def _lower(least: Ints, excesses: Excesses) -> None:
    values = np.array(excesses.values)
    if len(values) < len(least):
        values = np.append(
            values, np.resize(values[excesses.repeat_from :], len(least) - len(values))
        )
    np.minimum(least, np.where(values < 0, _UNSEEN, values)[: len(least)], out=least)


def stretched(base: Periodic, factor: int) -> Periodic:
    """The sizes for the tile times `factor`, where Z_n falls into gcd(n, factor) copies."""
    if factor == 1:
        return base

    def size(n: int) -> int | None:
        copies = math.gcd(n, factor)
        return (each := base(n // copies)) and copies * each

    return base.remade(base.density, factor, size)
