"""The least cover of Z_n by one tile of integers, proved for every n at once."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from circdom.base import limits
from circdom.base.native import Ints, core
from circdom.methods.exact.cycles import Cycles, Excesses
from circdom.methods.exact.layout import Shape
from circdom.methods.exact.states import StateGraph

LONGEST_TABLE = 2**20
_UNSEEN = 2**40


@dataclass(frozen=True)
class Periodic:
    """The least size is ⌈density·n⌉ + extra[n]. The last `period` extras repeat for ever."""

    density: Fraction
    extra: list[int]
    period: int

    def __call__(self, n: int) -> int:
        start = len(self.extra) - self.period
        index = n if n < start else start + (n - start) % self.period
        return math.ceil(self.density * n) + self.extra[index]


def least_sizes(tile: list[int], stop: core.Stop) -> Periodic:
    """`tile` is sorted and starts at 0. Raises `Abandoned` if stopped or too large."""
    cycles = Cycles(StateGraph(Shape(1, tuple((s, 0) for s in tile)), stop), 0, stop)
    q, cap = cycles.density.denominator, 0
    # A length for which some walk lies within the cap has its least excess. Raise the cap until
    # that holds all round the period, and then, for short walks only, until it holds below.
    while True:
        found = {(tuple(e.values), e.repeat_from): e for _, e in cycles.through_each_state(cap)}
        period = math.lcm(
            q, *(e.period for e in found.values() if max(e.values[e.repeat_from :]) >= 0)
        )
        start = max((e.repeat_from for e in found.values()), default=0) + 1
        limits.refuse_above(start + period, LONGEST_TABLE, "the length of the formula's table")
        least = np.full(start + period, _UNSEEN)
        least[0] = 0
        for excesses in found.values():
            _lower(least, excesses)
        if least[start:].max() < _UNSEEN:
            break
        cap += -(-q // 2)
    while (unseen := np.flatnonzero(least == _UNSEEN)).size:
        cap += -(-q // 2)
        longest = int(unseen[-1])
        for _, excesses in cycles.through_each_state(cap, longest):
            _lower(least[: longest + 1], excesses)
    return Periodic(cycles.density, (least // q).tolist(), period)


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
    limits.refuse_above(
        factor * len(base.extra), LONGEST_TABLE, "the length of the formula's table"
    )
    extra = [0]
    for n in range(1, factor * len(base.extra)):
        copies = math.gcd(n, factor)
        extra.append(copies * base(n // copies) - math.ceil(base.density * n))
    return Periodic(base.density, extra, factor * base.period)
