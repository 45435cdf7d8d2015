"""The fewest satellites on one repeating ground track that keep a site covered.

Each satellite follows the same track after some delay, so the coverage is the cyclic convolution
of one satellite's visibility with the pattern of delays.
"""

import sys

import numpy as np
import orbits
from orbits import STEPS
from ortools.sat.python import cp_model

import circdom

seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 5
in_view = orbits.in_view(12, inclination=55, latitude=40)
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
