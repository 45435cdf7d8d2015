"""What stands on each vertex of a solution."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from circdom.base import limits
from circdom.base.arguments import integer, integers
from circdom.base.errors import InputError
from circdom.base.text import brief, quoted, some
from circdom.model.graph import Circulant
from circdom.model.pieces import MOST_DEMAND
from circdom.model.problem import Problem
from circdom.model.profiles import in_vertex_order
from circdom.sets import ListSet, PieceSet, VertexSet
from circdom.sets.labelled import LabelledSet, as_residues
from circdom.sets.pieces import Counts, counted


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


def as_solution(problem: Problem, graph: Circulant, given: Any) -> VertexSet:
    """A caller's solution: a set, or for a labelling or repeats what stands on each vertex.

    With repeats, a list names a vertex once for each piece on it, and a dict gives the counts.
    """
    variant, n = problem.variant, graph.n
    labelling = variant is not None and not variant.is_set
    if isinstance(given, Assignment):
        given = given._placed.plainest() if given._placed.n == n else list(given)
    elif isinstance(given, LabelledSet) and given._graph.labels == graph.labels:
        given = given._residues
    own = isinstance(given, VertexSet) and not isinstance(given, LabelledSet) and given.n == n
    if own and (isinstance(given, PieceSet) or labelling or not graph.labels):
        if (kinds := PieceSet.of(given).kinds) != problem.pieces.kinds:
            raise InputError(f"the solution has {kinds} kinds of piece, not {problem.pieces.kinds}")
        return given  # type: ignore[no-any-return]
    if not (labelling or problem.conditions.repeats or isinstance(given, Mapping)):
        return as_residues(graph, given)
    limits.refuse_above(problem.cells, limits.SEARCHED, "n for a listed labelling")
    if variant and labelling:
        pieces = partial(variant.pieces_of, kinds=problem.pieces.kinds)
        return counted(n, np.array(list(map(pieces, labels_of(problem, graph, given)))).T.ravel())
    listed = list(given) if isinstance(given, Mapping) else graph._unlabelled(given, "the set")
    vertices = integers(
        graph._unlabelled(listed, "the set")
        if isinstance(given, Mapping) and graph.labels
        else listed,
        "the set",
    )
    ListSet.checked(n, vertices)
    times = integers(list(given.values()), "the counts", 0) if isinstance(given, Mapping) else 1
    limits.refuse_above(int(np.max(times, initial=0)), MOST_DEMAND, "a count")
    counts = np.zeros(n, np.int64)
    np.add.at(counts, np.array(vertices, np.int64), times)
    return counted(n, counts)


def labels_of(problem: Problem, graph: Circulant, given: Any) -> list[Any]:
    """A caller's label for each vertex. A dict may leave out those with the least label."""
    assert problem.variant is not None
    if isinstance(given, Mapping):
        given = dict.fromkeys(graph.labels or range(graph.n), problem.variant.label(())) | dict(
            given
        )
    return list(in_vertex_order(graph.n, given, "the labelling", graph.labels))
