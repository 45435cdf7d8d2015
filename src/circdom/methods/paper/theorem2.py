"""Theorem 2 of the paper and its closing remark: one set for every dense circulant."""

import dataclasses
import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from circdom.base import limits
from circdom.base.arguments import integer, real
from circdom.base.errors import InputError
from circdom.base.native import Ints
from circdom.base.text import quoted
from circdom.check.claims import check_universal
from circdom.check.spectrum import Fourier, least_degree, most_undominated
from circdom.methods.paper.fractions import denominators, fraction_set
from circdom.model.graph import order
from circdom.results.universal import UniversalSet
from circdom.sets import ListSet

_WITNESS_PRIMES, _WITNESSES = 64, 8
_MOST_FAILED_TRANSFORMS = 2**28  # in points


def universal_set(n: int, k: int, method: str = "best", seed: int = 0) -> UniversalSet:
    """A set W with W + S + S = Z_n for every S of k or more steps.

    The certificate is k·|W| > bias·(n - k). "paper" gives the smallest fraction set that has
    it, and "best" a much smaller optimised set.

    >>> universal_set(10007, 2569, method="paper").min_degree <= 2569
    True
    """
    n, k = _checked(n, k)
    return _verified(
        _build(n, k, method, seed, k / (n - k), lambda size, M: least_degree(n, size, M) <= k)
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
    found = _build(n, k, method, seed, ratio, lambda s, M: most_undominated(n, s, M, k) <= most)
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


def _build(
    n: int, k: int, method: str, seed: int, ratio: float, holds: Callable[[int, float], bool]
) -> UniversalSet:
    """A small set for which holds(size, bias), which is about bias < ratio·size."""
    if method not in ("best", "paper"):
        raise InputError(f'the method must be "best" or "paper", not {quoted(method)}')
    seed = integer(seed, "seed")
    # Parseval: bias² >= size·(n - size)/(n - 1).
    floor = n / (1 + ratio**2 * (n - 1))
    if floor > n / 2 + 1:
        raise InputError(
            f"k = {k} cannot be certified at n = {n}: any set with the certificate would hold "
            "more than half of the vertices"
        )
    fourier, L = Fourier(n), None
    if method == "paper":
        L, members, bias = _least_fraction_set(fourier, k, floor, ratio, holds)
    else:
        from circdom.methods.paper.flatten import flat_sets

        for members in flat_sets(n, ratio, seed):
            if holds(len(members), bias := fourier.bias(members)):
                break
    degree = least_degree(n, len(members), bias)
    return UniversalSet(n, k, ListSet(n, members), bias, degree, method, L)


def _least_fraction_set(
    fourier: Fourier, k: int, floor: float, ratio: float, holds: Callable[[int, float], bool]
) -> tuple[int, Ints, float]:
    n, failed = fourier.n, 0
    best: tuple[int, Ints, float] | None = None
    for L in range(1, 2**16):
        primes = denominators(n, L)
        fractions = L * len(primes)
        # The size wavers as L grows, so go on until it is well past the best.
        if fractions > 2 * n + 64 or (best and fractions > 3 * len(best[1]) + 64):
            break
        if fractions < floor - 1 or (best and n > 2 * L * L and fractions >= len(best[1])):
            continue
        members = fraction_set(n, L)
        if not len(members) or (best and len(members) >= len(best[1])):
            continue
        if _witnessed_bias(n, L, primes, members) > ratio * len(members) + 1e-3:
            continue
        if holds(len(members), bias := fourier.bias(members)):
            best = L, members, bias
        elif best is None and (failed := failed + n) > _MOST_FAILED_TRANSFORMS:
            break
    if best is None:
        raise InputError(
            f'k = {k} cannot be certified at n = {n} by a fraction set with L <= {L}; try "best"'
        )
    return best


def _witnessed_bias(n: int, L: int, primes: list[int], members: Ints) -> float:
    """A lower bound on the bias, much cheaper than a transform.

    The peaks lie at small multiples of a product of two denominators, where the sum over the
    numerators is a geometric series.
    """
    few = np.array(primes[:_WITNESS_PRIMES])
    pairs = np.multiply.outer(few, few)[np.triu_indices(len(few))]
    frequencies = np.multiply.outer([1, 2], pairs).ravel() % n
    inverses = np.array([pow(p, -1, n) for p in primes])
    half = np.pi * ((np.multiply.outer(frequencies, inverses) % n + n // 2) % n - n // 2) / n
    series = L * np.sinc(L * half / np.pi) / np.sinc(half / np.pi) * np.exp(1j * (L + 1) * half)
    likeliest = frequencies[np.argsort(-np.abs(series.sum(axis=1)))[:_WITNESSES]]
    sums = (np.exp(2j * np.pi / n * (a * members % n)).sum() for a in likeliest if a)
    return float(max(map(abs, sums), default=0))
