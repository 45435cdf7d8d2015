"""The cheapest constructions, for when time runs out before a method has got as far as those."""

import math
from dataclasses import replace

import numpy as np

from circdom.check.supply import supplies
from circdom.methods.construct import greedy, growth
from circdom.methods.construct.arcs import ArcSearch
from circdom.methods.construct.circle import Circle
from circdom.methods.method import EVERYTHING, Effort, Method
from circdom.model.conditions import Conditions
from circdom.model.problem import Problem
from circdom.sets import ArcSet, Group, PieceSet, VertexSet
from circdom.sets.pieces import counted

_ARC_SECONDS, _GREEDY_SECONDS = 0.1, 0.3
_MOST_TURNS, _MOST_DODGED = 256, 64  # translates to try, for so many vertices that must be kept to


class Fallback(Method):
    """An arc and a greedy solution, each in a moment of its own, unless they have had a turn."""

    name = "fallback"
    honours = EVERYTHING

    def run(self, effort: Effort) -> None:
        board, problem = self.board, self.problem
        affordable = not growth.refusal(problem, "") and greedy.seconds(problem) < _GREEDY_SECONDS
        if affordable and "greedy" not in board.tried:
            moment = self.budget.extension(_GREEDY_SECONDS)
            if problem.plain:
                greedy.offer_pruned(board, moment.stop)
            else:
                growth.grow_greedily(board, moment)
        if not board.settled and ("arc" not in board.tried or board.best is None):
            self.offer_arc()

    def offer_arc(self) -> None:
        problem, conditions = self.problem, self.problem.conditions
        if problem.at_most is not None:
            self._offer_short_arc(problem.at_most)
        elif conditions.connected:
            self._offer_path()
        elif problem.uniform:
            self._glance(None)
        elif not conditions.efficient and (search := self._glance(self._deepened())).leaders:
            self._offer_adapted(search.solution(search.leaders[0]))

    def _offer_short_arc(self, size: int) -> None:
        n, kinds = self.problem.n, self.problem.pieces.kinds
        search = self._glance(self.problem.evened())
        length, multiplier, _ = search.leaders[0]
        fold = math.gcd(multiplier, n)
        arc = ArcSet(n, multiplier, [(0, min(length, size // fold * fold))])
        first = Group((1, *[0] * (kinds - 1)), arc)
        self.board.offer(PieceSet(n, kinds, [first]).plainest(), "arc", stage="scan")

    def _glance(self, relaxed: Problem | None) -> ArcSearch:
        moment = self.budget.extension(_ARC_SECONDS)
        search = ArcSearch(self.board, moment, relaxed)
        search.glance()
        return search

    def _deepened(self) -> Problem:
        """The uniform problem that asks everywhere for the most that is asked anywhere."""
        problem, asked = self.problem, self.problem.conditions
        kept = Conditions(independent=asked.independent, repeats=asked.repeats)
        pieces = replace(problem.pieces, demands=problem.pieces.depths)
        if not problem.depth:
            return problem.modulo(problem.n)
        return Problem(problem.n, problem.tile, problem.steps, kept, stated=pieces)

    def _offer_path(self) -> None:
        """Multiples of one step are connected, and enough of them dominate."""
        problem, conditions = self.problem, self.problem.conditions
        if set(problem.features) - {"connected", "demand", "cost", "forbid", "require"}:
            return
        circle = Circle(self._deepened())
        units = [link for link in problem.links[:_MOST_DODGED] if math.gcd(link, problem.n) == 1]
        for arc in circle.best_of([pow(link, -1, problem.n) for link in units])[:1]:
            if (turned := self._turned(arc.as_set(problem.n))) is not None:
                self.board.offer(turned, "arc", stage="path")
                return
        if not conditions.forbid and math.gcd(problem.n, *problem.steps) == 1:
            self.board.offer(ArcSet(problem.n, 1, [(0, problem.n)]), "arc", stage="path")

    def _turned(self, arcs: ArcSet) -> ArcSet | None:
        """A translate with every required vertex and no forbidden one."""
        n, conditions = arcs.n, self.problem.conditions
        if len(conditions.forbid) + len(conditions.require) > _MOST_DODGED:
            return None
        starts = [v * arcs.multiplier for v in conditions.require] or [0]
        starts += [turn * self.budget.seed("turns") for turn in range(_MOST_TURNS)]
        for start in starts:
            turned = ArcSet.covering(n, arcs.multiplier, ((start + a, b - a) for a, b in arcs.arcs))
            holds_required = all(v in turned for v in conditions.require)
            if holds_required and not any(v in turned for v in conditions.forbid):
                return turned
        return None

    def _offer_adapted(self, vertices: VertexSet) -> None:
        if isinstance(vertices, ArcSet) and (turned := self._turned(vertices)) is not None:
            self.board.offer(turned, "arc", stage="scan")
        elif not self.problem.conditions.independent:
            self.board.offer(_patched(self.problem, vertices), "arc", stage="patched")


def _patched(problem: Problem, vertices: VertexSet) -> VertexSet:
    """The solution without its forbidden vertices, and with whatever that leaves short made up."""
    n, conditions = problem.n, problem.conditions
    counts = PieceSet.of(vertices).counts.copy()
    required = list(conditions.require)
    counts[0, required] = np.maximum(1, counts[0, required])
    removed = counts * ~problem.allowed
    if removed.any():
        counts -= removed
        placed = PieceSet.of(counted(n, counts.ravel()))
        for target, supply in enumerate(supplies(problem, placed)):
            lacking = problem.demands[target * n : (target + 1) * n] - supply
            short = np.flatnonzero(lacking > 0)
            lacking = lacking[short]
            for kind, _, offset, weight in problem.terms[:, problem.terms[1] == target].T.tolist():
                at = short - offset  # negative indices wrap
                room = (problem.most - counts[kind, at]) * problem.allowed[at]
                counts[kind, at] += np.minimum(room, -(-lacking // weight))
                lacking -= (counts[kind, at] - placed.counts[kind, at]) * weight
                short, lacking = short[lacking > 0], lacking[lacking > 0]
                if not len(short):
                    break
    return counted(n, counts.ravel())
