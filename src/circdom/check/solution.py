"""Does this set solve this problem?"""

from collections.abc import Iterable, Iterator

import numpy as np

from circdom.base import limits
from circdom.base.budget import Budget
from circdom.base.text import some
from circdom.check.coverage import coverage
from circdom.check.verdict import Verdict
from circdom.model.problem import Problem
from circdom.sets import ListSet, VertexSet


def check(problem: Problem, vertices: VertexSet, budget: Budget) -> Verdict:
    """Check domination and every side condition."""
    verdict, conditions = Verdict(), problem.conditions
    _check_domination(problem, vertices, budget, verdict)
    if conditions.independent:
        pair = _adjacent_members(problem, vertices, budget)
        verdict.record(not pair, "the set is independent", f"members {pair} are adjacent")
    if conditions.connected:
        pair = _separated_members(problem, vertices)
        failure = f"the set is not connected: no path within it joins {pair}"
        verdict.record(not pair, "the set is connected", failure)
    if conditions.forbid:
        used = [problem.label(v) for v in conditions.forbid if v in vertices]
        failure = f"forbidden vertices are used: {some(used, len(used))}"
        verdict.record(not used, "no forbidden vertex is used", failure)
    if conditions.require:
        absent = [problem.label(v) for v in conditions.require if v not in vertices]
        failure = f"required vertices are missing: {some(absent, len(absent))}"
        verdict.record(not absent, "every required vertex is used", failure)
    return verdict


def _check_domination(
    problem: Problem, vertices: VertexSet, budget: Budget, verdict: Verdict
) -> None:
    conditions = problem.conditions
    need = conditions.demand if isinstance(conditions.demand, int) else problem.demands
    found = coverage(vertices, problem.tile, need, conditions.efficient, budget)
    verdict.undominated = [problem.label(v) for v in found.short]
    verdict.undominated_count = found.short_count
    claim, lacking = "the set dominates", "undominated"
    if "demand" in conditions.names:
        claim, lacking = "every demand is met", "dominated less often than demanded"
    named = some(verdict.undominated, found.short_count or len(found.short))
    verdict.record(not found.short, claim, f"{lacking}: {named}")
    if conditions.efficient:
        failure = f"not efficient: vertex {problem.name(found.excess or 0)} is dominated too often"
        verdict.record(found.excess is None, "no vertex is dominated too often", failure)


def _adjacent_members(problem: Problem, vertices: VertexSet, budget: Budget) -> str:
    n = problem.n
    steps = (step for step in problem.links if 2 * step <= n)
    for first, second in _pairs_a_step_apart(vertices, steps, budget):
        return f"{problem.name(first % n)} and {problem.name(second % n)}"
    return ""


def _pairs_a_step_apart(
    vertices: VertexSet, steps: Iterable[int], budget: Budget
) -> Iterator[tuple[int, int]]:
    """For each step that joins two members, one such pair, modulo n."""
    n = vertices.n
    if isinstance(vertices, ListSet) and n <= limits.COUNTERS:
        members, inside = vertices.to_array(), np.zeros(n, bool)
        inside[members] = True
        for step in steps:
            if len(behind := members[inside[members + (step - n)]]):  # negative indices wrap
                yield int(behind[0]), int(behind[0]) + step
    else:
        for step in steps:
            # The tile {0, step} covers a vertex twice just when it and the one behind are members.
            if (twice := coverage(vertices, (0, step), 1, True, budget).excess) is not None:
                yield twice - step, twice


def _separated_members(problem: Problem, vertices: VertexSet) -> str:
    if not isinstance(vertices, ListSet):
        limits.refuse_above(vertices.size, limits.SEARCHED, "the size of a set to be connected")
    unreached, n = set(vertices), problem.n
    if not unreached:
        return ""
    first = min(unreached)
    unreached.remove(first)
    stack, links = [first], set(problem.links)
    while stack and unreached:
        vertex = stack.pop()
        if len(unreached) < len(links):
            near = {other for other in unreached if (other - vertex) % n in links}
        else:
            near = unreached.intersection([(vertex + step) % n for step in problem.links])
        unreached -= near
        stack += near
    return f"{problem.name(first)} and {problem.name(min(unreached))}" if unreached else ""
