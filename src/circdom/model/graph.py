"""The circulant graph."""

import warnings
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

from circdom.base import limits
from circdom.base.arguments import flag, integer, integers, sequence
from circdom.base.errors import InputError
from circdom.base.text import brief, quoted, some
from circdom.model.profiles import in_vertex_order, marked, members

_TOO_LARGE: int = 10**limits.DIGITS


def order(n: object) -> int:
    """A checked number of vertices."""
    value = integer(n, "n", least=1)
    if value >= _TOO_LARGE:
        raise InputError(f"n has more than {limits.DIGITS} digits")
    return value


def _checked_labels(n: int, labels: Sequence[Any]) -> Sequence[Any] | None:
    listed = sequence(labels, "labels")
    if (
        not all(isinstance(label, Hashable) for label in listed)
        or not len(listed) == len(set(listed)) == n
    ):
        raise InputError(f"labels must be {brief(n)} distinct names, one for each vertex")
    return None if listed == list(range(n)) else tuple(listed)


class Circulant:
    """The graph on 0, ..., n - 1 with an arc from v to v + s for each step s.

    Each jump gives the steps ±jump, or only +jump if `directed`. Jumps are read modulo n, and
    one that is a multiple of n is dropped with a warning. With `labels`, vertex v goes by the
    name labels[v] in every question and answer.

    >>> Circulant(10, [1, -2, 15]).steps
    (1, 2, 5, 8, 9)
    >>> Circulant(10, [1, -2], directed=True).steps
    (1, 8)
    """

    def __init__(
        self,
        n: int,
        jumps: Iterable[int],
        directed: bool = False,
        *,
        labels: Sequence[Any] | None = None,
    ) -> None:
        self._n = n = order(n)
        self._labels = None if labels is None else _checked_labels(n, labels)
        self._attributes: dict[Any, dict[Any, Any]] = {}  # of a NetworkX graph's nodes, by name
        self._directed = flag(directed, "directed")
        if isinstance(jumps, range):
            limits.refuse_above(len(jumps[: 2**62]), limits.TILE, "the number of jumps")
        listed = sequence(jumps, "jumps")
        ones = marked(n, listed, "jumps", strict=False)
        steps = {jump % n for jump in (integers(listed, "jumps") if ones is None else ones)}
        if 0 in steps:
            warnings.warn(f"dropped a jump that is 0 modulo {brief(n)}: a loop", stacklevel=2)
            steps.remove(0)
        if not directed:
            steps.update([n - step for step in steps])
        limits.refuse_above(len(steps), limits.TILE, "the number of steps")
        self._steps = tuple(sorted(steps))

    @property
    def n(self) -> int:
        return self._n

    @property
    def directed(self) -> bool:
        return self._directed

    @property
    def labels(self) -> Sequence[Any] | None:
        """The names of the vertices in order, or None if they are 0, ..., n - 1."""
        return self._labels

    @cached_property
    def _positions(self) -> dict[Any, int]:
        return {label: v for v, label in enumerate(self._labels or ())}

    def _unlabelled(self, vertices: Any, name: str) -> Any:
        """A caller's list or profile of vertices, as residues."""
        if self._labels is None or vertices is None:
            return vertices if vertices is None else members(self.n, vertices, name)
        listed = sequence(vertices, name)
        if (ones := marked(self.n, listed, name)) is not None:
            return ones
        for vertex in listed:
            if not isinstance(vertex, Hashable) or vertex not in self._positions:
                raise InputError(f"{name} names {quoted(vertex)}, which is outside the graph")
        return [self._positions[vertex] for vertex in listed]

    def _per_vertex(self, values: Any, name: str) -> Any:
        """A caller's value for each vertex, or the name of a node attribute, in order."""
        if isinstance(values, str):
            if values not in self._attributes:
                raise InputError(
                    f"{name} must be numbers or the name of an attribute of the graph's nodes, "
                    f"not {quoted(values)}"
                )
            values = self._attributes[values]
        if not isinstance(values, Iterable):
            return values
        return in_vertex_order(self.n, values, name, self._labels)

    @property
    def steps(self) -> tuple[int, ...]:
        """Every out-step, sorted."""
        return self._steps

    @property
    def jumps(self) -> tuple[int, ...]:
        """The steps; of an undirected graph, only those up to n/2."""
        return tuple(step for step in self.steps if self.directed or 2 * step <= self.n)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Circulant) and (self.n, self.steps) == (other.n, other.steps)

    def __hash__(self) -> int:
        return hash((self.n, self.steps))

    def __str__(self) -> str:
        jumps = self.jumps
        return f"{'directed ' * self.directed}C({brief(self.n)}; {some(jumps, len(jumps), 10)})"

    def __repr__(self) -> str:
        jumps = self.jumps
        directed = ", directed=True" * self.directed
        return f"Circulant({brief(self.n)}, [{some(jumps, len(jumps))}]{directed})"


class TileGraph(Circulant):
    """The directed graph in which 0 points to the rest of a tile. It is shown as that tile."""
