"""Laying Z_n out as a strip in which the tile is narrow."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from circdom.base.cyclic import unwrapped
from circdom.model.problem import Problem

MOST_CELLS = 24
_MOST_ROWS = 8

Cell = tuple[int, int]  # (column, row)


@dataclass(frozen=True)
class Shape:
    """A tile on an endless strip of `rows` rows that wrap round, starting at column 0.

    `links` are the offsets to neighbours that must not be members, none of them backwards.
    """

    rows: int
    cells: tuple[Cell, ...]
    links: tuple[Cell, ...] = ()
    depth: int = 1
    efficient: bool = False

    @property
    def width(self) -> int:
        return max(column for column, _ in self.cells + self.links)

    @property
    def area(self) -> int:
        """How many vertices a state of the transfer graph must remember."""
        return self.width * self.rows

    @property
    def planes(self) -> int:
        """How many bits it remembers for each."""
        return self.depth + bool(self.links)


@dataclass(frozen=True)
class Layout:
    """(column, row) is the vertex column·stride + row·columns."""

    shape: Shape
    columns: int
    stride: int


def narrowest(problem: Problem) -> Layout | None:
    """The layout with the smallest states, if any is within the limit."""
    conditions = problem.conditions
    if not problem.uniform or conditions.connected or problem.t > MOST_CELLS + _MOST_ROWS:
        return None
    layouts = (
        layout
        for layout in _layouts(problem)
        if (layout.shape.area + layout.shape.rows) * layout.shape.planes <= 62
    )
    return min(layouts, key=lambda layout: layout.shape.area + layout.shape.rows, default=None)


def _layouts(problem: Problem) -> Iterator[Layout]:
    n, conditions = problem.n, problem.conditions
    links = problem.links if conditions.independent else ()
    differences = [s - problem.tile[0] for s in problem.tile]
    for rows in range(1, _MOST_ROWS + 1):
        if n % rows:
            continue
        columns, widest = n // rows, MOST_CELLS // rows
        for unit in _candidate_units(columns, differences, widest):
            at = unwrapped(columns, [s * unit % columns for s in problem.tile])
            ahead = [(link, link * unit % columns) for link in links]
            ahead = [(link, column) for link, column in ahead if 2 * column <= columns]
            if max(at) - min(at) > widest or any(column > widest for _, column in ahead):
                continue
            stride, first = pow(unit, -1, columns), min(at)
            cells, near = (
                tuple((c - origin, (s - c * stride) // columns % rows) for s, c in placed)
                for placed, origin in ((zip(problem.tile, at, strict=True), first), (ahead, 0))
            )
            shape = Shape(rows, cells, near, problem.depth, conditions.efficient)
            yield Layout(shape, columns, stride)


def _candidate_units(columns: int, differences: list[int], widest: int) -> Iterator[int]:
    """The units that make one difference short; a narrow layout makes all of them short."""
    difference = min(differences, key=lambda d: math.gcd(d, columns))
    common = math.gcd(difference, columns)
    if common > widest:
        return
    period = columns // common
    inverse = pow(difference // common, -1, period)
    for short in range(1, min(widest // common, period // 2 + 1) + 1):
        for unit in range(short * inverse % period, columns, period):
            if math.gcd(unit, columns) == 1:
                yield unit
