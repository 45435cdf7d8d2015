"""The one problem that every method solves: cover Z_n by translates of a tile."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import numpy.typing as npt

from circdom.base.arguments import flag, integer, integers
from circdom.base.errors import InputError
from circdom.base.native import Ints
from circdom.base.text import brief
from circdom.model.conditions import ConditionOptions, Conditions
from circdom.model.graph import Circulant, order
from circdom.model.tiles import ball


@dataclass(frozen=True)
class Problem:
    """Find D with D + tile = Z_n. `steps` says who is adjacent, for the conditions that ask."""

    n: int
    tile: tuple[int, ...]
    steps: tuple[int, ...] = ()
    conditions: Conditions = field(default_factory=Conditions)
    labels: Sequence[Any] | None = field(default=None, compare=False)

    @classmethod
    def of(cls, graph: Circulant, radius: int, total: bool, options: ConditionOptions) -> "Problem":
        radius = integer(radius, "radius", least=1)
        total = flag(total, "total")
        options = options.copy()
        options["forbid"] = graph._unlabelled(options.get("forbid"), "forbid")
        options["require"] = graph._unlabelled(options.get("require"), "require")
        return cls.posed(graph, radius, total, Conditions.checked(graph.n, options))

    @classmethod
    def posed(cls, graph: Circulant, radius: int, total: bool, conditions: Conditions) -> "Problem":
        tile = ball(graph.n, graph.steps, radius)[bool(total) :]
        if not tile:
            raise InputError("total domination needs at least one step, and this graph has none")
        return cls(graph.n, tile, graph.steps, conditions, graph.labels)

    def label(self, vertex: int) -> Any:
        return vertex if self.labels is None else self.labels[vertex]

    def name(self, vertex: int) -> str:
        """The vertex as a message should call it."""
        return brief(self.label(vertex))

    @property
    def t(self) -> int:
        return len(self.tile)

    @property
    def plain(self) -> bool:
        return not self.conditions.names

    @cached_property
    def tile_array(self) -> Ints:
        return np.array(self.tile, np.int64)

    @cached_property
    def links(self) -> tuple[int, ...]:
        """The differences between adjacent vertices, ignoring direction."""
        return tuple(sorted({*self.steps, *(self.n - step for step in self.steps)}))

    @cached_property
    def demands(self) -> Ints:
        return np.full(self.n, self.conditions.demand, np.int64)

    @cached_property
    def allowed(self) -> npt.NDArray[np.bool_]:
        allowed = np.ones(self.n, bool)
        allowed[list(self.conditions.forbid)] = False
        return allowed

    @cached_property
    def costs(self) -> Ints:
        """What each vertex adds to the objective."""
        return self.conditions.cost_grid[0] if self.conditions.cost else np.ones(self.n, np.int64)

    @cached_property
    def copies(self) -> int:
        """Into how many identical, separate problems this one falls."""
        conditions = self.conditions
        if not conditions.uniform or conditions.connected:
            return 1
        origin = 0 if conditions.independent else self.tile[0]
        return math.gcd(self.n, *(s - origin for s in self.tile))

    @cached_property
    def component(self) -> "Problem":
        """One of the `copies`. Its vertex y stands for y·copies + j, for every j < copies."""
        copies = self.copies
        if copies == 1:
            return self
        steps = () if self.tile[0] % copies else tuple(s // copies for s in self.steps)
        return Problem(
            self.n // copies, tuple(s // copies for s in self.tile), steps, self.conditions
        )

    def modulo(self, divisor: int) -> "Problem":
        """The plain problem whose solutions are the solutions here with that period."""
        return Problem(divisor, tuple(sorted({s % divisor for s in self.tile})))


def tile_graph(n: int, tile: Iterable[int]) -> tuple[Circulant, bool]:
    """The graph in which vertex 0 dominates exactly `tile`, and whether that is total."""
    n = order(n)
    residues = {s % n for s in integers(tile, "the tile")}
    if not residues:
        raise InputError("the tile is empty, so its translates cover nothing")
    return Circulant(n, residues - {0}, directed=True), 0 not in residues
