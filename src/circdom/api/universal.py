"""`universal_set` and `almost_universal_set`: one set for every dense circulant."""

import dataclasses
import math
from fractions import Fraction

from circdom.base import limits
from circdom.base.arguments import integer, real
from circdom.base.errors import InputError
from circdom.base.text import quoted
from circdom.check.spectrum import least_degree, most_undominated
from circdom.check.universal import check_universal
from circdom.methods.paper.theorem2 import build
from circdom.model.graph import order
from circdom.results.universal import UniversalSet


def universal_set(n: int, k: int, method: str = "best", seed: int = 0) -> UniversalSet:
    """A set W with W + S + S = Z_n for every S of k or more steps.

    The certificate is k·|W| > bias·(n - k). "paper" gives the smallest fraction set that has
    it, and "best" a much smaller optimised set.

    >>> universal_set(10007, 2569, method="paper").min_degree <= 2569
    True
    """
    n, k = _checked(n, k)
    return _verified(
        build(n, k, method, seed, k / (n - k), lambda size, M: least_degree(n, size, M) <= k)
    )


def almost_universal_set(
    n: int, k: int, share: float, method: str = "best", seed: int = 0
) -> UniversalSet:
    """A set that leaves at most `share` of the vertices undominated in every circulant of degree
    k or more. The certified count is its `max_undominated`.

    >>> almost_universal_set(1009, 100, 0.25).max_undominated <= 252
    True
    """
    n, k = _checked(n, k)
    if not 0 < (share := real(share, "share")) < 1:
        raise InputError(f"share must lie strictly between 0 and 1, not {share}")
    most = math.floor(Fraction(str(share)) * n)
    ratio = math.sqrt((most + 1) * (k + 1) / (max(n - most - 1, 1e-9) * max(n - k - 1, 1e-9)))
    found = build(n, k, method, seed, ratio, lambda s, M: most_undominated(n, s, M, k) <= most)
    missed = most_undominated(n, found.size, found.bias, k)
    return _verified(dataclasses.replace(found, share=share, max_undominated=missed))


def _checked(n: int, k: int) -> tuple[int, int]:
    n, k = order(n), integer(k, "k", least=1)
    limits.refuse_above(n, limits.FFT, "n for a universal set")
    if k >= n:
        raise InputError(f"k must be below n: no circulant on {n} vertices has degree {quoted(k)}")
    return n, k


def _verified(found: UniversalSet) -> UniversalSet:
    if not (verdict := check_universal(found)):
        raise AssertionError(f"a bug in circdom: a universal set failed its check. {verdict}")
    return found
