"""A set held as a sorted array."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import numpy.typing as npt

from circdom.base.arguments import integers
from circdom.base.errors import InputError
from circdom.base.text import brief
from circdom.sets.base import VertexSet, vertex_dtype

_CHUNK = 4096


class ListSet(VertexSet):
    def __init__(self, n: int, members: npt.ArrayLike) -> None:
        """`members` must be sorted, distinct and below n."""
        self.n = n
        self._members: npt.NDArray[Any] = np.ascontiguousarray(members, vertex_dtype(n)).view()
        self._members.flags.writeable = False
        self.size = len(self._members)

    @classmethod
    def checked(cls, n: int, vertices: Any) -> "ListSet":
        """The set of a caller's vertices, in any order and perhaps repeated."""
        if isinstance(vertices, np.ndarray) and vertices.dtype.kind in "iu" and vertices.ndim == 1:
            members = vertices
        else:
            values = integers(vertices, "the set")
            try:
                members = np.array(values, np.int64)
            except OverflowError:
                members = np.array(values, object)
        if not np.all(members[:-1] < members[1:]):
            members = np.sort(members)
            members = members[np.append(True, members[:-1] < members[1:])]
        for vertex in members[:1].tolist() + members[-1:].tolist():
            if not 0 <= vertex < n:
                raise InputError(f"vertex {brief(vertex)} is outside the graph, 0..{brief(n - 1)}")
        return cls(n, members)

    def __iter__(self) -> Iterator[int]:
        for start in range(0, self.size, _CHUNK):
            yield from self._members[start : start + _CHUNK].tolist()

    def _has(self, vertex: int) -> bool:
        index = int(np.searchsorted(self._members, vertex))
        return index < self.size and bool(self._members[index] == vertex)

    def _sorted(self) -> npt.NDArray[Any]:
        return self._members

    def _refuse_listing(self) -> None:
        """It is already listed."""

    def to_dict(self) -> dict[str, Any]:
        return {"kind": "list", "vertices": self.to_list()}
