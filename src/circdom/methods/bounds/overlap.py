"""Bounds from overlaps between translates that no covering can avoid."""

from collections import Counter

import numpy as np

from circdom.base.cyclic import Convolver, ceil_div

_SMALL_TILE = 64  # the first bound takes t³ steps
_SMALL_N = 2**18  # the second takes an FFT


def overlap_bound(n: int, tile: tuple[int, ...]) -> int:
    """A lower bound on the number of translates that cover Z_n."""
    t = len(tile)
    if t == n:
        return 1
    bound = ceil_div(n, t)
    if t <= _SMALL_TILE:
        # Each member shares this many of its vertices, and a shared vertex counts at most half.
        bound = ceil_div(2 * n, 2 * t - _shared_by_every_member(n, tile))
    if t * t >= n and n <= _SMALL_N:
        # Every other member meets the first in at least this many vertices.
        marks = np.zeros(n, bool)
        marks[list(tile)] = True
        least = int(Convolver(marks)(marks[::-1]).min())
        bound = max(bound, 1 + ceil_div(n - t, t - least))
    return bound


def _shared_by_every_member(n: int, tile: tuple[int, ...]) -> int:
    """The most that T must overlap whichever translate covers some vertex outside T."""
    overlap = Counter((a - b) % n for a in tile for b in tile)
    shared = 0
    for outside in {(difference + tile[0]) % n for difference in overlap}.difference(tile):
        if all(overlap[(outside - s) % n] > shared for s in tile):
            shared = min(overlap[(outside - s) % n] for s in tile)
    return shared
