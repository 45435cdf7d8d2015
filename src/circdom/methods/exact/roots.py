"""Splitting a search by the difference between two members, which fixes the rotation."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from circdom.model.problem import Problem
from circdom.model.symmetry import mirror, multipliers

Part = tuple[int, list[int], list[int], float]  # as in cpp/methods/exact/parts.hpp

_SPARSE_TILE = 16  # larger tiles have too many overlapping differences to branch on


class Rules(NamedTuple):
    """Which symmetries to use. Tests switch them off one by one."""

    translations: bool = True
    reflection: bool = True
    multipliers: bool = True


class Split(NamedTuple):
    """Part i holds 0 and one difference, and bans groups 0 to i between all pairs of members."""

    groups: list[list[int]]
    parts: list[Part]


class Roots:
    """For one kind of piece and no repeats, where a single piece is not enough."""

    def __init__(self, problem: Problem, rules: Rules) -> None:
        self._problem, self._rules = problem, rules
        self._apart = list(problem.links) if problem.conditions.independent else []
        symmetric = problem.single and mirror(problem.n, problem.tile) is not None
        self.reflect = rules.reflection and symmetric

    def split(self, size: int) -> Split:
        """Every solution of this size, if none is smaller, has an image in one of the parts."""
        problem = self._problem
        if problem.conditions.connected:
            return self._adjacent
        overlapping = problem.single and size * problem.t > problem.n and problem.t <= _SPARSE_TILE
        return self._overlapping if overlapping else self._covering

    @cached_property
    def _covering(self) -> Split:
        """Some other member serves a chosen vertex that 0 leaves short."""
        n, pieces = self._problem.n, self._problem.pieces
        for tile, demand in zip(pieces.tiles[0], pieces.depths, strict=True):
            weights = dict(tile.items())
            for vertex in (v for v in range(n) if weights.get(v, 0) < demand):
                return self._in_turn([(vertex - s) % n for s in tile.offsets if s != vertex])
        raise AssertionError("a bug in circdom: one piece is enough")

    @cached_property
    def _overlapping(self) -> Split:
        """Two members overlap. Larger overlaps come first."""
        n, tile = self._problem.n, self._problem.tile
        overlaps = Counter((a - b) % n for a in tile for b in tile if a != b)
        return self._in_turn([difference for difference, _ in overlaps.most_common()])

    @cached_property
    def _adjacent(self) -> Split:
        """Two members are adjacent. Larger overlaps come first."""
        n, tile = self._problem.n, set(self._problem.tile)
        links = sorted(self._problem.links, key=lambda d: -sum((s + d) % n in tile for s in tile))
        return self._in_turn(links)

    def _in_turn(self, differences: list[int]) -> Split:
        """Each difference that is not an image of an earlier one, after banning those images."""
        problem, rules, n = self._problem, self._rules, self._problem.n
        units = multipliers(problem) if rules.multipliers and problem.single else [1]
        groups, firsts, banned = [self._apart], [], set(self._apart)
        for difference in differences:
            if difference not in banned:
                images = {sign * unit * difference % n for unit in units for sign in (1, -1)}
                firsts.append(difference)
                groups.append(sorted(images - banned) if rules.translations else [])
                banned.update(groups[-1])
        count = len(firsts)  # later parts are smaller, since they ban more
        shares = [2 * (count - i) / (count * (count + 1)) for i in range(count)]
        return Split(groups, [(i, [0, d], [], shares[i]) for i, d in enumerate(firsts)])
