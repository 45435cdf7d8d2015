"""Any problem as a model for CP-SAT."""

from typing import Any

import numpy as np

from circdom.base.budget import Abandoned, Budget
from circdom.model.problem import Problem
from circdom.sets import VertexSet
from circdom.sets.pieces import counted

_DIGIT = 2**20  # costs too long for the solver are added in digits of this base


class Model:
    """`pieces[z·n + v]` counts the pieces of kind z at v."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        from ortools.sat.python import cp_model

        self._sum: Any = cp_model.LinearExpr.weighted_sum
        self.model: Any = cp_model.CpModel()
        self._problem, model, most = problem, self.model, problem.most
        n, conditions = problem.n, problem.conditions
        self.pieces = [
            model.new_bool_var("") if most == 1 else model.new_int_var(0, most, "")
            for _ in range(n * problem.pieces.kinds)
        ]
        unmet = self._meet_demands(budget)
        for v in conditions.forbid:
            model.add(sum(self.pieces[v::n]) == 0)
        for v in conditions.require:
            model.add(self.pieces[v] >= 1)
        if conditions.independent or conditions.connected:
            used = self.pieces if most == 1 else list(map(self._positive, self.pieces))
            for link in problem.links[: (len(problem.links) + 1) // 2] * conditions.independent:
                for vertex in range(n):
                    model.add_at_most_one(used[vertex], used[vertex - link])
                if budget.spent:
                    raise Abandoned
            if conditions.connected:
                self._connect(used, budget)
        if problem.at_most is None:
            self._objective: Any = self._sum(self.pieces, problem.costs.tolist())
        else:
            model.add(sum(self.pieces) <= min(problem.at_most, most * len(self.pieces)))
            self._objective = sum(unmet)

    def _meet_demands(self, budget: Budget) -> list[Any]:
        """Returns the shortfalls, if any are allowed."""
        problem, model, n, unmet = self._problem, self.model, self._problem.n, []
        efficient = problem.conditions.efficient
        for target, demands in enumerate(problem.demands.reshape(-1, n).tolist()):
            kinds, _, offsets, weights = problem.terms[:, problem.terms[1] == target]
            weights = weights.tolist()
            for vertex, demand in enumerate(demands):
                if budget.spent:
                    raise Abandoned
                givers = [self.pieces[i] for i in (kinds * n + (vertex - offsets) % n).tolist()]
                if not demand:
                    continue
                if demand == problem.most == 1 and problem.at_most is None:
                    (model.add_exactly_one if efficient else model.add_bool_or)(givers)
                    continue
                supply = self._sum(givers, weights)
                if problem.at_most is not None:
                    unmet.append(model.new_int_var(0, demand, ""))
                    supply += unmet[-1]
                model.add(supply == demand if efficient else supply >= demand)
        return unmet

    def _positive(self, count: Any) -> Any:
        used = self.model.new_bool_var("")
        self.model.add(count >= used)
        self.model.add(count <= self._problem.most * used)
        return used

    def _connect(self, chosen: list[Any], budget: Budget) -> None:
        """The least member is the root, and sends one unit of flow to each other member."""
        model, n, links = self.model, self._problem.n, self._problem.links
        flow = {(v, link): model.new_int_var(0, n - 1, "") for v in range(n) for link in links}
        earlier = model.new_constant(0)
        for v in range(n):
            if budget.spent:
                raise Abandoned
            for link in links:
                for end in v, (v + link) % n:
                    model.add(flow[v, link] == 0).only_enforce_if(~chosen[end])
            kept = sum(flow[(v - link) % n, link] - flow[v, link] for link in links)
            model.add(kept == 1).only_enforce_if(chosen[v], earlier)
            near = [chosen[v - link] for link in links]
            model.add_bool_or(near).only_enforce_if(chosen[v], earlier)
            so_far = model.new_bool_var("")
            model.add_max_equality(so_far, [earlier, chosen[v]])
            earlier = so_far

    def seek(self, least: int, most: int | None) -> None:
        """Minimise the rounded objective, among solutions whose true one lies in this range."""
        problem, model = self._problem, self.model
        if problem.uniform:
            model.add(sum(self.pieces[:: problem.n]) >= 1)
        if problem.grid.exact:
            model.add(self._objective >= least)
        if most is not None:
            model.add(self._objective <= min(most // problem.grid.scale, 2**62))
            if not problem.grid.exact:
                self._add_up_to(most, spare=True)
        model.minimize(self._objective)

    def fix(self, objective: int) -> None:
        if self._problem.grid.exact:
            self.model.add(self._objective == objective)
        else:
            self.model.add(self._objective <= min(objective // self._problem.grid.scale, 2**62))
            self._add_up_to(objective, spare=False)

    def true_bound(self, rounded: int) -> int:
        return rounded * self._problem.grid.scale

    def _add_up_to(self, total: int, *, spare: bool) -> None:
        """The true costs, and perhaps something to spare, make `total`: by long addition."""
        problem, model = self._problem, self.model
        each = [problem.grid.units([i], [1]) for i in range(len(problem.grid.costs))]
        costs = each if problem.conditions.cost else [c for c in each for _ in range(problem.n)]
        for piece, cost in zip(self.pieces, costs, strict=True):
            if cost > total:
                model.add(piece == 0)
        costs, carry = [cost * (cost <= total) for cost in costs], 0
        while total:
            column = self._sum(self.pieces, [cost % _DIGIT for cost in costs]) + carry
            column += model.new_int_var(0, (_DIGIT - 1) * spare, "")
            most_carried = (len(costs) * problem.most + 2) * (total >= _DIGIT)
            carry = model.new_int_var(0, most_carried, "")
            model.add(column == total % _DIGIT + _DIGIT * carry)
            costs, total = [cost // _DIGIT for cost in costs], total // _DIGIT

    def exclude(self, counts: tuple[int, ...]) -> None:
        pairs = zip(self.pieces, counts, strict=True)
        if self._problem.most == 1:
            self.model.add_bool_or([~piece if count else piece for piece, count in pairs])
        else:
            self.model.add_forbidden_assignments(self.pieces, [counts])

    def counts(self, solver: Any) -> tuple[int, ...]:
        return tuple(map(solver.value, self.pieces))

    def decoded(self, counts: tuple[int, ...]) -> VertexSet:
        return counted(self._problem.n, np.array(counts, np.int64))

    def solution(self, solver: Any) -> VertexSet:
        return self.decoded(self.counts(solver))
