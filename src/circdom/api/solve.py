"""`solve` and `cover`: run a method, verify what it found, and report."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Unpack

from circdom.methods import bounds
from circdom.base import limits
from circdom.methods import table
from circdom.methods.board import Board
from circdom.base.budget import Budget
from circdom.model.conditions import ConditionOptions, as_number
from circdom.base.errors import InputError, Interrupted, Unknown
from circdom.formats.graphs import GraphLike, as_graph
from circdom.model.graph import Circulant
from circdom.model.problem import Problem, tile_graph
from circdom.results.result import Result
from circdom.sets import ListSet
from circdom.sets.copies import LIST_UP_TO, copied
from circdom.sets.labelled import as_residues
from circdom.base.text import brief, quoted
from circdom.check.solution import check


@dataclass(frozen=True)
class Progress:
    """The best set so far, as a callback sees it. With costs, `lower_bound` bounds the cost."""

    size: int
    lower_bound: float
    method: str
    seconds: float
    cost: float | None = None


def solve(
    graph: GraphLike,
    radius: int = 1,
    total: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    *,
    L: int | None = None,
    start: Iterable[int] | None = None,
    callback: Callable[[Progress], object] | None = None,
    **conditions: Unpack[ConditionOptions],
) -> Result:
    """Find a small set D such that every vertex is within `radius` steps of a member of D.

    The graph is a `Circulant`, a signature such as "C(57; 1, 24)", or a NetworkX graph.
    With `total`, a member does not dominate itself. The side conditions are `independent`,
    `connected`, `efficient`, `demand`, `forbid`, `require` and `cost`. `L` is the parameter of
    the method "paper", and `start` a set to improve on. `callback` hears of each better set or
    bound, on the calling thread.

    The set has passed the verifier. With no `time_limit` the seed fixes it, on any number of
    threads. Raises `Infeasible` if there is no such set, `Unknown` if none was found in time,
    and on Ctrl-C `Interrupted`, which holds the best result so far.

    >>> result = solve(Circulant(29, [1, 3]))
    >>> result.size, result.optimal
    (7, True)
    """
    budget = Budget(time_limit, seed, threads)
    graph = as_graph(graph)
    problem = Problem.of(graph, radius, total, conditions)
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be a function, not {quoted(callback)}")
    options: dict[str, Any] = {} if L is None else {"L": L}
    if start is not None:
        options["start"] = as_residues(graph, start)
    chosen = table.choose(method, problem.conditions, options)
    run = _Run(problem, budget, split=chosen.splits and start is None)
    results: list[Result] = []

    def work() -> None:
        bounds.refuse_infeasible(problem)
        bounds.prove_by_counting(run.board)
        if problem.conditions.depth or not problem.conditions.uniform:
            chosen.run(run.board, budget, **options)
        else:
            run.board.offer(ListSet(run.board.problem.n, []), "exact")
        results.append(run.result(graph, int(radius), bool(total), method))

    def tell() -> None:
        while run.news:
            progress = run.news.popleft()
            if callback is not None:
                callback(progress)

    try:
        budget.supervise(work, tell)
    except KeyboardInterrupt:
        raise Interrupted(results[0] if results else None) from None
    return results[0]


def cover(n: int, tile: Iterable[int], *arguments: Any, **options: Any) -> Result:
    """Find few translates of `tile` that cover Z_n: a small D with D + tile = Z_n.

    Takes the options of `solve`. The result's graph is the directed circulant whose steps are
    the tile; if the tile lacks 0, the domination is total.

    >>> cover(10, [0, 1, 3]).size
    4
    """
    graph, lacks_zero = tile_graph(n, tile)
    options |= zip(("radius", "total"), arguments, strict=False)
    radius, total = options.pop("radius", 1), options.pop("total", False) or lacks_zero
    return solve(graph, radius, total, *arguments[2:], **options)


class _Run:
    """One call's board, which may hold a single component, and the way back to the whole."""

    def __init__(self, problem: Problem, budget: Budget, split: bool) -> None:
        self.problem, self.budget = problem, budget
        self.copies = problem.copies if split else 1
        self.board = Board(problem.component if split else problem, self._changed)
        self.news: deque[Progress] = deque()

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

    def result(self, graph: Circulant, radius: int, total: bool, method: str) -> Result:
        board, problem = self.board, self.problem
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
