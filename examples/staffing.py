"""The fewest staff for a week, who each work five days running; and the same hour by hour."""

import sys

import numpy as np

import circdom

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]

week = circdom.cover(7, range(5), demand=[17, 13, 15, 19, 14, 16, 11], repeats=True)
starts = ", ".join(f"{count} on {day}" for day, count in zip(DAYS, week.assignment, strict=True))
print(f"{week.size} staff (optimal: {week.optimal}); they start {starts}")

# A call centre that is busiest on weekday afternoons. Short shifts cost more by the hour.
hour = np.arange(168)
busy = np.exp(-(((hour % 24 - 13) / 4) ** 2)) * np.where(hour < 120, 30, 12)
shifts = [[range(8)], [range(4)]]
roster = circdom.cover_many(168, shifts, [np.ceil(4 + busy).astype(int)], cost=[8, 5], repeats=True)
long, short = map(len, roster.placements)
print(f"{long} long and {short} short shifts cost {roster.cost} (optimal: {roster.optimal})")

if len(sys.argv) > 1:
    circdom.plot(roster, sys.argv[1])
