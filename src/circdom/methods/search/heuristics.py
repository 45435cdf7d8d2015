"""The method `search`: structured sets first, then a tournament of local searches."""

import dataclasses
from functools import cached_property, partial

from circdom.methods import bounds
from circdom.base import limits
from circdom.methods.board import Board
from circdom.base.budget import Budget
from circdom.model.conditions import Conditions
from circdom.methods.construct import greedy
from circdom.methods.construct.arcs import ArcSearch
from circdom.base.native import Ints
from circdom.model.problem import Problem
from circdom.methods.search import sources, weighted
from circdom.methods.search.runner import Runner
from circdom.methods.search.sources import Launch
from circdom.methods.search.spaces import NO_START, search_runner
from circdom.methods.search.tournament import Tournament
from circdom.sets import ListSet, VertexSet
from circdom.check.solution import check

_TINY, _DENSE = 128, 1024
_LARGEST_PLAIN = 2**22
_MOST_PRUNING = 2**25
_GREEDY_UPDATES_PER_SECOND, _UNTIMED_GREEDY, _SLOW_GREEDY = 2e8, 2**29, 2**26


def run(board: Board, budget: Budget, start: VertexSet | None = None) -> None:
    problem = board.problem
    limits.refuse_above(problem.n, limits.SEARCHED, "n for method search", "use method auto or arc")
    if not problem.plain:
        weighted.refuse_unsearchable(problem, "search")
    bounds.prove_cheaply(board, budget)
    heuristics = Heuristics(board, budget, start)
    heuristics.construct()
    heuristics.improve()
    heuristics.tidy()


class Heuristics:
    """Every way to a good set that proves nothing, in the order in which they pay."""

    def __init__(self, board: Board, budget: Budget, start: VertexSet | None = None) -> None:
        self._board, self._budget, self._start = board, budget, start
        self._problem = problem = board.problem
        self._searchable = problem.n <= (_LARGEST_PLAIN if problem.plain else limits.SEARCHED)
        self._searchable &= weighted.searchable(problem)
        if self._searchable and problem.plain and start is None:  # setting up takes this long
            self._searchable = budget.stop.remaining() > problem.n * 1e-7
        conditions = problem.conditions
        self._arcs_suffice = conditions.uniform and not conditions.connected
        if conditions.connected:
            limits.refuse_above(problem.n, limits.SEARCHED, "n for a connected set")
        if self._searchable:  # setting up, listing and verifying cannot be cut short
            seconds = problem.n * (1.5e-7 if problem.plain else 6e-7)
            budget.reserve(min(seconds, 0.6 * budget.stop.remaining()))

    @cached_property
    def _arcs(self) -> ArcSearch:
        if self._arcs_suffice:
            return ArcSearch(self._board, self._budget)
        problem = self._problem
        depth = max(1, int(problem.demands.mean() + 0.5))
        relaxed = dataclasses.replace(problem, conditions=Conditions(demand=depth))
        return ArcSearch(self._board, self._budget, relaxed)

    def construct(self, briefly: bool = False) -> None:
        """Find a first set. `briefly` is for when a quick proof is likely to follow."""
        board, budget, problem = self._board, self._budget, self._problem
        if self._start is not None:
            if check(problem, self._start, budget):
                board.offer(self._start, "search", stage="given start")
            elif self._searchable:
                weighted.grow_greedily(board, budget, self._start.to_array())
        if self._arcs_suffice:
            arcs = self._arcs  # setting it up offers a first arc
            if not briefly or (self._searchable and problem.n > _TINY):
                sparse = problem.t <= _DENSE  # other tiles do better with twins and greedy
                arcs.find(0.5 if self._searchable and sparse else 0.1, rounds=3 if sparse else 1)
        if not problem.plain and self._searchable and (board.best is None or not budget.spent):
            weighted.grow_greedily(board, budget, self._head_start())

    def _head_start(self) -> Ints:
        """Where greedy would be slow, an arc that ignores the conditions saves most of its work."""
        problem, conditions = self._problem, self._problem.conditions
        unlike_arcs = conditions.connected or conditions.cost or self._arcs_suffice
        if unlike_arcs or problem.n * problem.t <= _SLOW_GREEDY or problem.demands.mean() < 0.5:
            return NO_START
        self._arcs.find(share=0.2, rounds=1)
        return self._arcs.leaders[0].as_set(problem.n).to_array()

    def glance(self) -> None:
        """One very short search of a small plain problem, which usually finds the optimum."""
        board, problem = self._board, self._problem
        if not self._budget.spent:
            runner = search_runner(problem, self._budget.seed("glance"))
            runner.advance(min(30 * problem.n**2, 10**6), board.bound, self._budget.stop)
            if runner.best is not None:
                board.offer(runner.best, "search", stage="cold start")

    def improve(self, share: float = 1, fixed_at_most: bool = False) -> None:
        """Search for this share of the time that is left, or with no limit for a fixed spell.

        With `fixed_at_most`, a generous time limit does not make the spell longer.
        """
        if self._budget.spent:
            return
        if self._searchable:
            self._tournament.play(self._untimed_rounds(), share, fixed_at_most)
        elif self._arcs_suffice:
            if self._problem.plain:
                self._arcs.find_twins()
                self._tournament.play(1, 0.05)
            self._arcs.find(share, rounds=5)

    def _untimed_rounds(self) -> int:
        n = self._problem.n
        return max(
            1, min(20, n // 48, 3 * 10**7 // (10**6 + 50 * n), 2 * 10**8 // (n * self._problem.t))
        )

    @cached_property
    def _tournament(self) -> Tournament:
        board, budget, problem = self._board, self._budget, self._problem
        pool: list[Runner] = []
        if self._arcs_suffice and problem.n <= _TINY:
            self._arcs.find(share=0.5)
        if problem.plain:
            if self._searchable:
                self._arcs.find_twins()
            if self._searchable or (problem.t > _DENSE // 4 and problem.n <= limits.COUNTERS):
                self._try_greedy()
            starts = {"lift": sources.lifts(board)}
            if self._searchable:
                starts |= sources.plain_sources(board, self._arcs.leaders, pool, budget)
        else:
            if not self._arcs_suffice and not problem.conditions.connected:
                self._arcs.find(share=0.2, rounds=1)
            starts = weighted.conditioned_sources(problem, self._arcs.leaders, budget)
        if self._start is not None and self._searchable:
            starts = {"given start": iter([self._search_from(self._start)]), **starts}
        return Tournament(
            board, budget, starts, pool, self._search_from if self._searchable else None
        )

    def _search_from(self, vertices: VertexSet) -> Launch:
        runner = search_runner if self._problem.plain else weighted.weighted_runner
        return partial(runner, self._problem, start=vertices.to_array())

    def _try_greedy(self) -> None:
        budget, problem = self._budget, self._problem
        affordable = budget.stop.remaining() * _GREEDY_UPDATES_PER_SECOND / 2
        if greedy.work(problem) <= (affordable if budget.timed else _UNTIMED_GREEDY):
            found = greedy.greedy_set(problem, budget.stop)
            self._board.offer(greedy.pruned(problem, found, budget.stop), "greedy")

    def tidy(self) -> None:
        """Remove redundant members from the best set, if it is small enough to list."""
        board, problem = self._board, self._problem
        if board.best is None or board.settled or not _prunable(problem, board.best):
            return
        listed = ListSet(problem.n, board.best.to_array())
        board.offer(
            greedy.pruned(problem, listed, self._budget.abort), board.method, **board.details
        )


def _prunable(problem: Problem, vertices: VertexSet) -> bool:
    return (
        problem.plain and problem.n <= _LARGEST_PLAIN and vertices.size * problem.t <= _MOST_PRUNING
    )
