"""Proofs by branch and bound, and the symmetries that shorten them."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from circdom.base import limits
from circdom.base.budget import Abandoned, Budget
from circdom.base.native import core
from circdom.methods.method import UNLIMITED, Effort, Method, Prospect
from circdom.model.problem import Problem
from circdom.model.symmetry import mirror, multipliers
from circdom.sets import ListSet

LARGEST_N = 4096  # the widest bit set that the kernel is compiled for
_PROSPECTS = (64, Prospect.INSTANT), (128, Prospect.QUICK), (256, Prospect.LIKELY)  # up to each n
_SHALLOW = 8  # members; so small a set may be proved at any n
_SPARSE_TILE = 16  # larger tiles have too many overlapping differences to branch on


class Rules(NamedTuple):
    """Which symmetries to use. Tests switch them off one by one."""

    translations: bool = True
    reflection: bool = True
    multipliers: bool = True


class BranchAndBound(Method):
    name = "branch and bound"
    rules = Rules()

    @property
    def refusal(self) -> str | None:
        return limits.refusal(self.problem.n, LARGEST_N, "n for branch and bound")

    @property
    def prospect(self) -> Prospect:
        return next((hope for n, hope in _PROSPECTS if self.problem.n <= n), Prospect.OPEN)

    @property
    def shallow(self) -> bool:
        return not self.board.improves(_SHALLOW + 1)

    def run(self, effort: Effort) -> None:
        """Refute one size after another, from the bound up, until one is possible."""
        board, budget, problem = self.board, self.budget, self.problem
        work = effort.work(budget)
        # A limit on work is repeatable only on a single thread.
        threads = budget.threads if work == UNLIMITED or budget.timed else 1
        reflect = self.rules.reflection and mirror(problem.n, problem.tile) is not None
        if problem.t == problem.n:
            board.offer(ListSet(problem.n, [0]), "exact", stage="branch and bound")
        board.prove(1 if problem.t == problem.n else 2, "counting")
        while not board.settled and work > 0 and not budget.spent:
            size = board.bound
            roots = self._covering_roots if size * problem.t == problem.n else self._roots
            finished, members, spent = core.find_cover(
                problem.n,
                problem.tile_array,
                size,
                roots,
                reflect=reflect,
                work=work,
                threads=threads,
                stop=budget.stop,
            )
            if not finished:
                return
            if members:
                board.offer(ListSet(problem.n, sorted(members)), "exact", stage="branch and bound")
            else:
                board.prove(size + 1, "branch and bound")
            work -= spent // threads

    @cached_property
    def _covering_roots(self) -> list[tuple[int, list[int]]]:
        """Some member covers a chosen vertex that 0 does not."""
        n, tile = self.problem.n, self.problem.tile
        outside = min(set(range(n)).difference(tile))
        return self._in_turn([(outside - s) % n for s in tile])

    @cached_property
    def _roots(self) -> list[tuple[int, list[int]]]:
        """In a cover that is not a tiling, two members overlap. Larger overlaps come first."""
        n, tile = self.problem.n, self.problem.tile
        if len(tile) > _SPARSE_TILE:
            return self._covering_roots
        overlaps = Counter((a - b) % n for a in tile for b in tile if a != b)
        return self._in_turn([difference for difference, _ in overlaps.most_common()])

    def _in_turn(self, differences: list[int]) -> list[tuple[int, list[int]]]:
        """Each difference that is not an image of an earlier one, with the images to ban."""
        n, rules = self.problem.n, self.rules
        if not rules.translations:
            return [(difference, []) for difference in differences]
        units = multipliers(self.problem) if rules.multipliers else [1]
        roots, banned = [], set[int]()
        for difference in differences:
            if difference not in banned:
                roots.append((difference, sorted(banned)))
                banned.update(sign * unit * difference % n for unit in units for sign in (1, -1))
        return roots


def count_sets(problem: Problem, size: int, budget: Budget) -> int:
    """How many sets have the least size. Each contains 0 in `size` of its n translations."""
    with_zero = core.count_covers(problem.n, problem.tile_array, size, budget.threads, budget.stop)
    if with_zero is None:
        raise Abandoned
    return with_zero * problem.n // size


def list_sets(problem: Problem, size: int, budget: Budget) -> Iterator[tuple[int, ...]]:
    """Every set of the least size: each is a set with 0, moved without wrapping round."""
    n, done, batch = problem.n, 0, 1
    while True:
        flat = core.list_covers(n, problem.tile_array, size, done, batch, budget.stop)
        if flat is None:
            raise Abandoned
        for start in range(0, len(flat), size):
            members = sorted(flat[start : start + size])
            for shift in range(n - members[-1]):
                yield tuple(member + shift for member in members)
        if len(flat) < batch * size:
            return
        done, batch = done + batch, min(4 * batch, 2**22 // size)
