"""The one place that runs a method, and turns its board into a verified result."""

from collections import deque

from circdom.base import limits
from circdom.base.budget import Budget
from circdom.base.errors import InputError, Unknown
from circdom.base.text import brief
from circdom.check.solution import check
from circdom.methods import bounds
from circdom.methods.board import Board
from circdom.methods.method import FULL, Method, Options
from circdom.model.conditions import as_number
from circdom.model.graph import Circulant
from circdom.model.problem import Problem
from circdom.results.progress import Progress
from circdom.results.result import Result
from circdom.sets import ListSet
from circdom.sets.copies import LIST_UP_TO, copied


class Run:
    """One call's board, which may hold a single component, and the way back to the whole."""

    def __init__(
        self, problem: Problem, budget: Budget, method: type[Method], options: Options
    ) -> None:
        self.problem, self.budget, self._method, self._options = problem, budget, method, options
        split = method.splits and options.start is None
        self.copies = problem.copies if split else 1
        self.board = Board(problem.component if split else problem, self._changed)
        self.news: deque[Progress] = deque()

    def search(self) -> None:
        board, conditions = self.board, self.problem.conditions
        bounds.refuse_infeasible(self.problem)
        bounds.prove_by_counting(board)
        if conditions.uniform and not conditions.depth:
            board.offer(ListSet(board.problem.n, []), "exact")
            return
        method = self._method(board, self.budget, self._options)
        if method.refusal:
            raise InputError(method.refusal)
        method.run(FULL)

    def _value(self, objective: int) -> float:
        conditions = self.problem.conditions
        if conditions.cost:
            return as_number(objective * conditions.cost_grid[1])
        return objective * self.copies

    def _changed(self) -> None:
        board = self.board
        if board.settled:
            self.budget.stop.after(0)
        if board.best is not None and board.objective is not None:
            cost = self._value(board.objective) if self.problem.conditions.cost else None
            size, bound = board.best.size * self.copies, self._value(board.bound)
            self.news.append(Progress(size, bound, board.method, self.budget.seconds, cost))

    def result(self, graph: Circulant, radius: int, total: bool) -> Result:
        board, problem, method = self.board, self.problem, self._method.name
        if board.best is None:
            raise Unknown(
                "no set was found, and none was ruled out; try a longer time limit or method exact"
            )
        vertices = copied(board.best, self.copies)
        if method != "arc" and vertices.size <= LIST_UP_TO and problem.n <= limits.SEARCHED:
            vertices = ListSet(problem.n, vertices.to_array())
        verdict = check(problem, vertices, self.budget)
        if not verdict or board.objective is None or board.objective < board.bound:
            raise AssertionError(f"a bug in circdom: {board.method} gave a wrong answer. {verdict}")
        bound, reason = board.bound * self.copies, board.reason
        if self.copies > 1:
            reason = f"{brief(self.copies)} components, each by {reason}"
        costs: tuple[float, ...] = ()
        if problem.conditions.cost:
            cost = problem.conditions.cost_of(vertices)
            costs = cost, cost if board.settled else self._value(board.bound)
            bound = bounds.least_size(problem)[0]
        return Result(
            graph,
            radius,
            total,
            problem.conditions,
            vertices,
            bound,
            reason,
            board.settled,
            board.method if method == "auto" else method,
            board.details,
            *costs,
        )
