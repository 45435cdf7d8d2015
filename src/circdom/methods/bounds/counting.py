"""Bounds that count what each member can add."""

from circdom.base.cyclic import ceil_div
from circdom.base.text import brief
from circdom.methods.bounds.tiling import cannot_tile
from circdom.model.problem import Problem

_MOST_COMPARISONS = 2**18  # this bound is in every result, so it may take only milliseconds


def least_size(problem: Problem) -> tuple[int, str]:
    """A lower bound on the size, and its reason."""
    n, t, conditions = problem.n, problem.t, problem.conditions
    demand = problem.demand
    needed = n * demand if isinstance(demand, int) else sum(demand)
    found = [(ceil_div(needed, t), "counting")]
    if problem.copies > 1:
        size, reason = least_size(problem.component)
        found.append(
            (size * problem.copies, f"{brief(problem.copies)} components, each by {reason}")
        )
    elif demand == 1 and n % t == 0 and cannot_tile(n, problem.tile):
        found.append((n // t + 1, "the tiling obstruction"))
    if conditions.connected and problem.links and t * len(problem.links) <= _MOST_COMPARISONS:
        needy = n * min(demand, 1) if isinstance(demand, int) else n - demand.count(0)
        tile = set(problem.tile)
        fresh = max(sum((s + link) % n not in tile for s in tile) for link in problem.links)
        if fresh and needy > t:
            found.append((1 + ceil_div(needy - t, fresh), "overlap of adjacent members"))
    found.append((problem.depth, "the largest demand"))
    found.append((len(conditions.require), "the required vertices"))
    return max(found, key=lambda bound: bound[0])
