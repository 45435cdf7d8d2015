"""A set given by a multiplier and some arcs of the circle."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import numpy.typing as npt

from circdom.base.arguments import integer, integers, sequence
from circdom.base.cyclic import ceil_div
from circdom.base.errors import InputError
from circdom.base.text import brief, quoted
from circdom.sets.base import SHOWN, VertexSet


class ArcSet(VertexSet):
    """Every x with a <= multiplier·x mod n < b, for one of the disjoint arcs (a, b)."""

    _compact = True

    def __init__(self, n: int, multiplier: int, arcs: Iterable[Iterable[int]]) -> None:
        self.n = n
        self.multiplier = integer(multiplier, "the multiplier") % n
        self.arcs = sorted(_checked_arc(n, arc) for arc in sequence(arcs, "arcs"))
        self.arcs = [(a, b) for a, b in self.arcs if a < b]
        if any(first[1] > second[0] for first, second in pairwise(self.arcs)):
            raise InputError("the arcs of a set must not overlap")
        # The multiplier hits only every `fold`-th point of the circle, each of them `fold` times.
        self.fold = fold = math.gcd(self.multiplier, n)
        self.period = n // fold
        self.unit = self.multiplier // fold
        self.inverse = pow(self.unit, -1, self.period)
        self.spans = [(ceil_div(a, fold), ceil_div(b, fold)) for a, b in self.arcs]
        self.size = fold * sum(b - a for a, b in self.spans)

    @classmethod
    def covering(cls, n: int, multiplier: int, pieces: Iterable[tuple[int, int]]) -> "ArcSet":
        """The union of (start, length) pieces, which may overlap and wrap round."""
        cut = []
        for start, length in pieces:
            start %= n
            cut.append((start, min(start + length, n)))
            if start + length > n:
                cut.append((0, min(start + length - n, n)))
        merged: list[list[int]] = []
        for a, b in sorted(cut):
            if merged and a <= merged[-1][1]:
                merged[-1][1] = max(merged[-1][1], b)
            else:
                merged.append([a, b])
        return cls(n, multiplier, merged)

    def complement(self) -> "ArcSet":
        ends = [0, *(end for arc in self.arcs for end in arc), self.n]
        return ArcSet(self.n, self.multiplier, zip(ends[::2], ends[1::2], strict=True))

    def __iter__(self) -> Iterator[int]:
        for a, b in self.spans:
            for point in range(a, b):
                yield from range(point * self.inverse % self.period, self.n, self.period)

    def _has(self, vertex: int) -> bool:
        point = self.multiplier * vertex % self.n
        index = bisect_right(self.arcs, (point, self.n))
        return index > 0 and point < self.arcs[index - 1][1]

    def _sorted(self) -> npt.NDArray[Any]:
        if self.period > 2**31 or self.n > 2**62 or not self.size:
            return super()._sorted()
        points = np.concatenate([np.arange(a, b, dtype=np.int64) for a, b in self.spans])
        residues = np.sort(points * self.inverse % self.period)
        return np.ravel(np.add.outer(np.arange(self.fold, dtype=np.int64) * self.period, residues))

    def to_dict(self) -> dict[str, Any]:
        return {"kind": "arcs", "multiplier": self.multiplier, "arcs": list(map(list, self.arcs))}

    def __str__(self) -> str:
        if self.size <= SHOWN:
            return "{" + ", ".join(map(brief, self.to_list())) + "}"
        shown = ", ".join(f"[{brief(a)}, {brief(b)})" for a, b in self.arcs[:4])
        more = f", ... ({len(self.arcs) - 4} more arcs)" if len(self.arcs) > 4 else ""
        return f"every x with {brief(self.multiplier)}*x mod n in {shown}{more}"


def _checked_arc(n: int, arc: Any) -> tuple[int, int]:
    ends = integers(arc, "an arc")
    if len(ends) != 2 or not 0 <= ends[0] <= ends[1] <= n:
        raise InputError(f"an arc must be a pair with 0 <= a <= b <= n, not {quoted(arc)}")
    return ends[0], ends[1]
