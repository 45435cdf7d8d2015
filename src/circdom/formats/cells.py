"""Splitting the lines of a table into cells."""

import csv
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from circdom.base.errors import InputError
from circdom.formats.decoding import REMARK, plain
from circdom.formats.nesting import as_text, nested
from circdom.formats.signature import FAMILY, SIGNATURE

SEPARATORS = "\t;,| "
_LINES_PER_RECORD = 20
_EMPTY = re.compile(r"""[\s,;|"]*|[-=+|:\s]{3,}""")
_BRACKETED = re.compile(r"\s*[{\[(] *[0-9][-0-9,\s{}\[\]()]*[}\])][,;]?\s*")
_LIST = re.compile(r"\{[-±0-9,; ]*\}|\[[-±0-9,; ]*\]|\([-±0-9,; ]*\)|\brandom:[0-9]+,[0-9]+")
# Characters for private use stand in for separators inside brackets while a line is split.
_HIDE = {ord(separator): 0xF0000 + i for i, separator in enumerate(SEPARATORS)}
_SHOW = {hidden: code for code, hidden in _HIDE.items()}


class Record(NamedTuple):
    line: int
    text: str
    cells: list[str]
    written: list[str]  # the same cells, with their characters as they were


def records(
    lines: Iterable[tuple[int, str]],
    separator: str,
    is_row: Callable[[list[str]], bool] | None = None,
) -> Iterator[Record]:
    """Every record but comments and empty rows. A quoted cell may run over several lines.

    A line that starts like a comment is a record after all if its cells pass `is_row`.
    """
    source, waiting = iter(lines), deque[tuple[int, str]]()
    csv.field_size_limit(2**31 - 1)
    while (entry := waiting.popleft() if waiting else next(source, None)) is not None:
        number, text = entry[0], plain(entry[1])
        if _EMPTY.fullmatch(text):
            continue
        cells = _split(_unwrapped(text, separator), separator, strict=True)
        if REMARK.match(text) and not (is_row and cells and is_row(cells)):
            continue
        if cells is None and text.count('"') % 2:
            waiting.extend(islice(source, _LINES_PER_RECORD - len(waiting)))
            joined = text
            for used, (_, more) in enumerate(waiting, 1):
                joined += " " + plain(more)
                if '"' in more and (cells := _split(joined, separator, strict=True)) is not None:
                    text, waiting = joined, deque(islice(waiting, used, None))
                    break
        cells = cells or _split(text, separator, strict=False) or [text]
        written = cells if entry[1].isascii() else _split(entry[1], separator, strict=True) or []
        yield Record(number, text.strip(), cells, written if len(written) == len(cells) else cells)


def _unwrapped(text: str, separator: str) -> str:
    """A row in brackets, such as {20, {1, 3}}, as its cells."""
    if not _BRACKETED.fullmatch(text):
        return text
    try:
        return separator.join(map(as_text, nested(text.strip().rstrip(",;"))[0]))
    except InputError:
        return text


def _split(text: str, separator: str, strict: bool) -> list[str] | None:
    hidden = text
    for bracketed in SIGNATURE, _LIST:
        hidden = bracketed.sub(lambda match: match[0].translate(_HIDE), hidden)
    if separator == " ":
        hidden = hidden.strip().replace("\t", " ")
    try:
        cells = next(
            csv.reader([hidden], delimiter=separator, skipinitialspace=True, strict=strict), []
        )
    except csv.Error:
        return None
    cells = [cell.translate(_SHOW).strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_graph(cell: str) -> bool:
    """Whether a cell holds a signature or a family, however badly written."""
    cell = cell.strip("$'“” ")
    found = SIGNATURE.match(cell)
    return bool(FAMILY.fullmatch(cell) or (found and re.match(r"[^0-9,;]*[0-9]", found[0])))
