"""Listing the edges of a graph."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from circdom.base import limits
from circdom.formats.recognise import MOST_EDGES
from circdom.model.graph import Circulant


def natural(label: str) -> list[tuple[int, str]]:
    """Sorts v2 before v10."""
    return [(len(part) * part.isdigit(), part) for part in re.split("([0-9]+)", label)]


def edges_of(graph: Circulant) -> tuple[int, Iterator[tuple[int, int]]]:
    """The number of edges, and each once."""
    n, steps, directed = graph.n, graph.steps, graph.directed
    count = n * len(steps) // (1 if directed else 2)
    limits.refuse_above(max(n, count), MOST_EDGES, "the number of edges or vertices to list")
    return count, ((v, (v + s) % n) for v in range(n) for s in steps if directed or v + s < n)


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
    return words and list(labels) == sorted(labels, key=natural)
