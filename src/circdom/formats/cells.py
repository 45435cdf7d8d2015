"""Splitting the lines of a table into cells."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from circdom.formats.decoding import REMARK, plain
from circdom.formats.signature import FAMILY, SIGNATURE

SEPARATORS = "\t;,| "
_LINES_PER_RECORD = 20
_EMPTY = re.compile(r"""[\s,;|"]*|[-=+|:\s]{3,}""")
_LIST = re.compile(r"\{[-±0-9,; ]*\}|\[[-±0-9,; ]*\]|\([-±0-9,; ]*\)|\brandom:[0-9]+,[0-9]+")
# Characters for private use stand in for separators inside brackets while a line is split.
_HIDE = {ord(separator): 0xF0000 + i for i, separator in enumerate(SEPARATORS)}
_SHOW = {hidden: code for code, hidden in _HIDE.items()}


class Record(NamedTuple):
    line: int
    text: str
    cells: list[str]


def records(lines: Iterable[tuple[int, str]], separator: str) -> Iterator[Record]:
    """Every record but comments and empty rows. A quoted cell may run over several lines."""
    source, waiting = iter(lines), deque[tuple[int, str]]()
    csv.field_size_limit(2**31 - 1)
    while (entry := waiting.popleft() if waiting else next(source, None)) is not None:
        number, text = entry[0], plain(entry[1])
        if _EMPTY.fullmatch(text) or REMARK.match(text):
            continue
        cells = _split(text, separator, strict=True)
        if cells is None and text.count('"') % 2:
            waiting.extend(islice(source, _LINES_PER_RECORD - len(waiting)))
            joined = text
            for used, (_, more) in enumerate(waiting, 1):
                joined += " " + plain(more)
                if '"' in more and (cells := _split(joined, separator, strict=True)) is not None:
                    text, waiting = joined, deque(islice(waiting, used, None))
                    break
        yield Record(number, text.strip(), cells or _split(text, separator, strict=False) or [text])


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
