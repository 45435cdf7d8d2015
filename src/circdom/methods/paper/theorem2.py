"""Theorem 2 of the paper and its closing remark: one set for every dense circulant."""

from collections.abc import Callable

import numpy as np

from circdom.base.arguments import integer
from circdom.base.errors import InputError
from circdom.base.native import Ints
from circdom.base.text import quoted
from circdom.check.spectrum import Fourier, least_degree
from circdom.methods.paper.fractions import denominators, fraction_set
from circdom.results.universal import UniversalSet
from circdom.sets import ListSet

_WITNESS_PRIMES, _WITNESSES = 64, 8
_MOST_FAILED_TRANSFORMS = 2**28  # in points


def build(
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
