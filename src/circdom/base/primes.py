"""The primes in a range that do not divide a number."""

import math

import numpy as np

from circdom.base.native import Ints


def primes_between(low: int, high: int, coprime_to: int = 1) -> Ints:
    """The primes p with low < p <= high < 2^30 that do not divide `coprime_to`."""
    odd = np.ones((high + 1) // 2, bool)
    odd[:1] = False
    for p in range(3, math.isqrt(high) + 1, 2):
        if odd[p // 2]:
            odd[p * p // 2 :: p] = False
    primes = np.append(np.arange(2, min(3, high + 1)), 2 * np.flatnonzero(odd) + 1)
    primes = primes[primes > low]
    rest = np.zeros_like(primes)
    for shift in reversed(range(0, coprime_to.bit_length(), 32)):
        rest = (rest << 32 | coprime_to >> shift & 2**32 - 1) % primes
    return np.asarray(primes[rest > 0], np.int64)
