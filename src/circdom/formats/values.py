"""Numbers for each vertex, kind or target, given on the command line or in a file."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from circdom.base.errors import InputError
from circdom.base.text import brief, quoted
from circdom.formats import keys
from circdom.formats.arithmetic import calculated
from circdom.formats.columns import key
from circdom.formats.decoding import TextFile, plain
from circdom.formats.grid import NUMBER, Grid, counts_up, is_value, note, parse
from circdom.formats.hints import Hints

_INLINE = re.compile(r"[-+*^±0-9.,;:eE\s\[\]{}()]*")
_SYNONYMS = {"cost": "costs?|prices?|weights?", "demand": "demands?|needs?|needed|required"}
_TRUTHS = {"true": 1, "false": 0}


@contextmanager
def grid_of(
    argument: str, name: str, hints: Hints, is_data: Callable[[str], bool] = is_value
) -> Iterator[tuple[Grid, str | None]]:
    """The file of that name, or else the argument itself; and the file's name, which errors get."""
    inline = _INLINE.fullmatch(plain(argument)) and argument != "-"
    if inline or not (is_data is is_value or argument == "-" or os.path.exists(argument)):
        yield parse(argument, Hints(header=False), is_data), None
        return
    try:
        text = TextFile(argument).text()
    except InputError as error:
        raise InputError(f"{name} is not a list of numbers, and {error}") from None
    try:
        yield parse(text, hints, is_data), argument
    except InputError as error:
        raise InputError(f"{argument}: {error}") from None


def number(cell: str, name: str) -> Any:
    """A whole number where it is one. One comma before three digits may mark thousands."""
    if cell.isascii() and cell.isdigit() and len(cell) <= 100:
        return int(cell)
    if cell.lower() in _TRUTHS:
        return _TRUTHS[cell.lower()]
    if (
        not NUMBER.fullmatch(cell)
        or len(cell) > 100
        or re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", cell)
    ):
        if len(cell) <= 100 and (value := calculated(cell, name)) is not None:
            return value
        raise InputError(f"{name} must be numbers, not {quoted(cell)}")
    exact = Decimal(cell.replace(",", "."))
    printed = re.fullmatch(
        r"[-+]?[0-9]\.[0-9]{18}e[-+][0-9]+", cell
    )  # NumPy's way to write a float
    if printed or Decimal(repr(float(exact))) == exact:
        return int(exact) if exact == int(exact) and abs(exact) < 2**53 else float(exact)
    return float(exact) if len(exact.as_tuple().digits) == 17 else exact


def named_column(grid: Grid, pattern: str, hints: Hints) -> int | None:
    headings = [key(heading) for heading in grid.header]
    if (wanted := hints.column) is not None and grid.width > 1:
        if key(wanted) in headings:
            return headings.index(key(wanted))
        if wanted.isdecimal() and len(wanted) < 6 and 0 < int(wanted) <= grid.width:
            return int(wanted) - 1
        raise InputError(
            f"it has no column {quoted(wanted)}; its headings are {quoted(grid.header)}"
        )
    found = [i for i, heading in enumerate(headings) if re.fullmatch(pattern, heading)]
    return found[0] if len(found) == 1 else None


def columns_by_vertex(
    grid: Grid, name: str, n: int, labels: Sequence[Any], hints: Hints
) -> list[tuple[str, list[str]]]:
    """Each column of values with its heading, from a row, or a column, for each vertex."""
    if grid.listed:
        words = grid.flat()
        packed = len(words) == 1 and len(words[0]) == n > 2 and set(words[0]) <= {"0", "1"}
        return [("", list(words[0]) if packed else words)]
    if not grid.header and hints.header is None and len(grid.rows) != n and grid.width > 1:
        top = grid.rows[0]
        if (counts_up(top, [0]) and len(grid.rows) == n + 1) or (
            len(grid.rows) == 2 and keys.ranks(top, n, labels)
        ):
            grid = grid.headed()
    if len(grid.rows) != n and grid.rectangular and grid.width - grid.indexed == n > 1:
        grid = _turned(grid)
    if len(grid.rows) != n and not grid.header and not grid.indexed:
        return [("", _in_lines(grid, n, hints))]
    if grid.header and (
        wide := next((row for row in grid.rows if len(row) > len(grid.header)), None)
    ):
        raise InputError(f"the row {quoted(', '.join(wide))} has more cells than the header")
    kept = named_column(grid, _SYNONYMS.get(name, key(name)), hints)
    if grid.width == 1 and grid.header and kept is None and hints.column is None:
        names_each = n > 3 and keys.ranks(grid.column(0), n, labels)
        if names_each or keys.VERTEX_HEADING.fullmatch(key(grid.header[0])):
            raise InputError(
                f"it has a column of vertices, but none for the {name}; or give --column"
            )
    if kept is not None:
        cells = keys.in_vertex_order(grid, n, labels, hints, kept).column(0)
        return [("".join(grid.header[kept : kept + 1]), cells)]
    ordered = keys.in_vertex_order(grid, n, labels, hints)
    return [("".join(ordered.header[i : i + 1]), ordered.column(i)) for i in range(ordered.width)]


def _turned(grid: Grid) -> Grid:
    """A table with a column for each vertex, as one with a row for each."""
    lines = [grid.header, *grid.rows] if grid.header else grid.rows
    turned: list[Any] = list(zip(*lines, strict=False))
    return Grid(turned[grid.indexed :], turned[0] if grid.indexed else (), bool(grid.header))


def _in_lines(grid: Grid, n: int, hints: Hints) -> list[str]:
    """A list that runs over several lines."""
    words = grid.flat()
    if grid.width == 1 and len(words) == n + 1 and words[0] == "0" and hints.header is None:
        raise InputError(
            f"it has {n + 1} values for {n} vertices; "
            "give --header if the first line, 0, is a heading"
        )
    numbered = grid.width > 1 and len(grid.rows) > 2 and counts_up(grid.column(0))
    if numbered and len(words) == n and hints.index is None:
        raise InputError(
            f"its first column may number {len(grid.rows)} rows, or be among the {n} values; "
            "give --index or --no-index"
        )
    return words


def per_vertex(
    argument: str, name: str, n: int, labels: Sequence[Any] = (), hints: Hints | None = None
) -> list[Any]:
    """Numbers in the order of the vertices: a list, or one column of a table."""
    return per_vertex_columns(argument, name, n, labels, hints or Hints(), 1)[0][1]


def per_vertex_columns(
    argument: str, name: str, n: int, labels: Sequence[Any], hints: Hints, most: int
) -> list[tuple[str, list[Any]]]:
    with grid_of(argument, name, hints) as (grid, file):
        columns = columns_by_vertex(grid, name, n, labels, hints)
        if not 1 <= len(columns) <= most:
            found = ", ".join(quoted(heading or i + 1) for i, (heading, _) in enumerate(columns))
            raise InputError(f"the {name} could be in any of the columns {found}; give --column")
        values = [(heading, [number(cell, name) for cell in cells]) for heading, cells in columns]
    if file and values[0][1]:
        every = [x for _, column in values for x in column]
        where = "".join(
            f", under {quoted(heading)}" for heading, _ in values if heading and len(values) == 1
        )
        span = f"from {brief(min(every))} to {brief(max(every))}"
        note(f"{file}: {len(every)} values for the {name}, {span}{where}")
    return values
