"""Condition T1 of Coven and Meyerowitz, which every exact tiling of Z_n meets."""

from collections import Counter
from collections.abc import Iterator


def cannot_tile(n: int, tile: tuple[int, ...]) -> bool:
    """True only if no translates of the tile cover each vertex exactly once.

    In a tiling, t is the product of p over the prime powers p^a dividing n whose cyclotomic
    polynomial divides the tile's.
    """
    product = 1
    for prime in _primes_dividing(len(tile)):
        power = prime
        while n % power == 0:
            # The cyclotomic polynomial divides just when the residues repeat every power/prime.
            residues = Counter(s % power for s in tile)
            period = power // prime
            if all(residues[(r + period) % power] == times for r, times in residues.items()):
                product *= prime
            power *= prime
    return product != len(tile)


def _primes_dividing(number: int) -> Iterator[int]:
    prime = 2
    while prime * prime <= number:
        if number % prime == 0:
            yield prime
            while number % prime == 0:
                number //= prime
        prime += 1
    if number > 1:
        yield number
