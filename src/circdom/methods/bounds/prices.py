"""The Lagrangian bound, for demands and costs that differ between vertices.

Put a price y(v) >= 0 on each unit of demand. Every solution costs at least the value of all
demand, less the profit of each vertex whose tile is worth more than it costs. Prices are sought
in floating point; the bound itself is evaluated in integers.
"""

from typing import Any

import numpy as np
import numpy.typing as npt

from circdom.base.cyclic import ceil_div
from circdom.base.native import core
from circdom.model.problem import Problem

_WORK = 10**8  # additions in all: about a tenth of a second
_CALL_COST = 2000  # the additions that one call of NumPy is worth
_MOST_STEPS = 200  # later steps hardly move the prices
_MOMENTUM = 0.7  # damps the zigzag of plain subgradients
_LAST_PACE = 0.01  # against the first, so that the prices settle


def price_bound(problem: Problem, stop: core.Stop) -> int:
    n, costs, demands = problem.n, problem.costs, problem.demands
    steps = min(_MOST_STEPS, _WORK // (problem.t * (n + _CALL_COST)))
    if not steps or not costs.any() or not demands.any():
        return 0
    required = np.zeros(n, bool)
    required[list(problem.conditions.require)] = True
    backward = [n - s for s in problem.tile]

    def evaluate(prices: npt.NDArray[Any], scale: int) -> tuple[Any, npt.NDArray[np.bool_]]:
        loss = costs.astype(prices.dtype) * scale - _gather(prices, list(problem.tile))
        taken = required | (problem.allowed & (loss < 0))
        return (prices * demands).sum() + loss[taken].sum(), taken

    unit = float(costs.mean()) / problem.t
    prices = best_prices = np.where(demands > 0, unit / 2, 0.0)
    best, pace, direction = -np.inf, unit / 2, np.zeros(n)
    for _ in range(steps):
        value, taken = evaluate(prices, 1)
        if value > best:
            best, best_prices = value, prices
        if stop.reached():
            break
        lacking = demands - _gather(taken.astype(float), backward)
        direction = _MOMENTUM * direction + (1 - _MOMENTUM) * lacking
        prices = np.maximum(0, prices + pace * direction / problem.t**0.5)
        pace *= _LAST_PACE ** (1 / steps)
    # No sum can exceed this, so scaling up to 2^62 cannot overflow.
    largest = float(best_prices.sum()) * (problem.t + int(demands.max())) + float(costs.sum())
    scale = int(2**61 // largest)
    if not scale:
        return 0
    return ceil_div(int(evaluate((best_prices * scale).astype(np.int64), scale)[0]), scale)


def _gather(values: npt.NDArray[Any], shifts: list[int]) -> npt.NDArray[Any]:
    """At each v, the sum of values[v + shift]."""
    n = len(values)
    twice, total = np.concatenate([values, values]), np.zeros_like(values)
    for shift in shifts:
        total += twice[shift : shift + n]
    return total
