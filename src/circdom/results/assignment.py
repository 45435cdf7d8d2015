"""What stands on each vertex of a solution."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from circdom.base import limits
from circdom.base.arguments import integer, integers, sequence
from circdom.base.errors import InputError
from circdom.base.text import brief, quoted, some
from circdom.model.graph import Circulant
from circdom.model.pieces import MOST_DEMAND
from circdom.model.problem import Problem
from circdom.model.profiles import in_vertex_order
from circdom.sets import Group, ListSet, PieceSet, VertexSet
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
    if variant and not variant.is_set:
        kinds = problem.pieces.kinds
        labelled = labelled_groups(problem, graph, given)
        return PieceSet(
            n, kinds, [Group(variant.pieces_of(x, kinds), s) for x, s in labelled]
        ).plainest()
    given = given._placed.plainest() if isinstance(given, Assignment) else given
    if isinstance(given, LabelledSet) and given._graph.labels == graph.labels:
        given = given._residues if isinstance(given._residues, PieceSet) else given
    if isinstance(given, PieceSet) and (given.n, given.kinds) == (n, 1):
        return given
    if isinstance(given, VertexSet) or not (
        problem.conditions.repeats or isinstance(given, Mapping)
    ):
        return as_residues(graph, given)
    limits.refuse_above(n, limits.SEARCHED, "n for a listed solution with repeats")
    listed = list(given) if isinstance(given, Mapping) else sequence(given, "the set")
    if len(listed) == n and not isinstance(given, Mapping) and _could_be_counts(listed, n):
        raise InputError(
            "with repeats, these n numbers could be vertices or a count for each vertex; "
            "give {vertex: count}, or a table headed vertex,count"
        )
    if graph.labels:
        listed = [graph._unlabelled([label], "the set")[0] for label in listed]
    vertices = integers(listed, "the set")
    ListSet.checked(n, vertices)
    times = integers(list(given.values()), "the counts", 0) if isinstance(given, Mapping) else [1]
    limits.refuse_above(max(times, default=0), MOST_DEMAND, "a count")
    counts = np.zeros(n, np.int64)
    np.add.at(counts, np.array(vertices, np.int64), times)
    return counted(n, counts)


def _could_be_counts(values: list[Any], n: int) -> bool:
    """Positions with repeats come sorted, and counts seldom do."""
    numbers = all(isinstance(value, (int, np.integer)) for value in values)
    return numbers and values != sorted(values) and len(set(values)) < n


def labelled_groups(problem: Problem, graph: Circulant, given: Any) -> list[tuple[Any, VertexSet]]:
    """Each label but the least, with its vertices. A dict may leave out those with the least."""
    variant, n = problem.variant, graph.n
    assert variant is not None
    if variant.is_set:
        if not isinstance(given, Assignment | Mapping):
            return [(1, as_residues(graph, given))]
    elif isinstance(given, LabelledSet):
        given = given._residues
    if isinstance(given, Assignment) and given._placed.n == n:
        groups = [(given._label(counts), part) for counts, part in given._placed.groups]
    elif isinstance(given, VertexSet) and given.n == n:
        groups = [(variant.label(counts), part) for counts, part in PieceSet.of(given).groups]
    else:
        limits.refuse_above(n, limits.SEARCHED, "n for a listed labelling")
        if isinstance(given, Mapping):
            given = dict.fromkeys(graph.labels or range(n), variant.label(())) | dict(given)
        holders = defaultdict(list)
        for vertex, label in enumerate(in_vertex_order(n, given, "the labelling", graph.labels)):
            holders[variant.checked_label(label, problem.conditions.k or 1)].append(vertex)
        groups = [(label, ListSet(n, vertices)) for label, vertices in holders.items()]
    checked = [(variant.checked_label(x, problem.conditions.k or 1), part) for x, part in groups]
    return [(label, part) for label, part in checked if label != variant.label(())]
