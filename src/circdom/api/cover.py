"""`cover_many` and `max_cover`: several kinds and targets, and the most that few pieces can do."""

import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from typing import Any

from circdom.base.arguments import integer
from circdom.base.budget import Budget
from circdom.base.errors import InputError
from circdom.base.executors import Workers
from circdom.methods import table
from circdom.methods.method import Options
from circdom.methods.running import Run
from circdom.model.conditions import Conditions
from circdom.model.graph import Circulant, order
from circdom.model.pieces import Pieces
from circdom.model.problem import Problem
from circdom.results.partial import MaxCover
from circdom.results.progress import Progress
from circdom.results.result import Result

TileLike = Iterable[int] | Mapping[int, int]


def cover_many(
    n: int,
    tiles: Iterable[Iterable[TileLike]],
    demand: int | Iterable[int | Iterable[int]] = 1,
    cost: Iterable[float] | None = None,
    repeats: bool | int = False,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    callback: Callable[[Progress], object] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
) -> Result:
    """Place few pieces on Z_n, or cheap ones, so that every target gets its demand everywhere.

    `tiles[kind][target]` is what one piece at 0 gives that target: residues, a 0/1 profile, or
    {residue: weight}. `cost` has one number for each kind. `demand` is a number, or for each
    target a number or n of them. `repeats` lets a kind stand on a vertex again, or so many times.

    >>> result = cover_many(12, [[[0, 1, 2], [0]], [[0], [0, 4, 8]]])
    >>> result.size, result.optimal, len(result.placements)
    (7, True, 2)
    """
    budget = Budget(time_limit, seed, threads)
    problem = posed(n, tiles, demand, cost, repeats)
    workers = None if executor is None else Workers(executor)
    run = _run(problem, budget, method, Options(checkpoint=checkpoint, executor=workers))
    return run.answer(lambda: run.result(Circulant(n, []), 1, False), callback)


def max_cover(
    n: int,
    tile: TileLike,
    at_most: int,
    demand: int | Iterable[int] = 1,
    time_limit: float | None = None,
    *,
    repeats: bool | int = False,
    method: str = "auto",
    seed: int = 0,
    threads: int | None = None,
    callback: Callable[[Progress], object] | None = None,
) -> MaxCover:
    """Place at most so many translates of `tile` to meet the most demand.

    A vertex counts as often as it is covered, up to its demand. The callback's `size` is the
    demand that is still unmet, and its `lower_bound` bounds that.

    >>> best = max_cover(10, [0, 1, 3], 3)
    >>> best.covered, best.upper_bound, best.optimal
    (8, 8, True)
    """
    budget = Budget(time_limit, seed, threads)
    at_most = integer(at_most, "at_most", least=0)
    return best_partial(
        posed(n, [[tile]], [demand], None, repeats, at_most), budget, method, callback
    )


def posed(
    n: int, tiles: Any, demand: Any, cost: Any, repeats: Any, at_most: int | None = None
) -> Problem:
    n = order(n)
    if at_most is not None:
        at_most = integer(at_most, "at_most", least=0)
        if cost is not None:
            raise InputError("at_most limits the number of pieces, so it takes no costs")
    conditions = Conditions.checked(n, {"repeats": repeats})
    return Problem.of_pieces(n, Pieces.checked(n, tiles, demand, cost), conditions, at_most)


def best_partial(
    problem: Problem, budget: Budget, method: str, callback: Callable[[Progress], object] | None
) -> MaxCover:
    run = _run(problem, budget, method, Options())
    return run.answer(run.partial_cover, callback)


def _run(problem: Problem, budget: Budget, method: str, options: Options) -> Run:
    return Run(problem, budget, table.choose(method, problem.features, options), options)
