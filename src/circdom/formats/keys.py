"""Finding the column that says which vertex each row is for, and putting the rows in order."""

import re
from collections.abc import Sequence
from typing import Any

from circdom.base.errors import InputError
from circdom.base.text import quoted
from circdom.formats.columns import key
from circdom.formats.grid import NUMBER, Grid, is_value
from circdom.formats.hints import Hints

VERTEX_HEADING = re.compile(
    r"(vertex|vertices|v|nodes?|index|idx|id|members?|positions?)(id|number|no)?"
)
_TIME_HEADING = re.compile(r"step|time(step)?|hour|t|day|slot|period|minute")


def number_of(cell: str) -> int | None:
    """The whole number in a cell, however a float was printed."""
    if cell.isascii() and cell.isdigit() and len(cell) < 19:
        return int(cell)
    value = float(cell.replace(",", ".")) if NUMBER.fullmatch(cell) else 0.5
    return int(value) if value.is_integer() and abs(value) < 2**53 else None


def ranks(cells: Sequence[str], n: int, labels: Sequence[Any]) -> list[int] | None:
    """The vertex of each cell, if they name every vertex once, or number the rows from 0 or 1."""
    if len(cells) != n:
        return None
    position = {str(label): v for v, label in enumerate(labels)}
    numbers = list(map(number_of, cells))
    named = [
        position.get(cell, position.get(str(x), -1)) for cell, x in zip(cells, numbers, strict=True)
    ]
    counted = [[-1 if x is None else x - first for x in numbers] for first in (0, 1)]
    return next((found for found in (named, *counted) if sorted(found) == list(range(n))), None)


def in_vertex_order(
    grid: Grid, n: int, labels: Sequence[Any], hints: Hints, kept: int | None = None
) -> Grid:
    """The rows in the order of their vertices, without the columns that only name them.

    Given the column of values to be `kept`, only that one is left.
    """
    headings = [key(heading) for heading in grid.header] + [""] * (grid.width - len(grid.header))
    keyed_last = VERTEX_HEADING.fullmatch(headings[-1]) or _TIME_HEADING.fullmatch(headings[-1])
    last = grid.width - 1 - bool(keyed_last and grid.width > 1)
    orders: dict[int, list[int]] = {}
    naming = []
    for i in range(grid.width if hints.index is not False else 0):
        if i == (last if kept is None else kept):
            continue
        cells, heading = grid.column(i), headings[i]
        declared = (i == 0 and grid.indexed) or heading.startswith("unnamed")
        named = bool(VERTEX_HEADING.fullmatch(heading) or _TIME_HEADING.fullmatch(heading))
        leading = i <= grid.indexed or (i == grid.width - 1 == grid.indexed + 1)
        if (named or leading) and (found := ranks(cells, n, labels)) is not None:
            orders[i] = found
        elif VERTEX_HEADING.fullmatch(heading) and None not in map(number_of, cells):
            orders[i] = _sorted_numbers(cells)
        elif leading and not declared and len(grid.rows) == n and _nearly_vertices(cells, n):
            raise InputError(
                f"its column {quoted(heading or i + 1)} misses some vertices, and repeats others"
            )
        elif not (declared or named or (leading and _are_names(cells, bool(grid.header)))):
            continue
        naming.append(i)
    order = _agreed(orders, headings)
    rows = (
        grid.rows
        if order is None
        else [row for _, row in sorted(zip(order, grid.rows, strict=True))]
    )
    ordered = Grid(rows, grid.header)
    if kept is not None:
        return Grid([[cell] for cell in ordered.column(kept)])
    for i in reversed(naming):
        ordered = ordered.without(i)
    return ordered


def _are_names(cells: list[str], headed: bool) -> bool:
    """Words, dates or clock times; or, under a heading, numbers that rise from row to row."""
    if not any(map(NUMBER.fullmatch, cells)):
        return headed or not any(map(is_value, cells)) or all(":" in cell for cell in cells)
    numbers = [x for cell in cells if (x := number_of(cell)) is not None]
    return headed and len(numbers) == len(cells) > 2 and numbers == sorted(set(numbers))


def _nearly_vertices(cells: list[str], n: int) -> bool:
    numbers = {x for cell in cells if (x := number_of(cell)) is not None and 0 <= x <= n}
    return max(2, 0.6 * n) < len(numbers) <= n


def _sorted_numbers(cells: list[str]) -> list[int]:
    numbers, seen = [number_of(cell) or 0 for cell in cells], set[int]()
    for number, cell in zip(numbers, cells, strict=True):
        if number in seen:
            raise InputError(f"it has two rows for the vertex {quoted(cell)}")
        seen.add(number)
    return numbers


def _agreed(orders: dict[int, list[int]], headings: list[str]) -> list[int] | None:
    """A column with a name outranks a bare index, which may date from before any sorting."""
    for wanted in VERTEX_HEADING, re.compile("(?!unnamed).+"), re.compile(".*"):
        chosen = {i: order for i, order in orders.items() if wanted.fullmatch(headings[i])}
        if len(set(map(tuple, chosen.values()))) > 1:
            names = " and ".join(quoted(headings[i]) for i in chosen)
            raise InputError(f"the columns {names} put the rows in different orders; keep one")
        if chosen:
            return next(iter(chosen.values()))
    return None
