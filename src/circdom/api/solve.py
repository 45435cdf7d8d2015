"""`solve` and `cover`: run a method, verify what it found, and report."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import Any, Unpack

from circdom.base.budget import Budget
from circdom.base.executors import Workers
from circdom.formats.graphs import GraphLike, as_graph
from circdom.methods import table
from circdom.methods.method import Options
from circdom.methods.running import Run
from circdom.model.conditions import ConditionOptions
from circdom.model.problem import Problem, tile_graph
from circdom.results.assignment import as_solution
from circdom.results.progress import Progress
from circdom.results.result import Result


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
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
    **conditions: Unpack[ConditionOptions],
) -> Result:
    """Find a small set D such that every vertex is within `radius` steps of a member of D.

    The graph is a `Circulant`, a signature such as "C(57; 1, 24)", or a NetworkX graph.
    With `total`, a member does not dominate itself. The side conditions are `independent`,
    `connected`, `efficient`, `demand`, `forbid`, `require`, `cost` and `repeats`; `variant` and
    `k` choose another kind of domination. `L` is the parameter of the method "paper", and `start`
    a solution to improve on. `callback` hears of each better set or bound, on the calling thread.
    A proof is kept in the file `checkpoint` and resumed from it, and its parts run on `executor`.

    The set has passed the verifier. With no `time_limit` the seed fixes it, on any number of
    threads. Raises `Infeasible` if there is no such set, `Unknown` if none was found in time,
    and on Ctrl-C `Interrupted`, which holds the best result so far.

    >>> result = solve("C(29; 1, 3)")
    >>> result.size, result.optimal
    (7, True)
    """
    budget = Budget(time_limit, seed, threads)
    graph = as_graph(graph)
    problem = Problem.of(graph, radius, total, conditions)
    first = None if start is None else as_solution(problem, graph, start)
    options = Options(L, first, checkpoint, None if executor is None else Workers(executor))
    run = Run(problem, budget, table.choose(method, problem.features, options), options)
    return run.answer(lambda: run.result(graph, int(radius), bool(total)), callback)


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
