"""What vertex 0 dominates."""

import numpy as np

from circdom.base import limits
from circdom.base.cyclic import Convolver
from circdom.base.errors import InputError

_QUICK_SUMS, _MOST_SUMS = 2**21, 2**25


def ball(n: int, steps: tuple[int, ...], radius: int) -> tuple[int, ...]:
    """Every sum of at most `radius` steps, sorted."""
    if radius == 1:
        return (0, *steps)
    fits_fft = n <= limits.TILE
    reached, frontier, sums = {0}, {0}, 0
    for _ in range(radius):
        sums += len(frontier) * len(steps)
        if fits_fft and sums > _QUICK_SUMS:
            return _ball_by_doubling(n, steps, radius)
        if sums > _MOST_SUMS:
            raise _too_large(f"takes more than {_MOST_SUMS} sums to list")
        found: set[int] = set()
        for step in steps:
            found.update([(v + step) % n for v in frontier])
            if not fits_fft and max(len(found), len(reached)) > limits.WIDE_TILE:
                raise _too_large(f"has more than {limits.WIDE_TILE} vertices")
        frontier = found - reached
        if not frontier:
            break
        reached |= frontier
    return tuple(sorted(reached))


def _too_large(why: str) -> InputError:
    return InputError(f"the tile is too large: at this radius it {why}")


def _ball_by_doubling(n: int, steps: tuple[int, ...], radius: int) -> tuple[int, ...]:
    one = np.zeros(n, bool)
    one[[0, *steps]] = True
    add_one, reached = Convolver(one), one
    for bit in f"{min(radius, n):b}"[1:]:
        doubled = Convolver(reached)(reached) > 0
        if np.array_equal(doubled, reached):
            break
        reached = add_one(doubled) > 0 if bit == "1" else doubled
    return tuple(np.flatnonzero(reached).tolist())
