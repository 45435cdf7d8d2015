"""Sets of vertices and per-vertex values, given on the command line or in a file."""

import os
import re
import warnings
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import Any

from circdom.base.errors import InputError
from circdom.base.text import brief, quoted
from circdom.formats.cells import SEPARATORS, records
from circdom.formats.columns import key
from circdom.formats.decoding import TextFile, plain
from circdom.formats.numbers import unbracketed, whole
from circdom.formats.results import parse_json
from circdom.model.graph import Circulant
from circdom.results.kinds import from_dict
from circdom.results.result import Result

_COMMENT = re.compile(r"(?m)(#(?!N/A|[A-Z/0]+[!?])|%|//|```|^ *c( |$)).*")
_VERTEX_HEADINGS = {"vertex", "v", "node", "index", "id"}
_INDEX_HEADINGS = _VERTEX_HEADINGS | {"step", "time", "hour", "t"}
_WORD = re.compile(r"[^\W\d_][^\d]*")
_DECIMAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")


def _rows(text: str, headed: bool) -> list[list[str]]:
    """The words on each line. If `headed`, leading lines without a digit are headings."""
    lines = unbracketed(_COMMENT.sub("", plain(text))).splitlines()
    rows = [row for line in lines if (row := re.findall(r"[^\s,;|\"']+", line))]
    while headed and len(rows) > 1 and _WORD.fullmatch(" ".join(rows[0])):
        del rows[0]
    return rows


def _given(argument: str, name: str, numeric: bool = True) -> list[list[str]]:
    """The rows of the file of that name, or else of the argument itself."""
    inline = re.fullmatch(r"[-+0-9.,;eE\s\[\]{}()]*", plain(argument)) and argument != "-"
    if not inline and (numeric or os.path.exists(argument)):
        try:
            return _rows(TextFile(argument).text(), numeric)
        except InputError as error:
            raise InputError(f"{name} is not a list of numbers, and {error}") from None
    return _rows(argument, False)


def _flat(rows: list[list[str]]) -> list[str]:
    return [word for row in rows for word in row]


def _by_vertex(cells: list[str], named: list[str], labels: Sequence[Any], name: str) -> list[str]:
    """Undoes any sorting of a table's rows. Names that are not vertices leave the order alone."""
    position = {str(label): v for v, label in enumerate(labels)}
    if all(vertex in position for vertex in named):
        ranks = [position[vertex] for vertex in named]
    elif all(re.fullmatch(r"-?[0-9]+(\.0*)?", vertex) for vertex in named):
        ranks = [whole(vertex, f"each vertex of {name}") for vertex in named]
    else:
        return cells
    order = sorted(range(len(ranks)), key=ranks.__getitem__)
    for row, following in pairwise(order):
        if ranks[row] == ranks[following]:
            raise InputError(f"{name} has two rows for the vertex {quoted(named[row])}")
    return [cells[row] for row in order]


def _column(path: str, name: str, labels: Sequence[Any]) -> list[str] | None:
    """The values under the right heading, if the file is a table with headings."""
    lines = list(TextFile(path).lines())
    for separator in SEPARATORS:
        for header in islice(records(lines, separator), 5):
            names = [key(cell) for cell in header.cells]
            others = [i for i, heading in enumerate(names) if heading not in _INDEX_HEADINGS]
            if len(names) == 1 and names[0] in _VERTEX_HEADINGS:
                raise InputError(f"{path} has a column of vertices, but none for the {name}")
            if name in names or (len(names) == 2 and len(others) == 1):
                column = names.index(name) if name in names else others[0]
                rows = [row.cells for row in records(lines[header.line :], separator)]
                cells = ["".join(row[column : column + 1]) for row in rows]
                if naming := [i for i, heading in enumerate(names) if heading in _VERTEX_HEADINGS]:
                    named = ["".join(row[naming[0] : naming[0] + 1]) for row in rows]
                    cells = _by_vertex(cells, named, labels, name)
                # One comma before three digits may mark thousands, so it is left to be refused.
                return [re.sub(r"^(\d+),(?!\d{3}$)(\d+)$", r"\1.\2", cell) for cell in cells]
    return None


def per_vertex(argument: str, name: str, n: int, labels: Sequence[Any] = ()) -> list[float]:
    """Numbers in the order of the vertices: a list, or one column of a table."""
    words = (
        _column(argument, name, labels)
        if os.path.isfile(argument) and not argument.isdecimal()
        else None
    )
    if words is None:
        rows = _given(argument, name)
        words = _flat(rows)
        numbered = [row[0] for row in rows if len(row) == 2]
        if len(words) == 1 and len(words[0]) == n > 2 and set(words[0]) <= {"0", "1"}:
            words = list(words[0])
        elif len(numbered) == len(rows) == n > 1 and numbered[0] in ("0", "1"):
            first = int(numbered[0])
            if numbered == [str(first + v) for v in range(n)]:
                words = [row[1] for row in rows]
    for word in words:
        if not _DECIMAL.fullmatch(word) or len(word) > 100:
            raise InputError(f"{name} must be numbers, not {quoted(word)}")
    return [
        int(w.partition(".")[0]) if re.fullmatch(r"-?\d+(\.0*)?", w) else float(w) for w in words
    ]


def vertices(argument: str, name: str, graph: Circulant) -> list[Any]:
    """Vertices as a list of labels, or as a profile of n zeros and ones."""
    return _vertices(_flat(_given(argument, name, _numeric(graph))), name, graph)


def _numeric(graph: Circulant) -> bool:
    return not graph.labels or isinstance(graph.labels[0], int)


def _vertices(words: list[str], name: str, graph: Circulant) -> list[Any]:
    if len(words) == 1 and len(words[0]) == graph.n > 2 and set(words[0]) <= {"0", "1"}:
        words = list(words[0])
    marks = [word.partition(".")[0] for word in words if re.fullmatch(r"[01](\.0*)?", word)]
    if len(marks) == len(words) > len(set(marks)):  # a list would not repeat a vertex
        if len(marks) != graph.n:
            raise InputError(
                f"{name} is a 0/1 profile of {len(marks)} values, but n is {brief(graph.n)}"
            )
        labels = graph.labels or range(graph.n)
        return [label for label, mark in zip(labels, marks, strict=True) if mark == "1"]
    if any(re.match("0[0-9]", word) for word in words):
        raise InputError(f"{name} has a number with a leading zero; is a profile the wrong length?")
    return [whole(word, f"each vertex of {name}") for word in words] if _numeric(graph) else words


def read_set(argument: str, graph: Circulant, form: str = "auto") -> Any:
    """A set as a list, a profile, a saved result, or a PACE solution (numbered from 1)."""
    if form not in ("auto", "list", "pace"):
        raise InputError(f"the set format must be auto, list or pace, not {quoted(form)}")
    if argument != "-" and not os.path.exists(argument):
        return vertices(argument, "the set", graph)
    text = TextFile(argument).text()
    if re.match(r'\s*\{\s*"', text):
        saved = from_dict(parse_json(text, argument))
        if saved.n != graph.n:
            raise InputError(
                f"{argument} holds a set for n = {brief(saved.n)}, not {brief(graph.n)}"
            )
        residues = saved._residues if isinstance(saved, Result) else saved.vertices
        return [graph.labels[v] for v in residues] if graph.labels else residues
    rows = _rows(text, _numeric(graph))
    words = _flat(rows)
    if form == "auto" and argument.lower().endswith((".sol", ".pace")):
        form = "pace"
    counted = len(rows) == len(words) > 1 and words[0] == str(len(words) - 1)
    if form == "auto" and counted and "0" not in words:
        warnings.warn(
            f"reading {argument} as a PACE solution, since its first line counts the others; "
            "give --set-format list if it is a plain list",
            stacklevel=2,
        )
        form = "pace"
    return (
        _pace_solution(words, argument, graph)
        if form == "pace"
        else _vertices(words, "the set", graph)
    )


def _pace_solution(words: list[str], name: str, graph: Circulant) -> list[Any]:
    if not words:
        raise InputError(f"{name} is empty, but a PACE solution starts with its size")
    size, *members = [whole(word, f"each number in {name}") for word in words]
    if size != len(members):
        raise InputError(f"{name} promises {brief(size)} vertices, but lists {len(members)}")
    for member in members:
        if not 1 <= member <= graph.n:
            raise InputError(
                f"vertex {brief(member)} is outside the graph, 1..{brief(graph.n)} in PACE's format"
            )
    return [graph.labels[v - 1] if graph.labels else v - 1 for v in members]
