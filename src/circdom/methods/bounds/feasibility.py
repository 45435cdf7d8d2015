"""Reasons, found without searching, why no set meets the conditions."""

import math

import numpy as np

from circdom.base import limits
from circdom.base.errors import Infeasible
from circdom.base.native import Ints
from circdom.base.text import brief
from circdom.methods.bounds.tiling import cannot_tile
from circdom.model.pieces import MOST_DEMAND
from circdom.model.problem import Problem


def refuse_infeasible(problem: Problem) -> None:
    conditions = problem.conditions
    if problem.plain and problem.tile:
        return
    if not problem.uniform:
        limits.refuse_above(problem.n, limits.SEARCHED, "n for conditions on single vertices")
    if not problem.uniform or problem.at_most is not None:
        limits.refuse_above(problem.cells, limits.SEARCHED, "n times the kinds or targets")
    if conditions.repeats or problem.at_most is not None:
        limits.refuse_above(problem.depth, MOST_DEMAND, "the largest demand")
    if problem.at_most is not None:
        return
    for vertex in sorted(set(conditions.forbid) & set(conditions.require)):
        raise Infeasible(f"vertex {problem.name(vertex)} is both forbidden and required")
    _refuse_unmet_demand(problem)
    if conditions.connected:
        _refuse_disconnected(problem)
    if conditions.independent:
        _refuse_dependent(problem)
    if conditions.efficient and isinstance(problem.demand, int):
        _refuse_no_tiling(problem, problem.demand)


def _refuse_unmet_demand(problem: Problem) -> None:
    pieces, forbid = problem.pieces, problem.conditions.forbid
    for target, (demand, depth) in enumerate(zip(pieces.demands, pieces.depths, strict=True)):
        vertex = 0 if isinstance(demand, int) else demand.index(depth)
        available = sum(totals[target] for totals in pieces.totals)
        heaviest = sum(max(kind[target].weights, default=1) for kind in pieces.tiles)
        if forbid and 0 < depth <= available * problem.most:
            if depth <= (available - len(forbid) * heaviest) * problem.most:
                continue
            left = available - _supplied_by(problem, np.array(forbid), target)
            vertex = int(np.argmin(left * problem.most - np.array(demand)))
            available = int(left[vertex])
        needed = demand if isinstance(demand, int) else demand[vertex]
        if needed > available * problem.most:
            raise Infeasible(_shortage(problem, target, vertex, needed, available))


def _supplied_by(problem: Problem, vertices: Ints, target: int) -> Ints:
    _, _, offsets, weights = problem.terms[:, problem.terms[1] == target]
    supply = np.zeros(problem.n, np.int64)
    if len(vertices) < len(offsets):
        for vertex in vertices - problem.n:  # negative indices wrap
            np.add.at(supply, offsets + vertex, weights)
    else:
        for offset, weight in zip(offsets - problem.n, weights, strict=True):
            supply[vertices + offset] += weight
    return supply


def _shortage(problem: Problem, target: int, vertex: int, needed: int, available: int) -> str:
    where = f"vertex {problem.name(vertex)}"
    if problem.variant:
        return f"the need of {where} cannot be met without a forbidden vertex"
    where += f" of target {target}" * (problem.pieces.targets > 1)
    supply = f"only {available} usable vertices dominate it"
    if not problem.single:
        supply = f"all usable pieces together give it {brief(available * problem.most)}"
    if available and problem.conditions.repeats:
        supply += "; allow more repeats"
    elif available:
        supply += "; it can be met with repeats (--repeats), which let a vertex be used again"
    return f"the demand of {where} cannot be met: it needs {brief(needed)}, and {supply}"


def _refuse_disconnected(problem: Problem) -> None:
    conditions, parts = problem.conditions, math.gcd(problem.n, *problem.steps)
    demand = problem.demand
    if isinstance(demand, int):
        needy = list(range(min(parts, 2))) if demand else []
    else:
        needy = [v for v, need in enumerate(demand) if need]
    if len({v % parts for v in (*needy, *conditions.require)}) > 1:
        raise Infeasible(
            f"the graph is disconnected ({brief(parts)} components), so no connected set will do"
        )


def _refuse_dependent(problem: Problem) -> None:
    n, conditions = problem.n, problem.conditions
    required = set(conditions.require)
    for vertex in conditions.require:
        for other in required.intersection((vertex + step) % n for step in problem.steps):
            raise Infeasible(
                f"required vertices {problem.name(vertex)} and {problem.name(other)} are adjacent"
            )
    if isinstance(problem.demand, int) and problem.demand:
        links = set(problem.links)
        apart = sum(weight for s, weight in problem.pieces.tiles[0][0].items() if s not in links)
        if apart * problem.most < problem.demand:
            raise Infeasible(
                "the set cannot be independent: each member must be dominated by a neighbour"
            )
    if conditions.connected and problem.uniform and problem.depth and problem.t < n:
        raise Infeasible("an independent connected set is one vertex, and none dominates the graph")


def _refuse_no_tiling(problem: Problem, demand: int) -> None:
    part = problem.component
    if part.n * demand % part.t:
        raise Infeasible(
            f"there is no tiling: each member dominates {part.t} vertices, "
            f"which does not divide {brief(part.n * demand)}"
            + " (the count in one component)"
            * (problem.copies > 1)
        )
    if demand == 1 and cannot_tile(part.n, part.tile):
        raise Infeasible("there is no tiling: the tile fails condition T1 of Coven and Meyerowitz")
