"""Satellites on two ground tracks that keep three sites in view, one of them twice by day."""

import sys

from orbits import STEPS, in_view

import circdom

SITES = {"Reykjavik": (64.1, -21.9), "Madrid": (40.4, -3.7), "Nairobi": (-1.3, 36.8)}
ORBITS = {"high and steep": (8, 70), "low and flat": (10, 30)}  # orbits a day, and inclination

tiles = [[in_view(*orbit, *site) for site in SITES.values()] for orbit in ORBITS.values()]
by_day = [1 + (STEPS // 3 <= step < 2 * STEPS // 3) for step in range(STEPS)]
result = circdom.cover_many(STEPS, tiles, demand=[1, by_day, 1], time_limit=2)
print(f"{result.size} satellites (at least {result.lower_bound} are needed)")
for name, delays in zip(ORBITS, result.placements, strict=True):
    print(f"{name}: delays {delays}")

if len(sys.argv) > 1:
    circdom.plot(result, sys.argv[1])
