"""What stands on each vertex of a solution."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from circdom.base import limits
from circdom.base.arguments import integer
from circdom.base.text import brief, quoted, some
from circdom.model.graph import Circulant
from circdom.sets import PieceSet
from circdom.sets.pieces import Counts


class Assignment(Sequence[Any]):
    """`assignment[v]` is what stands on vertex v. Iterating gives it for each vertex in turn."""

    def __init__(self, graph: Circulant, placed: PieceSet, label: Callable[[Counts], Any]) -> None:
        self._graph, self._placed, self._label = graph, placed, label

    def __getitem__(self, vertex: Any) -> Any:
        graph = self._graph
        if isinstance(vertex, slice):
            return [self._label(self._placed.at(v)) for v in range(graph.n)[vertex]]
        residue = graph._positions.get(vertex, -1) if graph.labels else integer(vertex, "a vertex")
        if not 0 <= residue < graph.n:
            raise IndexError(f"vertex {quoted(vertex)} is outside the graph")
        return self._label(self._placed.at(residue))

    def __iter__(self) -> Iterator[Any]:
        placed = self._placed
        if placed.n * placed.kinds > limits.SEARCHED:
            return (self._label(placed.at(v)) for v in range(placed.n))
        return map(self._label, zip(*placed.counts.tolist(), strict=True))

    def __len__(self) -> int:
        limits.refuse_above(self._graph.n, limits.LISTED, "n", "look up one vertex at a time")
        return self._graph.n

    def items(self) -> Iterator[tuple[Any, Any]]:
        """Each vertex with what stands on it."""
        return zip(self._graph.labels or range(self._graph.n), self, strict=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<assignment to {brief(self._graph.n)} vertices: {some(self, self._graph.n)}>"


def placements(graph: Circulant, placed: PieceSet) -> list[list[Any]]:
    """For each kind, its sorted positions, with repeats."""
    limits.refuse_above(sum(placed.totals), limits.LISTED, "the number of pieces to list")
    found = []
    for kind in range(placed.kinds):
        parts = [
            np.repeat(s.to_array(), counts[kind]) for counts, s in placed.groups if counts[kind]
        ]
        positions = np.sort(np.concatenate(parts)).tolist() if parts else []
        found.append([graph.labels[v] for v in positions] if graph.labels else positions)
    return found
