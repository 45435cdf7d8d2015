"""The CP-SAT model, for side conditions that the other engines do not take."""

import math
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from circdom.base import limits
from circdom.base.budget import Abandoned, Budget
from circdom.base.errors import Infeasible
from circdom.methods.board import Board
from circdom.methods.method import EVERY_CONDITION, Effort, Method, Prospect
from circdom.model.problem import Problem
from circdom.sets import ListSet

MOST_TERMS = 2**21  # about 1 GiB with eight workers
_SMALL_MODEL = 20_000  # terms; such a model is often settled within a second
_TERMS_PER_SECOND = 4e5  # loading the model, which no time limit interrupts
_IMPORT_SECONDS = 0.7  # OR-Tools loads pandas
_WORKERS = 8  # fewer would leave out the subsolvers that prove bounds


def terms(problem: Problem) -> int:
    return problem.n * (problem.t + 12 * len(problem.links) * problem.conditions.connected)


class CpSat(Method):
    name = "CP-SAT"
    honours = EVERY_CONDITION

    @property
    def refusal(self) -> str | None:
        return limits.refusal(terms(self.problem), MOST_TERMS, "the size of CP-SAT's model")

    @property
    def setup_seconds(self) -> float:
        importing = _IMPORT_SECONDS * ("ortools" not in sys.modules)
        return terms(self.problem) / _TERMS_PER_SECOND + importing

    @property
    def prospect(self) -> Prospect:
        small = not self.problem.plain and terms(self.problem) <= _SMALL_MODEL
        return Prospect.LIKELY if small else Prospect.OPEN

    def run(self, effort: Effort) -> None:
        with suppress(Abandoned):
            Model(self.problem, self.budget).prove(self.board, effort.seconds)


class Model:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        from ortools.sat.python import cp_model

        self._api: Any = cp_model
        self._problem, self._budget = problem, budget
        self._model = model = self._api.CpModel()
        n, conditions = problem.n, problem.conditions
        self._chosen = chosen = [model.new_bool_var("") for _ in range(n)]
        for vertex, demand in enumerate(problem.demands.tolist()):
            if budget.spent:
                raise Abandoned
            dominators = [chosen[vertex - s] for s in problem.tile]
            if demand == 1:
                (model.add_exactly_one if conditions.efficient else model.add_bool_or)(dominators)
            elif demand:
                most = demand if conditions.efficient else problem.t
                model.add_linear_constraint(self._api.LinearExpr.sum(dominators), demand, most)
        model.add_bool_and(
            [~chosen[v] for v in conditions.forbid] + [chosen[v] for v in conditions.require]
        )
        if conditions.independent:
            for link in problem.links[: (len(problem.links) + 1) // 2]:
                for vertex in range(n):
                    model.add_at_most_one(chosen[vertex], chosen[vertex - link])
        if conditions.connected:
            self._connect()
        self._objective = self._api.LinearExpr.weighted_sum(chosen, problem.costs.tolist())

    def _connect(self) -> None:
        """The least member is the root, and sends one unit of flow to each other member."""
        model, chosen, n, links = self._model, self._chosen, self._problem.n, self._problem.links
        flow = {(v, link): model.new_int_var(0, n - 1, "") for v in range(n) for link in links}
        earlier = model.new_constant(0)
        for v in range(n):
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

    def prove(self, board: Board, effort: float) -> None:
        """Look for a better set than the board's. `effort` is in CP-SAT's deterministic seconds."""
        model, api, problem = self._model, self._api, self._problem
        if problem.uniform:
            model.add(self._chosen[0] == 1)
        ceiling = int(problem.costs.sum()) if board.objective is None else board.objective - 1
        if board.bound <= ceiling:
            model.add_linear_constraint(self._objective, board.bound, ceiling)
        model.minimize(self._objective)
        solver = self._solver()
        if self._budget.timed:
            threads = self._budget.threads
            solver.parameters.num_workers = max(_WORKERS, threads) if threads > 1 else 1
            solver.parameters.max_time_in_seconds = max(0, self._budget.stop.remaining())
        else:  # only one worker gives the same set every time
            solver.parameters.linearization_level = 2
            solver.parameters.max_deterministic_time = effort
        status = self._solve(solver)
        if status == api.INFEASIBLE:
            if board.objective is None:
                what = "there is no tiling" if problem.conditions.efficient else "there is no set"
                raise Infeasible(f"{what} under these conditions: CP-SAT ruled out every set")
            board.prove(board.objective, "CP-SAT")
        elif status in (api.OPTIMAL, api.FEASIBLE):
            board.offer(ListSet(problem.n, self._members(solver)), "exact", stage="CP-SAT")
            assert board.objective is not None
            proved = math.floor(solver.best_objective_bound)
            board.prove(board.objective if status == api.OPTIMAL else proved, "CP-SAT")

    def sets(self, objective: int) -> Iterator[tuple[int, ...]]:
        """Every set with this objective, in batches that each exclude the ones before."""
        model, outer, batch = self._model, self, 16
        model.add(self._objective == objective)

        class Collector(self._api.CpSolverSolutionCallback):  # type: ignore[misc,name-defined]
            def __init__(self, wanted: int) -> None:
                super().__init__()
                self.wanted, self.found = wanted, dict[tuple[int, ...], None]()

            def on_solution_callback(self) -> None:
                members = tuple(outer._members(self))
                # Flows make one set appear many times; it is quicker to exclude it and go on.
                if members in self.found or len(self.found) + 1 >= self.wanted:
                    self.stop_search()
                self.found[members] = None

        while True:
            solver, collector = self._solver(), Collector(batch)
            solver.parameters.enumerate_all_solutions = not self._problem.conditions.connected
            status = self._solve(solver, collector)
            yield from collector.found
            complete = status == self._api.OPTIMAL and solver.parameters.enumerate_all_solutions
            if complete or status == self._api.INFEASIBLE:
                return
            if self._budget.spent or not collector.found:
                raise Abandoned
            for members in map(set, collector.found):
                model.add_bool_or([~x if v in members else x for v, x in enumerate(self._chosen)])
            batch = min(8 * batch, 2**16)

    def _members(self, solution: Any) -> list[int]:
        return [v for v, x in enumerate(self._chosen) if solution.boolean_value(x)]

    def _solver(self) -> Any:
        solver = self._api.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.random_seed = self._budget.seed("cp-sat") % 2**31
        solver.parameters.catch_sigint_signal = False
        solver.parameters.absolute_gap_limit = 0
        return solver

    def _solve(self, solver: Any, callback: Any = None) -> Any:
        done = threading.Event()

        def watch() -> None:
            while not done.wait(0.02):
                if self._budget.spent:
                    solver.stop_search()

        threading.Thread(target=watch, daemon=True).start()
        try:
            status = solver.solve(self._model, callback)
        finally:
            done.set()
        if status == self._api.MODEL_INVALID:
            raise AssertionError(f"a bug in circdom: invalid model. {self._model.validate()}")
        return status
