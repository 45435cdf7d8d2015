"""The fewest satellites on one repeating ground track that keep a site covered.

Each satellite follows the same track after some delay, so the coverage is the cyclic convolution
of one satellite's visibility with the pattern of delays.
"""

import sys

import numpy as np
from ortools.sat.python import cp_model

import circdom

STEPS, ORBITS_PER_DAY = 720, 12
INCLINATION, LATITUDE, LOWEST_ELEVATION = np.radians([55, 40, 10])
EARTH_RADIUS, GM, SIDEREAL_DAY = 6378.137, 398600.44, 86164.1  # km, km³/s², s
seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 5

# A circular orbit round a spherical Earth, and a site that turns with it.
day = 2 * np.pi * np.arange(STEPS) / STEPS
radius = (GM * (SIDEREAL_DAY / ORBITS_PER_DAY / (2 * np.pi)) ** 2) ** (1 / 3)
along = ORBITS_PER_DAY * day
satellite = radius * np.array(
    [np.cos(along), np.sin(along) * np.cos(INCLINATION), np.sin(along) * np.sin(INCLINATION)]
)
up = np.array([np.cos(day), np.sin(day), np.full(STEPS, np.tan(LATITUDE))]) * np.cos(LATITUDE)
sight = satellite - EARTH_RADIUS * up
elevation = np.arcsin((sight * up).sum(axis=0) / np.linalg.norm(sight, axis=0))
in_view = np.flatnonzero(elevation >= LOWEST_ELEVATION)
print(f"one satellite is in view for {len(in_view)} of {STEPS} steps")

result = circdom.cover(STEPS, in_view, time_limit=seconds)
print(f"circdom: {result.size} (at least {result.lower_bound} are needed)")

for count in range(1, STEPS + 1):
    delays = np.arange(count) * STEPS // count
    if len(np.unique(np.add.outer(delays, in_view) % STEPS)) == STEPS:
        print(f"even spacing: {count}")
        break

model = cp_model.CpModel()
used = [model.new_bool_var("") for _ in range(STEPS)]
for step in range(STEPS):
    model.add_bool_or([used[step - seen] for seen in in_view])
model.minimize(sum(used))
solver = cp_model.CpSolver()
solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 8, seconds
found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
print(f"CP-SAT: {round(solver.objective_value) if found else 'nothing'}")
