"""Does this set solve this problem?"""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from circdom.base import limits
from circdom.base.budget import Budget
from circdom.base.native import Ints
from circdom.base.text import some
from circdom.check.coverage import coverage
from circdom.check.supply import check_pieces
from circdom.check.surroundings import Surroundings
from circdom.check.variants import check_labels
from circdom.check.verdict import Verdict
from circdom.model.problem import Problem
from circdom.sets import ArcSet, ListSet, PieceSet, VertexSet

_MANY_EDGES = 2**21  # from here on, importing SciPy pays


def check(problem: Problem, vertices: VertexSet, budget: Budget) -> Verdict:
    """Check domination and every side condition."""
    verdict = Verdict()
    if problem.plain and not (problem.variant or isinstance(vertices, PieceSet)):
        _check_domination(problem, vertices, budget, verdict)
        return verdict
    placed = PieceSet.of(vertices)
    if placed.kinds != problem.pieces.kinds:
        verdict.failures.append(f"there are {problem.pieces.kinds} kinds, not {placed.kinds}")
    elif problem.variant:
        if any(
            counts != problem.variant.needed(counts) or max(counts) > 1
            for counts, _ in placed.groups
        ):
            verdict.failures.append("a vertex holds pieces that stand for no label")
        check_labels(problem, [(problem.variant.label(c), s) for c, s in placed.groups], verdict)
    elif problem.single and placed is not vertices:
        _check_domination(problem, vertices, budget, verdict)
    else:
        check_pieces(problem, placed, verdict)
    check_conditions(problem, vertices, budget, verdict)
    return verdict


def check_conditions(
    problem: Problem, vertices: VertexSet, budget: Budget, verdict: Verdict
) -> None:
    """The conditions on which vertices are used."""
    conditions = problem.conditions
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


def _check_domination(
    problem: Problem, vertices: VertexSet, budget: Budget, verdict: Verdict
) -> None:
    conditions = problem.conditions
    need = problem.demand if isinstance(problem.demand, int) else problem.demands
    found = coverage(vertices, problem.tile, need, conditions.efficient, budget)
    claim, lacking = "the set dominates", "undominated"
    if "demand" in problem.features:
        claim, lacking = "every demand is met", "dominated less often than demanded"
    verdict.record_shortfall(map(problem.label, found.short), found.short_count, claim, lacking)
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
    elif isinstance(vertices, PieceSet):
        for step in steps:
            around = Surroundings(n, [group.vertices for group in vertices.groups], [step])
            for first in around.centres[around.at(0) * around.at(step) > 0][:1].tolist():
                yield first, first + step
    else:
        for step in steps:
            # The tile {0, step} covers a vertex twice just when it and the one behind are members.
            if (twice := coverage(vertices, (0, step), 1, True, budget).excess) is not None:
                yield twice - step, twice


def _separated_members(problem: Problem, vertices: VertexSet) -> str:
    n = problem.n
    if vertices.size == n and math.gcd(n, *problem.links) == 1:
        return ""
    if isinstance(vertices, ArcSet) and vertices.fold == 1 and vertices.inverse in problem.links:
        ends = [end % n for arc in vertices.arcs for end in arc]
        if sum(ends.count(end) == 1 for end in ends) <= 2:  # one arc, and so a path
            return ""
    if not isinstance(vertices, ListSet):
        limits.refuse_above(vertices.size, limits.SEARCHED, "the size of a set to be connected")
    if vertices.size * len(problem.links) > _MANY_EDGES and len(problem.links) < vertices.size:
        return _separated_among_many(problem, vertices.to_array())
    unreached = set(vertices)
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


def _separated_among_many(problem: Problem, members: Ints) -> str:
    from scipy.sparse import coo_array, csgraph

    n, size = problem.n, len(members)
    rank, part = np.full(n, -1, np.int32), np.arange(size, dtype=np.int32)
    rank[members] = part
    for link in problem.links[: (len(problem.links) + 1) // 2]:
        ahead = rank[members + (link - n)]  # negative indices wrap
        ends = part[ahead >= 0], part[ahead[ahead >= 0]]
        graph = coo_array((np.ones(len(ends[0]), bool), ends), (size, size))
        size, joined = csgraph.connected_components(graph, directed=False)
        part = joined[part]
        if size == 1:
            return ""
    other = members[np.argmax(part != part[0])]
    return f"{problem.name(int(members[0]))} and {problem.name(int(other))}"
