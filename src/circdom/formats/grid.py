"""The shape of a file: its header, its index column, its rows and their nesting.

Every reader of sets, profiles, values and edges starts here, and must then account for each cell.
"""

import csv
import logging
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from circdom.base.errors import InputError
from circdom.formats.decoding import REMARK, plain
from circdom.formats.hints import Hints
from circdom.formats.nesting import as_text, is_nested, nested

Cells = Sequence[str]

note = logging.getLogger("circdom").info  # says how a file was taken; the command shows it

NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")
MISSING = re.compile(r"nan|na|n/a|none|null|<na>|", re.IGNORECASE)
_VALUE = re.compile(
    r"[-+±.'$€£]*[0-9].*|#.*|-?inf|true|false|nan|na|n/a|none|null|<na>", re.IGNORECASE
)
_RULE = re.compile(r"""[\s,;|"]*|[-=+|:\s]{3,}|c(\s.*)?""")
_FOOTER = re.compile(r"(Name: .*, )?(Length: \d+, )?dtype: \w+|\[\d+ rows x \d+ columns\]")
_TRAILING = re.compile(r"""(?<=[^,;\t])\s+(#\s.*|\{.*\})$""")  # a remark, or NetworkX's edge data
_SAMPLE = 50  # rows that show the shape


@dataclass(frozen=True)
class Grid:
    """`indexed` says that the first column is known to name the rows.

    A `listed` grid is one row that is plainly a list, however it was broken into lines.
    """

    rows: list[Cells]
    header: Cells = ()
    indexed: bool = False
    listed: bool = False

    @property
    def width(self) -> int:
        return max(map(len, [self.header, *self.rows]))

    @property
    def rectangular(self) -> bool:
        return len(set(map(len, self.rows))) <= 1

    def column(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows]

    def flat(self) -> list[str]:
        return [cell for row in self.rows for cell in row]

    def without(self, index: int) -> "Grid":
        rows = [(*row[:index], *row[index + 1 :]) for row in self.rows]
        return Grid(list(rows), (*self.header[:index], *self.header[index + 1 :]))

    def headed(self) -> "Grid":
        """With its first row as the header."""
        return replace(self, rows=self.rows[1:], header=self.rows[0], listed=False)


def is_value(cell: str) -> bool:
    """Whether a cell is meant as a number, however badly, and not as a heading."""
    return bool(_VALUE.fullmatch(cell))


def counts_up(cells: Cells, firsts: Iterable[int] = (0, 1)) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..., as tools number rows and columns."""
    return bool(cells) and any(
        all(
            NUMBER.fullmatch(c) and float(c.replace(",", ".")) == first + i
            for i, c in enumerate(cells)
        )
        for first in firsts
    )


def is_index_header(cells: Cells) -> bool:
    """pandas and R leave the heading of their index empty."""
    return len(cells) > 1 and not cells[0] and all(cells[1:])


def parse(text: str, hints: Hints, is_data: Callable[[str], bool] = is_value) -> Grid:
    lines, remark = _content(text, is_data)
    footed = bool(lines) and bool(_FOOTER.fullmatch(lines[-1].strip()))
    del lines[len(lines) - footed :]
    start = next((i for i, line in enumerate(lines[:3]) if is_nested(line)), None)
    if start is not None and not any(re.search("[0-9]", line) for line in lines[:start]):
        grid = _of_brackets("\n".join(lines[start:]))
    else:
        grid = _of_lines(lines, remark, hints, is_data)
    if hints.index is not None:
        return replace(grid, indexed=hints.index and not grid.listed)
    return replace(grid, indexed=True) if footed else grid


def _content(text: str, is_data: Callable[[str], bool]) -> tuple[list[str], str]:
    """The lines that hold cells, and the comment just above them: NumPy's place for a header."""
    lines, remark = list[str](), ""
    for line in plain(text).splitlines():
        if line[:1].isdigit():
            lines.append(line)
        elif REMARK.match(line) and not (
            is_data is not is_value and is_data(re.split("[,;\t]", line)[0])
        ):
            remark = remark if lines else line.lstrip(' "#%/').rstrip('"')
        elif not _RULE.fullmatch(line) or (line[:1] == "c" and is_data("c")):
            lines.append(line)
    return lines, remark


def _of_brackets(text: str) -> Grid:
    nest, mapping = nested(re.sub(r"(?m)\s#\s.*", "", text))
    if all(isinstance(item, str) for item in nest):
        return Grid([nest], listed=True)
    if not all(isinstance(item, list) for item in nest):
        raise InputError("it mixes single values and lists")
    return Grid([list(map(as_text, row)) for row in nest], indexed=mapping)


def _of_lines(lines: list[str], remark: str, hints: Hints, is_data: Callable[[str], bool]) -> Grid:
    lines = [_TRAILING.sub("", line) if "{" in line or "#" in line else line for line in lines]
    bare = [re.sub(r'"[^"]*"', "0", line).strip(" ") for line in lines[-_SAMPLE:]]
    separator = next((s for s in "\t;|," if 2 * sum(s in line for line in bare) >= len(bare)), " ")
    if separator == "," and _has_decimal_commas(lines):
        separator = ";"
    rows = _trimmed(_split(lines, separator))
    if not rows:
        return Grid([[]], listed=True)
    first = _first_data_row(rows, is_data) if hints.header is not False else 0
    first = first or int(bool(hints.header))
    header, rows = rows[first - 1] if first else (), rows[first:]
    width = max(map(len, rows), default=0)
    if (first and len(header) == 1 < width and separator != " ") or (
        first and separator == " " and len(header) not in (width, width - 1)
    ):  # only a title
        header = ()
    if (
        not first
        and hints.header is None
        and len(named := _split([remark], separator)[0]) == width > 1
    ):
        header = named if len(rows) > 1 and not any(map(is_value, named)) else ()
    if header and len(header) == width - 1 and all(len(row) == width for row in rows):
        header = ("", *header)  # as R writes tables, and pandas prints them
    wrapped = (
        separator == ","
        and len(lines) > 1
        and lines[0].rstrip().endswith(",")
        and not lines[-1].rstrip().endswith(",")
    )
    if not header and (len(rows) == 1 or (wrapped and len(rows[0]) >= len(rows[-1]))):
        words = [word for row in rows for cell in row for word in _words(cell, separator)]
        return Grid([words], listed=True)
    return Grid(rows, header, bool(header) and _is_unnamed(header[0]) and width > 1)


def _words(cell: str, separator: str) -> list[str]:
    """A list may mix its separators, but a comma beside a stronger one is a decimal comma."""
    return (
        (cell.split() or [""])
        if separator != "," and NUMBER.fullmatch(cell)
        else re.split(r"[\s,;]+", cell.strip("[](){} "))
    )


def _has_decimal_commas(lines: list[str]) -> bool:
    """One heading over cells such as 1,5, only some of which have a comma or are quoted."""
    heading = re.fullmatch(r'"?[^\W\d][^,]*', lines[0])
    cells = lines[1:_SAMPLE]
    return (
        bool(heading)
        and all(NUMBER.fullmatch(c.strip()) for c in cells)
        and not counts_up([c.partition(",")[0] for c in cells])
    )


def _split(lines: list[str], separator: str) -> list[Cells]:
    csv.field_size_limit(2**31 - 1)
    if separator == " ":
        lines = [
            re.sub(r"\s*(<->|->|--(?![0-9]))\s*|(?<=\w)--|\t", " ", line).strip() for line in lines
        ]
    elif separator == "|":
        lines = [line.strip().strip("|") for line in lines]
    known: dict[str, str] = {}  # one string for equal cells, since an edge list repeats them all
    try:
        rows = csv.reader(
            (line + "\n" for line in lines), delimiter=separator, skipinitialspace=True
        )
        return [
            tuple(known.setdefault(cell, cell.strip().strip("'")) for cell in row) for row in rows
        ]
    except csv.Error as error:
        raise InputError(f"its quotes do not match: {error}") from None


def _trimmed(rows: list[Cells]) -> list[Cells]:
    """Without the empty cells round a table."""
    margin = min((next((i for i, c in enumerate(row) if c), len(row)) for row in rows), default=0)
    for i, row in enumerate(rows):
        end = len(row)
        while end and not row[end - 1]:
            end -= 1
        rows[i] = row[margin:end]
    return [row for row in rows if row]


def _is_unnamed(heading: str) -> bool:
    return not heading or heading.startswith("Unnamed:")


def _first_data_row(rows: list[Cells], is_data: Callable[[str], bool]) -> int:
    """Titles and headings have words where the rows below have data."""
    widest = max(rows[-_SAMPLE:], key=lambda row: sum(map(is_data, row)))
    filled = [i for i, cell in enumerate(widest) if is_data(cell)]
    if not filled:  # there is no data at all, which the reader will say of the first cell
        return int(len(rows) > 1)
    for first, row in enumerate(rows[:_SAMPLE]):
        if any(map(is_data, row)):
            # pandas numbers the columns that have no names, beside one that may have.
            partly = any(not is_data(row[i]) for i in filled if i < len(row))
            numbered = [cell for cell in row if is_data(cell)]
            heading = (
                counts_up(numbered, [0])
                or (not row[0] and not first)
                or not is_data(row[filled[-1] :][0] if row[filled[-1] :] else "0")
            )
            return first + bool(
                partly
                and heading
                and len(row) == len(widest)
                and (not first or len(rows[first - 1]) < len(row))
            )
    return 0
