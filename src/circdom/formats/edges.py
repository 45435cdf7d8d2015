"""PACE graphs and plain lists of edges."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from circdom.base import limits
from circdom.base.errors import InputError
from circdom.base.text import quoted
from circdom.formats.decoding import REMARK, plain
from circdom.formats.numbers import whole
from circdom.formats.recognise import MOST_EDGES, recognise
from circdom.model.graph import Circulant

Lines = Iterable[tuple[int, str]]

_DECLARATION = re.compile(r"# *(directed )?graph on ([0-9]{1,9}) vertices", re.IGNORECASE)
_SEPARATOR = re.compile(r"\s*(?:->|--|[,;|])\s*|\s+")
_INTEGER = re.compile(r"-?[0-9]{1,18}(?:\.0*)?")
_EDGE_DATA = re.compile(r"[-+0-9.,eE]*|\{.*\}|#.*")
_HEADER_WITHIN = 10
_HEADINGS = re.compile(
    r"source|target|from|to|tail|head|src|dst|(?:node|vertex)(?:[ _]?[ab])?", re.IGNORECASE
)


def read_pace(lines: Lines) -> Circulant:
    header, ends = None, array("q")
    for number, line in lines:
        words = plain(line).lower().split()
        if not words or words[0].startswith(("c", "#")):
            continue
        try:
            if header is None:
                if len(words) != 4 or words[0] != "p" or words[1] == "hs":
                    raise InputError('expected the PACE header "p ds VERTICES EDGES"')
                header = (
                    whole(words[2], "the number of vertices"),
                    whole(words[3], "the number of edges"),
                )
                limits.refuse_above(max(header), MOST_EDGES, "the size of the graph")
                continue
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


def read_edge_list(lines: Lines, directed: bool) -> Circulant:
    """Two labels a line; anything after them, such as a weight, is ignored."""
    declared, seen, ends = None, dict[str, int](), array("q")
    lines = iter(lines)
    top = list(islice(lines, _HEADER_WITHIN))
    header = next((number for number, line in top if _is_header(line)), 0)
    for number, line in chain(top, lines):
        line = plain(line).strip()
        if declaration := _DECLARATION.fullmatch(line):
            declared, directed = int(declaration[2]), directed or bool(declaration[1])
        if number <= header or not line.strip(",; \t") or REMARK.match(line):
            continue
        words = _words(line)
        if not ends and words[:2] == ["u", "v"]:
            continue
        if len(words) < 2 or not all(words[:2]):
            raise InputError(f"line {number}: expected the two ends of an edge, not {quoted(line)}")
        if not header and not _EDGE_DATA.fullmatch("".join(words[2:])):
            raise InputError(
                f"line {number}: expected two ends and at most a weight: {quoted(line)}"
            )
        ends.extend([seen.setdefault(word, len(seen)) for word in words[:2]])
        limits.refuse_above(len(ends) // 2, MOST_EDGES, "the number of edges")
    names: list[Any] = list(seen)
    labels: Sequence[Any]
    if all(map(_INTEGER.fullmatch, names)):
        names = [int(name.partition(".")[0]) for name in names]
        labels = sorted(set(names))
        if declared is not None:
            limits.refuse_above(declared, MOST_EDGES, "the number of vertices")
            if labels and len(labels) != declared:
                raise InputError(f"the file declares {declared} vertices, but has {len(labels)}")
            labels = labels or range(declared)
    else:
        labels = sorted(names, key=_natural)
    position = {label: v for v, label in enumerate(labels if names else ())}
    positions = np.array([position[name] for name in names], np.int64)
    return recognise(labels, positions[np.array(ends, np.int64)], directed)


def _words(line: str) -> list[str]:
    return [word.strip("\"'") for word in _SEPARATOR.split(line.strip().strip("()[]"), maxsplit=2)]


def _is_header(line: str) -> bool:
    words = _words(line)[:2]
    return len(words) == 2 and all(map(_HEADINGS.fullmatch, words))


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
