"""Reasons, found without searching, why no set meets the conditions."""

import math

import numpy as np

from circdom.base import limits
from circdom.base.errors import Infeasible
from circdom.base.text import brief
from circdom.methods.bounds.tiling import cannot_tile
from circdom.model.problem import Problem


def refuse_infeasible(problem: Problem) -> None:
    conditions = problem.conditions
    if not problem.uniform:
        limits.refuse_above(problem.n, limits.SEARCHED, "n for conditions on single vertices")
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
    n, t, conditions = problem.n, problem.t, problem.conditions
    demand = problem.demand
    vertex, available = 0 if isinstance(demand, int) else demand.index(problem.depth), t
    if problem.depth <= t:
        if not conditions.forbid:
            return
        few, many = sorted((np.array(conditions.forbid), problem.tile_array), key=len)
        dominators = np.full(n, t)
        for shift in few:
            dominators[(many + shift) % n] -= 1
        vertex = int(np.argmin(dominators - problem.demands))
        available = int(dominators[vertex])
    needed = demand if isinstance(demand, int) else demand[vertex]
    if needed > available:
        raise Infeasible(
            f"the demand of vertex {problem.name(vertex)} cannot be met: it needs {brief(needed)}, "
            f"and only {available} usable vertices dominate it"
        )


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
        apart = problem.t - len(set(problem.tile).intersection(problem.links))
        if apart < problem.demand:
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
