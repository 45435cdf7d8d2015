"""Rechecking what a result says about its solution and its bound."""

from fractions import Fraction

from circdom.base.budget import Budget
from circdom.base.text import brief
from circdom.check.recheck.arguments import argued, is_argument
from circdom.check.recheck.claim import Claim
from circdom.check.solution import check
from circdom.check.supply import demand_met
from circdom.check.verdict import Verdict
from circdom.model.costs import as_number, exactly, total
from circdom.model.problem import Problem
from circdom.results.partial import MaxCover
from circdom.results.result import Result
from circdom.sets import PieceSet


def check_result(result: Result, budget: Budget, *, recheck: bool = False) -> Verdict:
    problem, reason = result._problem, result.bound_reason
    verdict = check(problem, result._residues, budget)
    bounds = _Bounds(verdict, budget if recheck else None)
    if result._placed.kinds != problem.pieces.kinds:
        return verdict
    value: float = result.size
    floor: float = result.lower_bound
    weight = Fraction(result.lower_bound)
    if problem.conditions.variant == "signed":
        weight = (weight + problem.n) / 2
    text = f"the lower bound {brief(result.lower_bound)}"
    if floor > value:
        verdict.failures.append(f"{text} is above the size {brief(value)}")
    claim = Claim.of(problem, weight, result._witness, priced=not problem.priced)
    proved = bounds.settle(claim, text, "on the size" if problem.priced else reason)
    if result.cost is not None and result.cost_lower_bound is not None:
        value, floor, cost = result.cost, result.cost_lower_bound, _cost(problem, result._placed)
        shown = as_number(cost)
        verdict.record(shown == value, f"the cost is {shown}", f"the cost is {shown}, not {value}")
        if floor > shown:
            verdict.failures.append(f"the bound {floor} is above the cost {shown}")
        # A cost may be rounded to print, but "optimal" is about the exact one.
        least = cost if result.optimal and floor == shown else exactly(floor)
        claim = Claim.of(problem, least, result._witness)
        proved = bounds.settle(claim, f"the bound {floor} on the cost", reason)
    bounds.settle_optimality(result.optimal, meets=value == floor, proved=proved)
    return verdict


def check_max_cover(found: MaxCover, budget: Budget, *, recheck: bool = False) -> Verdict:
    problem, placed = found._problem, PieceSet.of(found.vertices)
    verdict = check(problem, found.vertices, budget)
    if not verdict:
        return verdict
    met = demand_met(problem, placed)
    verdict.record(
        met == found.covered, f"it covers {met}", f"it covers {met}, not {found.covered}"
    )
    text, bounds = (
        f"the upper bound {found.upper_bound}",
        _Bounds(verdict, budget if recheck else None),
    )
    if found.upper_bound < met:
        verdict.failures.append(f"{text} is below what is covered")
    unmet = Fraction(found.total_demand - found.upper_bound)
    proved = bounds.settle(
        Claim.of(problem, unmet, found._witness, priced=False), text, found.bound_reason
    )
    bounds.settle_optimality(found.optimal, meets=met == found.upper_bound, proved=proved)
    return verdict


def _cost(problem: Problem, placed: PieceSet) -> Fraction:
    if (costs := problem.conditions.cost) is None:
        return total(problem.pieces.costs or (), placed.totals)
    paid = ((costs[v], counts[0]) for counts, vertices in placed.groups for v in vertices)
    return total(*zip(*paid, strict=True)) if placed.size else Fraction(0)


class _Bounds:
    """Records each bound as checked, wrong or unchecked. Only with a budget does it search."""

    def __init__(self, verdict: Verdict, budget: Budget | None) -> None:
        self._verdict, self._budget = verdict, budget

    def settle(self, claim: Claim, text: str, reason: str) -> bool:
        verdict = self._verdict
        if argument := argued(claim):
            verdict.checked.append(f"{text}, by {argument}")
            return True
        if is_argument(reason, claim):
            verdict.failures.append(f"{text} does not follow from its stated reason, {reason}")
        elif self._budget is None or not verdict:
            verdict.unchecked.append(f"{text} ({reason})")
        else:
            from circdom.check.recheck.race import holds

            failure = f"{text} is false: a search found a better solution"
            verdict.record(holds(claim, self._budget), f"{text}, by a second search", failure)
            return bool(verdict)
        return False

    def settle_optimality(self, claimed: bool, *, meets: bool, proved: bool) -> None:
        verdict = self._verdict
        if claimed and not meets:
            verdict.failures.append("the set is called optimal, but does not meet its bound")
        elif claimed:
            (verdict.checked if proved and verdict else verdict.unchecked).append("optimality")
