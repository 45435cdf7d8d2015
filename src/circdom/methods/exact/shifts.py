"""Exact staffing with one shift of consecutive hours."""

from fractions import Fraction

import numpy as np

from circdom.base import limits
from circdom.base.cyclic import unwrapped
from circdom.base.native import core
from circdom.methods.bounds.prices import prove_at
from circdom.methods.bounds.sums import Sums
from circdom.methods.method import Effort, Method, Prospect
from circdom.sets.pieces import counted

_LARGEST_N = 2**17  # at worst it takes n sweeps of the ring


class Shifts(Method):
    """Tries the bound as the total. Each failure gives prices that raise the bound."""

    name = "consecutive shifts"
    honours = frozenset({"demand", "repeats", "forbid", "require"})

    @property
    def refusal(self) -> str | None:
        problem = self.problem
        if problem.uniform or problem.priced:
            return "it is for demands that differ, and no costs"
        if message := limits.refusal(problem.n, _LARGEST_N, "n for consecutive shifts"):
            return message
        hours = unwrapped(problem.n, problem.tile)
        return None if max(hours) - min(hours) < problem.t else "the shift has a break"

    @property
    def prospect(self) -> Prospect:
        return Prospect.INSTANT

    def run(self, effort: Effort) -> None:
        board, problem, n = self.board, self.problem, self.problem.n
        first = min(unwrapped(n, problem.tile))
        demands, least = np.roll(problem.demands, -first), np.zeros(n, np.int64)
        least[list(problem.conditions.require)] = 1
        most, sums, stop = problem.allowed * problem.most, Sums(problem), self.budget.overtime
        while found := core.staff(problem.t, demands, least, most, total := board.bound, stop):
            starts, hours, laps = found
            if starts:
                board.offer(counted(n, np.array(starts)), "exact", stage=self.name)
                return
            prices = np.roll(np.bincount(np.array(hours, np.int64), minlength=n), first)
            prove_at(board, sums, prices[None], Fraction(1, max(1, laps)))
            if board.bound <= total:
                raise AssertionError("a bug in circdom: a roster failed, but gave no bound")
