"""Rechecking what a saved result says about its set."""

import math

from circdom.base.budget import Budget
from circdom.base.text import brief
from circdom.check.solution import check
from circdom.check.verdict import Verdict
from circdom.results.result import Result


def check_result(result: Result, budget: Budget) -> Verdict:
    verdict = check(result._problem, result._residues, budget)
    bound = f"the lower bound {brief(result.lower_bound)}"
    recounted = result.lower_bound <= _counting_bound(result)
    if result.lower_bound > result.size:
        verdict.failures.append(f"{bound} is above the size {brief(result.size)}")
    elif recounted:
        verdict.checked.append(f"{bound}, by counting")
    else:
        verdict.unchecked.append(f"{bound} ({result.bound_reason})")
    value: float = result.size
    floor: float = result.lower_bound
    if result.cost is not None and result.cost_lower_bound is not None:
        value, floor, recounted = result.cost, result.cost_lower_bound, False
        cost = result.conditions.cost_of(result._residues)
        verdict.record(cost == value, f"the cost is {cost}", f"the cost is {cost}, not {value}")
        if floor > cost:
            verdict.failures.append(f"the bound {floor} is above the cost {cost}")
        else:
            verdict.unchecked.append(f"the bound {floor} on the cost")
    if result.optimal and value != floor:
        verdict.failures.append("the set is called optimal, but does not meet its lower bound")
    elif result.optimal:
        (verdict.checked if recounted and verdict else verdict.unchecked).append("optimality")
    return verdict


def _counting_bound(result: Result) -> int:
    tile, n, demand = result.tile, result.n, result.conditions.demand
    if not isinstance(demand, int):
        return -(-sum(demand) // len(tile))
    parts = math.gcd(n, *(step - tile[0] for step in tile))
    return parts * -(-demand * (n // parts) // len(tile))
