"""The one place that runs a method, and verifies what it found."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import TypeVar

from circdom.base import limits
from circdom.base.budget import Abandoned, Budget
from circdom.base.errors import InputError, Unknown
from circdom.base.text import brief, quoted
from circdom.check.solution import check
from circdom.methods import bounds
from circdom.methods.board import Board
from circdom.methods.checkpoint import Checkpoint
from circdom.methods.construct.fallback import Fallback
from circdom.methods.method import FULL, Method, Options
from circdom.model.costs import as_number, rounded_down
from circdom.model.graph import Circulant
from circdom.model.problem import Problem
from circdom.results.interrupted import Interrupted
from circdom.results.partial import MaxCover
from circdom.results.progress import Progress
from circdom.results.result import Result
from circdom.sets import ListSet, PieceSet, VertexSet
from circdom.sets.copies import LIST_UP_TO, copied
from circdom.sets.pieces import counted

Answer = TypeVar("Answer")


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
        self._fell_back = self._listening = False

    def search(self) -> None:
        board, budget, problem = self.board, self.budget, self.problem
        bounds.refuse_infeasible(problem)
        bounds.prove_by_counting(board)
        futile = problem.at_most is not None and not (problem.at_most and problem.pieces.terms)
        if futile or not (problem.depth or problem.conditions.require):
            n, kinds = board.problem.n, problem.pieces.kinds
            board.offer(ListSet(n, []) if kinds == 1 else PieceSet(n, kinds, []), "exact")
            return
        method = self._method(board, self.budget, self._options)
        if method.refusal:
            raise InputError(method.refusal)
        if method.setup_seconds < budget.overtime.remaining():
            with suppress(Abandoned):
                method.run(FULL)
        # Out of time, it must still answer; and a search must not be worse than where it starts.
        self._fell_back = board.best is None and (budget.timed or budget.interrupted)
        cut_short = method.improves and budget.timed and not budget.interrupted
        if self._fell_back or (cut_short and not board.settled):
            Fallback(board, budget).run(FULL)

    def _value(self, objective: int) -> Fraction | int:
        """An objective on the board, in the caller's terms."""
        problem, whole = self.problem, objective * self.copies
        if problem.at_most is not None:
            return whole
        weight = whole * self.board.problem.unit
        variant = None if problem.priced else problem.variant
        return variant.value(problem.n, int(weight)) if variant else weight

    def _changed(self) -> None:
        board = self.board
        if board.settled:
            self.budget.stop.after(0)
        if self._listening and board.best is not None and board.objective is not None:
            value, bound = self._value(board.objective), rounded_down(self._value(board.bound))
            cost = as_number(value) if self.problem.priced else None
            size = int(value) if cost is None else sum(PieceSet.of(board.best).totals) * self.copies
            seconds = self.budget.seconds
            self.news.append(Progress(size, bound, board.method, seconds, cost, board.share_done))

    @property
    def method_name(self) -> str:
        named = self._method.name != "auto" and (self._method.improves or not self._fell_back)
        return self._method.name if named else self.board.method

    def verified(self) -> VertexSet:
        """The best solution of the whole problem, listed if it is small."""
        board, problem = self.board, self.problem
        if board.best is None:
            raise Unknown(
                "no set was found, and none was ruled out; try a longer time limit or method exact"
            )
        vertices = copied(board.best, self.copies)
        if (
            self._method.name != "arc"
            and vertices.size <= LIST_UP_TO
            and problem.n <= limits.SEARCHED
        ):
            vertices = _listed(vertices)
        verdict = check(problem, vertices, self.budget)
        if not verdict or board.objective is None or board.objective < board.bound:
            raise AssertionError(f"a bug in circdom: {board.method} gave a wrong answer. {verdict}")
        return vertices

    def answer(
        self, finish: Callable[[], Answer], callback: Callable[[Progress], object] | None
    ) -> Answer:
        """Search and `finish` on another thread, while this one hears Ctrl-C and tells the news."""
        if callback is not None and not callable(callback):
            raise InputError(f"callback must be a function, not {quoted(callback)}")
        answers: list[Answer] = []
        self._listening = callback is not None
        path = self._options.checkpoint
        checkpoint = None if path is None else Checkpoint(path, self.problem, self.board)

        def work() -> None:
            self.search()
            answers.append(finish())

        def tell() -> None:
            while self.news:
                progress = self.news.popleft()
                if callback is not None:
                    callback(progress)
            if checkpoint:
                checkpoint.save_if_due()

        try:
            self.budget.supervise(work, tell)
        except KeyboardInterrupt:
            raise Interrupted(answers[0] if answers else None) from None
        finally:
            if checkpoint:
                checkpoint.save()
        return answers[0]

    def partial_cover(self) -> MaxCover:
        board, problem, vertices = self.board, self.problem, self.verified()
        assert problem.stated and problem.at_most is not None and board.objective is not None
        return MaxCover(
            problem.n,
            problem.at_most,
            problem.stated,
            problem.conditions.repeats,
            vertices,
            covered=sum(problem.needs) - board.objective,
            upper_bound=sum(problem.needs) - board.bound,
            bound_reason=board.reason,
            optimal=board.settled,
            method=self.method_name,
            details=board.details,
            _witness=board.witness,
        )

    def result(self, graph: Circulant, radius: int, total: bool) -> Result:
        board, problem, vertices = self.board, self.problem, self.verified()
        assert board.objective is not None
        bound, reason = self._value(board.bound), board.reason
        if self.copies > 1:
            reason = f"{brief(self.copies)} components, each by {reason}"
        cost = cost_bound = None
        if problem.priced:
            cost = as_number(self._value(board.objective))
            cost_bound = cost if board.settled else rounded_down(bound)
        return Result(
            graph,
            radius,
            total,
            problem.conditions,
            vertices,
            lower_bound=bounds.least_size(problem)[0] if problem.priced else int(bound),
            bound_reason=reason,
            optimal=board.settled,
            method=self.method_name,
            details=board.details,
            cost=cost,
            cost_lower_bound=cost_bound,
            _witness=board.witness,
            _stated=problem.stated,
        )


def _listed(vertices: VertexSet) -> VertexSet:
    if not isinstance(vertices, PieceSet):
        return ListSet(vertices.n, vertices.to_array())
    if vertices.n * vertices.kinds > limits.SEARCHED:
        return vertices
    return counted(vertices.n, vertices.counts.ravel())
