"""Proofs by branch and bound, and the symmetries that shorten them."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from circdom.methods.board import Board
from circdom.base.budget import Abandoned, Budget
from circdom.base.native import core
from circdom.model.problem import Problem
from circdom.sets import ListSet
from circdom.model.symmetry import mirror, multipliers

LARGEST_N = 4096
UNLIMITED = 2**62
_SPARSE_TILE = 16


class Rules(NamedTuple):
    """Which symmetries to use. Tests switch them off one by one."""

    translations: bool = True
    reflection: bool = True
    multipliers: bool = True


def fits(problem: Problem) -> bool:
    return problem.plain and problem.n <= LARGEST_N


class BranchAndBound:
    def __init__(self, problem: Problem, rules: Rules | None = None) -> None:
        self._problem, self._rules = problem, rules or Rules()

    def prove(self, board: Board, budget: Budget, work: int = UNLIMITED) -> None:
        """Refute one size after another, from the bound up, until one is possible.

        `work` is roughly in nanoseconds. A limit on it is repeatable only on a single thread.
        """
        problem = self._problem
        threads = budget.threads if work == UNLIMITED or budget.timed else 1
        reflect = self._rules.reflection and mirror(problem.n, problem.tile) is not None
        if problem.t == problem.n:
            board.offer(ListSet(problem.n, [0]), "exact", stage="branch and bound")
        board.prove(1 if problem.t == problem.n else 2, "counting")
        while not board.settled and work > 0 and not budget.spent:
            size = board.bound
            roots = self._covering_roots if size * problem.t == problem.n else self._roots
            finished, members, spent = core.find_cover(
                problem.n, problem.tile_array, size, roots, reflect, work, threads, budget.stop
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
        n, tile = self._problem.n, self._problem.tile
        outside = min(set(range(n)).difference(tile))
        return self._in_turn([(outside - s) % n for s in tile])

    @cached_property
    def _roots(self) -> list[tuple[int, list[int]]]:
        """In a cover that is not a tiling, two members overlap. Larger overlaps come first."""
        n, tile = self._problem.n, self._problem.tile
        if len(tile) > _SPARSE_TILE:
            return self._covering_roots
        overlaps = Counter((a - b) % n for a in tile for b in tile if a != b)
        return self._in_turn([difference for difference, _ in overlaps.most_common()])

    def _in_turn(self, differences: list[int]) -> list[tuple[int, list[int]]]:
        """Each difference that is not an image of an earlier one, with the images to ban."""
        n, rules = self._problem.n, self._rules
        if not rules.translations:
            return [(difference, []) for difference in differences]
        units = multipliers(self._problem) if rules.multipliers else [1]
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
