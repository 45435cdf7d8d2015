"""The paper's set of fractions, described by two numbers."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import numpy.typing as npt

from circdom.base import limits
from circdom.base.arguments import integer
from circdom.base.errors import InputError
from circdom.base.native import Ints
from circdom.base.primes import primes_between
from circdom.base.text import brief, quoted
from circdom.sets.base import SHOWN, VertexSet
from circdom.sets.listed import ListSet

LARGEST_L = 2**24  # the primes up to 2L are sieved
MOST_COLLIDING = 2**24  # fractions, where they must be listed to be counted


class FractionSet(VertexSet):
    """Every j/p mod n with 1 <= j <= J, and p a prime in (L, 2L] that does not divide n.

    In its certificate, j has the weight 1 if `weights` is "flat", or else min(j, J + 1 - j).
    """

    _compact = True

    def __init__(self, n: int, L: int, J: int, weights: str) -> None:
        self.n, self.L, self.J = n, integer(L, "L", least=1), integer(J, "J", least=1)
        limits.refuse_above(self.L, LARGEST_L, "L")
        if weights not in ("flat", "triangle"):
            raise InputError(f'the weights must be "flat" or "triangle", not {quoted(weights)}')
        self.weights = weights
        self.primes: Ints = primes_between(self.L, 2 * self.L, n)
        # Below this, two fractions coincide only as rationals: at the whole numbers.
        self._apart = n > 2 * self.L * self.J
        self._wholes = self.J // int(self.primes[0]) if len(self.primes) else 0
        if self._apart:
            quotients = self.J // self.primes.astype(np.int64 if self.J < 2**40 else object)
            self.size = len(self.primes) * self.J - int(quotients.sum()) + self._wholes
        else:
            self.size = self._listed.size

    @cached_property
    def _listed(self) -> ListSet:
        count, n = len(self.primes) * min(self.J, self.n), self.n
        what = "the number of fractions, which may coincide since 2LJ >= n,"
        limits.refuse_above(max(count, n >> 12), MOST_COLLIDING, what)
        inverses = np.array([pow(p, -1, n) for p in self.primes.tolist()], np.int64)
        numerators = np.arange(1, min(self.J, n) + 1 if count else 1)
        return ListSet.checked(n, np.multiply.outer(inverses, numerators).ravel() % n)

    def __iter__(self) -> Iterator[int]:
        if not self._apart:
            yield from self._listed
            return
        yield from range(1, self._wholes + 1)
        for p in map(int, self.primes):
            inverse = pow(p, -1, self.n)
            yield from (j * inverse % self.n for j in range(1, self.J + 1) if j % p)

    def _has(self, vertex: int) -> bool:
        if not self._apart:
            return vertex in self._listed
        # Euclid's remainders r ≡ q·vertex meet j/p in lowest terms, or step over it in a straight
        # line: from one convergent of vertex/n to the next but one.
        (far, far_q), (r, q) = (self.n, 0), (vertex, 1)
        while r > self.J:
            (far, far_q), (r, q) = (r, q), (far % r, far_q - far // r * q)
        if q < 0 < r:
            steps = -((self.J - far) // r)
            r, q = far - steps * r, far_q - steps * q
        if q == 1:
            return 0 < r <= self._wholes
        at = int(np.searchsorted(self.primes, min(abs(q), 2 * self.L + 1)))
        return r > 0 and q in self.primes[at : at + 1].tolist()

    def _sorted(self) -> npt.NDArray[Any]:
        return super()._sorted() if self._apart else self._listed.to_array()

    def to_dict(self) -> dict[str, Any]:
        return {"kind": "fractions", "L": self.L, "J": self.J, "weights": self.weights}

    def __str__(self) -> str:
        if self.size <= SHOWN:
            return str(ListSet(self.n, self.to_array()))
        return (
            f"every j/p mod n with 1 <= j <= {brief(self.J)}, "
            f"and p a prime in ({self.L}, {2 * self.L}] that does not divide n"
        )
