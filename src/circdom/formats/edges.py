"""Graphs as PACE and DIMACS files, lists of edges, adjacency lists and adjacency matrices."""

import re
import warnings
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from circdom.base import limits
from circdom.base.errors import InputError
from circdom.base.text import quoted
from circdom.formats.columns import key
from circdom.formats.decoding import plain
from circdom.formats.grid import MISSING, NUMBER, Cells, Grid, counts_up, is_value, note, parse
from circdom.formats.hints import Hints
from circdom.formats.keys import number_of
from circdom.formats.nesting import is_nested
from circdom.formats.numbers import whole
from circdom.formats.recognise import MOST_EDGES, recognise
from circdom.model.graph import Circulant

Lines = Iterable[tuple[int, str]]
Ends = tuple[list[str], Iterable[str]]  # vertices that may have no edge, and each edge's two ends

_DECLARATION = re.compile(r"(?im)^# *(directed )?graph on ([0-9]{1,9}) vertices\s*$")
_HEADINGS = re.compile(r"source|target|from|to|tail|head|src|dst|(?:node|vertex)[ab]?")
_ENTRY = re.compile(r"[01](\.0*)?(e\+00)?|true|false", re.IGNORECASE)


def read_pace(lines: Lines) -> Circulant:
    """DIMACS differs only in the e before each edge."""
    header, ends = None, array("q")
    for number, line in lines:
        words = plain(line).lower().split()
        if not words or words[0].startswith(("c", "#")):
            continue
        try:
            if header is None:
                if len(words) != 4 or words[0] != "p" or words[1] in ("hs", "cnf", "sp"):
                    raise InputError('expected the PACE header "p ds VERTICES EDGES"')
                header = (
                    whole(words[2], "the number of vertices"),
                    whole(words[3], "the number of edges"),
                )
                limits.refuse_above(max(header), MOST_EDGES, "the size of the graph")
                continue
            words = words[words[0] == "e" :]
            pair = [
                int(w) if w.isdecimal() and len(w) < 19 else whole(w, "a vertex") for w in words
            ]
            if len(pair) != 2 or min(pair) < 1 or max(pair) > header[0]:
                raise InputError(f"expected two vertices in 1..{header[0]}, not {quoted(line)}")
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        ends.extend(pair)
    if header is None:
        raise InputError('there is no PACE header "p ds VERTICES EDGES"')
    if len(ends) != 2 * header[1]:
        raise InputError(f"the header promises {header[1]} edges, but {len(ends) // 2} follow")
    return recognise(range(1, header[0] + 1), np.array(ends, np.int64) - 1, directed=False)


def read_table(text: str, directed: bool, hints: Hints, name: str) -> Circulant:
    """Of the ways to read the rows, only one may give a circulant."""
    declared = _DECLARATION.search(text[:4096])
    directed = directed or bool(declared and declared[1])
    grid = _grid(text, hints)
    limits.refuse_above(len(grid.rows), MOST_EDGES, "the number of edges")
    found, failures = dict[Circulant, tuple[str, list[Any]]](), []
    for what, reading in _readings(grid, hints):
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                graph = _recognised(*reading(), directed, declared and int(declared[2]))
            found.setdefault(graph, (what, caught))
        except InputError as error:
            failures.append(error)
    if not found:
        raise failures[0]
    if len(found) > 1:
        both = " or ".join(f"as {what} ({graph})" for graph, (what, _) in found.items())
        raise InputError(f"it can be read {both}; give --index or --no-index, or head its columns")
    ((graph, (what, caught)),) = found.items()
    for warning in caught:
        warnings.warn(warning.message, stacklevel=2)
    note(f"{name}: {what}, {graph}")
    return graph


def _grid(text: str, hints: Hints) -> Grid:
    grid = parse(text, hints)
    if text.lstrip().startswith("%%MatrixMarket") and "coordinate" in text[:80]:
        return Grid(grid.rows[1:])
    last = grid.rows[-1][grid.indexed :] if grid.rows else ()
    if is_nested(text) or not last or all(map(is_value, last[:2])):
        return grid
    return _with_names(
        parse(text, Hints(bool(hints.header), hints.index), lambda cell: True), hints
    )


def _with_names(grid: Grid, hints: Hints) -> Grid:
    """Where vertices have names, a header is known by its words, or by naming no vertex."""
    if hints.header is not None:
        return grid
    for skipped, row in enumerate(grid.rows[:3]):
        unnamed = len(row) > 2 and not row[0]
        if unnamed or sum(bool(_HEADINGS.fullmatch(key(cell))) for cell in row) > 1:
            return Grid(grid.rows[skipped + 1 :], row, grid.indexed or unnamed)
    later = [cell for row in grid.rows[1:] for cell in row[:2]]
    repeating = len(set(later)) <= len(later) / 2
    return grid.headed() if later and repeating and set(later).isdisjoint(grid.rows[0]) else grid


def _readings(grid: Grid, hints: Hints) -> Iterator[tuple[str, Callable[[], Ends]]]:
    if grid.listed and len(grid.flat()) not in (0, 2, 3):
        raise InputError("it holds one list of values, and not edges or the rows of a matrix")
    rows = [row for row in grid.rows if row]
    if not grid.header and len(rows) == grid.width + 1 > 3 and counts_up(rows[0], [0]):
        grid = grid.headed()
    entries = grid.without(0) if grid.indexed or len(rows) == grid.width - 1 > 2 else grid
    if len(entries.rows) == entries.width > 2 - grid.indexed and all(
        map(_ENTRY.fullmatch, entries.flat())
    ):
        yield "an adjacency matrix", partial(_of_matrix, grid, entries)
        return
    headed = [i for i, heading in enumerate(grid.header) if _HEADINGS.fullmatch(key(heading))]
    if len(headed) == 2:
        backward = key(grid.header[headed[0]]) in ("target", "to", "head", "dst")
        first, second = headed[:: -1 if backward else 1]
        yield (
            "a list of edges",
            lambda: _of_edges(list(zip(grid.column(first), grid.column(second), strict=True))),
        )
    elif grid.indexed and grid.width == 2 and any(row[-1].startswith("[") for row in rows):
        yield (
            "adjacency lists",
            lambda: _of_lists([[row[0], *re.findall(r"[^\s,\[\]]+", row[1])] for row in rows]),
        )
    elif grid.indexed and grid.width > 2:
        yield "a list of edges", partial(_of_edges, grid.without(0).rows)
    else:
        if grid.header:
            rows = (
                [row[:2] for row in grid.rows if row]
                if not counts_up(grid.column(0))
                else grid.rows
            )
        yield "a list of edges", partial(_of_edges, rows)
        if grid.width > 2 and hints.index is None and counts_up(grid.column(0)):
            yield "a list of edges with an index", partial(_of_edges, grid.without(0).rows)
        if (
            grid.width > 2
            and not grid.header
            and hints.index is None
            and len(set(grid.column(0))) == len(rows)
        ):
            yield "adjacency lists", partial(_of_lists, rows)


def _of_edges(rows: Sequence[Cells]) -> Ends:
    """After its two ends, an edge may have a weight or NetworkX's data."""
    if len(set(map(len, rows))) > 1 and any(
        len(row) > 2 and NUMBER.fullmatch(row[2]) for row in rows
    ):
        raise InputError("some edges have a weight, and others none")
    for row in rows:
        if len(row) < 2 or not (row[0] and row[1]):
            raise InputError(f"expected the two ends of an edge, not {quoted(' '.join(row))}")
        if len(row) > 2 and (
            len(row) > 3
            or not (NUMBER.fullmatch(row[2]) or MISSING.fullmatch(row[2]) or row[2][0] in "[{")
        ):
            raise InputError(f"expected two ends and at most a weight, not {quoted(' '.join(row))}")
    return [], (end for row in rows for end in row[:2])


def _of_lists(rows: Sequence[Cells]) -> Ends:
    names = [row[0].rstrip(":") for row in rows]
    if not set(names).issuperset(cell for row in rows for cell in row[1:]):
        raise InputError("a neighbour has no list of its own")
    pairs = ((name, other) for name, row in zip(names, rows, strict=True) for other in row[1:])
    return names, (end for pair in pairs for end in pair)


def _of_matrix(grid: Grid, entries: Grid) -> Ends:
    numbered = [str(v) for v in range(entries.width)]
    heads = list(entries.header) or (grid.column(0) if entries is not grid else numbered)
    tails = grid.column(0) if entries is not grid else heads
    if not entries.rectangular or len(set(tails)) != len(tails) or len(heads) != len(tails):
        raise InputError("its rows and columns do not make a square matrix")
    if set(heads) != set(tails):  # as in R, whose rows are 1, 2, ... and columns V1, V2, ...
        heads = tails
    cells = (
        (u, v, cell)
        for u, row in zip(tails, entries.rows, strict=True)
        for v, cell in zip(heads, row, strict=True)
    )
    return tails, (end for u, v, cell in cells if cell[0] in "1tT" for end in (u, v))


def _recognised(
    lone: list[str], ends: Iterable[str], directed: bool, declared: int | None
) -> Circulant:
    seen = {name: i for i, name in enumerate(lone)}
    found = array("q", (seen.setdefault(end, len(seen)) for end in ends))
    limits.refuse_above(len(found) // 2, MOST_EDGES, "the number of edges")
    names: list[Any] = list(map(number_of, seen))
    labels: Sequence[Any]
    if None not in names:
        labels = sorted(set(names))
        if declared is not None:
            limits.refuse_above(declared, MOST_EDGES, "the number of vertices")
            if labels and len(labels) != declared:
                raise InputError(f"the file declares {declared} vertices, but has {len(labels)}")
            labels = labels or range(declared)
    else:
        names = list(seen)
        labels = sorted(names, key=_natural)
    position = {label: v for v, label in enumerate(labels if names else ())}
    positions = np.array([position[name] for name in names], np.int64)
    edges = positions[np.array(found, np.int64)]
    if lone and not directed:  # a matrix that is not symmetric says for itself that it is directed
        one_way = _one_way(labels, edges)
        return one_way or recognise(labels, edges, False)
    return recognise(labels, edges, directed)


def _one_way(labels: Sequence[Any], edges: Any) -> Circulant | None:
    try:
        graph = recognise(labels, edges, True)
    except InputError:
        return None
    return graph if graph != Circulant(graph.n, graph.steps) else None


def _natural(label: str) -> list[tuple[int, str]]:
    """Sorts v2 before v10."""
    return [(len(part) * part.isdigit(), part) for part in re.split("([0-9]+)", label)]


def edges_of(graph: Circulant) -> tuple[int, Iterator[tuple[int, int]]]:
    """The number of edges, and each once."""
    n, steps, directed = graph.n, graph.steps, graph.directed
    count = n * len(steps) // (1 if directed else 2)
    limits.refuse_above(max(n, count), MOST_EDGES, "the number of edges or vertices to list")
    return count, ((v, (v + s) % n) for v in range(n) for s in steps if directed or v + s < n)


def pace_lines(graph: Circulant) -> Iterator[str]:
    count, edges = edges_of(graph)
    yield f"p ds {graph.n} {count}\n"
    yield from (f"{u + 1} {v + 1}\n" for u, v in edges)


def edge_list_lines(graph: Circulant) -> Iterator[str]:
    edges, labels = edges_of(graph)[1], graph.labels or range(graph.n)
    if graph.labels and not _survive_reading(graph.labels):
        labels = range(graph.n)
    yield f"# {'directed ' * graph.directed}graph on {graph.n} vertices\n"
    yield from (f"{labels[u]} {labels[v]}\n" for u, v in edges)


def _survive_reading(labels: Sequence[Any]) -> bool:
    """Whether a reader would put these labels back in the same order."""
    if all(type(label) is int for label in labels):
        return list(labels) == sorted(labels)
    words = all(isinstance(label, str) and re.fullmatch(r"[A-Za-z]\w*", label) for label in labels)
    return words and list(labels) == sorted(labels, key=_natural)
