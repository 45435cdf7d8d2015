"""The one problem that every method solves: cover Z_n by translates of tiles."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
import numpy.typing as npt

from circdom.base.arguments import flag, integer, integers
from circdom.base.errors import InputError
from circdom.base.native import Ints
from circdom.base.text import brief
from circdom.model.conditions import ConditionOptions, Conditions
from circdom.model.costs import CostGrid
from circdom.model.graph import Circulant, TileGraph, order
from circdom.model.pieces import Demand, Pieces, Tile
from circdom.model.profiles import members
from circdom.model.tiles import ball
from circdom.model.variants import VARIANTS, Variant

SIDE_CONDITIONS = "independent", "connected", "efficient", "demand", "forbid", "require", "cost"
GENERAL_FEATURES = "repeats", "several kinds", "several targets", "weights"
_MOST_PRICE_COMPARISONS = 2**27  # a few tenths of a second


@dataclass(frozen=True)
class Problem:
    """Place `pieces` so that every demand is met, at the least cost.

    In domination there is one kind of piece and one target: find D with D + tile = Z_n. A variant
    derives other pieces from the tile, or they are `stated` outright. `steps` says who is adjacent,
    for the conditions that ask. With `at_most` so many pieces, the unmet demand is minimised.
    """

    n: int
    tile: tuple[int, ...]
    steps: tuple[int, ...] = ()
    conditions: Conditions = field(default_factory=Conditions)
    labels: Sequence[Any] | None = field(default=None, compare=False)
    stated: Pieces | None = None
    at_most: int | None = None

    @classmethod
    def of(cls, graph: Circulant, radius: int, total: bool, options: ConditionOptions) -> "Problem":
        radius = integer(radius, "radius", least=1)
        total = flag(total, "total")
        given: Any = dict(options)
        for name in given.keys() & {"forbid", "require"}:
            given[name] = graph._unlabelled(given[name], name)
        for name in given.keys() & {"demand", "cost"}:
            given[name] = graph._per_vertex(given[name], name)
        return cls.posed(graph, radius, total, Conditions.checked(graph.n, given))

    @classmethod
    def posed(cls, graph: Circulant, radius: int, total: bool, conditions: Conditions) -> "Problem":
        if total and conditions.variant:
            raise InputError(
                f"the variant {conditions.variant} does not combine with total: it says for "
                "itself what a vertex does for its own need"
            )
        tile = ball(graph.n, graph.steps, radius)[bool(total) :]
        if not tile:
            raise InputError("total domination needs at least one step, and this graph has none")
        return cls(graph.n, tile, graph.steps, conditions, graph.labels)

    @classmethod
    def of_pieces(
        cls, n: int, pieces: Pieces, conditions: Conditions, at_most: int | None = None
    ) -> "Problem":
        return cls(n, pieces.tiles[0][0].offsets, (), conditions, stated=pieces, at_most=at_most)

    def label(self, vertex: int) -> Any:
        return vertex if self.labels is None else self.labels[vertex]

    def name(self, vertex: int) -> str:
        """The vertex as a message should call it."""
        return brief(self.label(vertex))

    @property
    def variant(self) -> Variant | None:
        return VARIANTS.get(self.conditions.variant or "")

    @cached_property
    def pieces(self) -> Pieces:
        """Raises `Infeasible` for a variant that does not exist on this graph."""
        if self.variant:
            return self.variant.pieces(self.n, self.tile, self.conditions.k or 1)
        if self.stated:
            return self.stated.capped() if any(self.stated.depths) else self.stated
        return Pieces(((Tile(self.tile),),), (self.conditions.demand,))

    @cached_property
    def features(self) -> tuple[str, ...]:
        """All that sets it apart from plain domination, which a method must honour to take it."""
        if not (self.conditions.names or self.stated) and self.at_most is None:
            return ()
        pieces = self.pieces
        found = {name: name in self.conditions.names for name in SIDE_CONDITIONS} | {
            "demand": any(demand != 1 for demand in pieces.demands),
            "repeats": self.most > 1,
            "several kinds": pieces.kinds > 1,
            "several targets": pieces.targets > 1,
            "weights": any(tile.weights for kind in pieces.tiles for tile in kind),
            "at_most": self.at_most is not None,
        }
        return tuple(name for name, holds in found.items() if holds)

    @property
    def plain(self) -> bool:
        return not self.features

    @cached_property
    def single(self) -> bool:
        """Whether a solution is one set, and `tile` and `demand` say all that it must cover."""
        return set(self.features) <= set(SIDE_CONDITIONS)

    @cached_property
    def uniform(self) -> bool:
        """Whether all vertices are treated alike, so that translations are symmetries."""
        return self.conditions.uniform and all(isinstance(d, int) for d in self.pieces.demands)

    @property
    def t(self) -> int:
        return len(self.tile)

    @property
    def demand(self) -> Demand:
        """The first target's."""
        return self.pieces.demands[0]

    @cached_property
    def depth(self) -> int:
        """The largest demand of any target at any vertex."""
        return max(self.pieces.depths)

    @cached_property
    def most(self) -> int:
        """How many pieces of one kind may stand on a vertex, and be of use."""
        repeats = self.conditions.repeats
        return max(1, self.depth if repeats is True else min(repeats, self.depth))

    @cached_property
    def tile_array(self) -> Ints:
        return np.array(self.tile, np.int64)

    @cached_property
    def terms(self) -> Ints:
        """Four rows: a piece of this kind gives this target, at this offset, this weight."""
        parts = [
            np.array(np.broadcast_arrays(z, j, np.array(tile.offsets, np.int64), tile.weights or 1))
            for z, kind in enumerate(self.pieces.tiles)
            for j, tile in enumerate(kind)
        ]
        return np.concatenate(parts, axis=1).astype(np.int64)

    @property
    def cells(self) -> int:
        """The length of the longest array that a search keeps: n for each kind, or each target."""
        return self.n * max(self.pieces.kinds, self.pieces.targets)

    @cached_property
    def needs(self) -> tuple[int, ...]:
        """Each target's demand, added over the vertices."""
        return tuple(self.n * d if isinstance(d, int) else sum(d) for d in self.pieces.demands)

    @cached_property
    def links(self) -> tuple[int, ...]:
        """The differences between adjacent vertices, ignoring direction."""
        return tuple(sorted({*self.steps, *(self.n - step for step in self.steps)}))

    @cached_property
    def demands(self) -> Ints:
        """Target j's demand at v is entry j·n + v."""
        return np.concatenate(
            [np.broadcast_to(d, self.n) for d in self.pieces.demands], dtype=np.int64
        )

    @cached_property
    def allowed(self) -> npt.NDArray[np.bool_]:
        allowed = np.ones(self.n, bool)
        allowed[list(self.conditions.forbid)] = False
        return allowed

    @property
    def priced(self) -> bool:
        """Whether the caller gave costs, so that the size is not what is minimised."""
        return bool(self.conditions.cost or (self.stated and self.stated.costs))

    @cached_property
    def grid(self) -> CostGrid:
        """The cost of each vertex if they differ, and otherwise of each kind."""
        pieces = self.pieces
        costs = self.conditions.cost or pieces.costs or (1,) * pieces.kinds
        terms = self.n * pieces.kinds * self.most if self.priced else 1
        return CostGrid(costs, min(terms, 2**40), self._cost_ceiling)

    @property
    def unit(self) -> Fraction | int:
        """What an objective of 1 is worth, in the caller's costs."""
        return self.grid.unit if self.conditions.cost or self.pieces.costs else 1

    def _cost_ceiling(self) -> float:
        """Giving each vertex its cheapest dominator costs no more than this."""
        if not self.conditions.cost or self.n * self.t > _MOST_PRICE_COMPARISONS:
            return math.inf
        costs = np.where(self.allowed, np.array(self.conditions.cost, float), np.inf)
        cheapest = np.full(self.n, np.inf)
        for step in self.tile:
            np.minimum(cheapest, np.roll(costs, step), out=cheapest)
        needs = self.demands[: self.n]
        return 2 * float((cheapest[needs > 0] * needs[needs > 0]).sum())

    @cached_property
    def costs(self) -> Ints:
        """The rounded cost of a piece of kind z at v is entry z·n + v."""
        return self.grid.rounded if self.conditions.cost else np.repeat(self.grid.rounded, self.n)

    @cached_property
    def copies(self) -> int:
        """Into how many identical, separate problems this one falls."""
        conditions = self.conditions
        if not self.uniform or conditions.connected or self.at_most is not None:
            return 1
        if self.stated:
            offsets = (s for kind in self.stated.tiles for tile in kind for s in tile.offsets)
            return math.gcd(self.n, *offsets)
        origin = 0 if conditions.independent else self.tile[0]
        if math.gcd(self.n, *(s - origin for s in self.tile[:8])) == 1:
            return 1
        return math.gcd(self.n, *(s - origin for s in self.tile))

    @cached_property
    def component(self) -> "Problem":
        """One of the `copies`. Its vertex y stands for y·copies + j, for every j < copies."""
        copies = self.copies
        if copies == 1:
            return self
        shifted = any(s % copies for s in self.tile[:1])
        return replace(
            self,
            n=self.n // copies,
            tile=tuple(s // copies for s in self.tile),
            steps=() if shifted else tuple(s // copies for s in self.steps),
            labels=None,
            stated=self.stated and self.stated.divided(copies),
        )

    def evened(self) -> "Problem":
        """A uniform problem like this one: no side conditions, and each target's mean demand."""
        pieces, n = self.pieces, self.n
        full = [self.most * sum(column) for column in zip(*pieces.totals, strict=True)]
        demands = tuple(
            min(most, max(need > 0, (2 * need + n) // (2 * n)))
            for need, most in zip(self.needs, full, strict=True)
        )
        if self.single:
            return Problem(n, self.tile, self.steps, Conditions(demand=max(1, demands[0])))
        costs = pieces.costs if self.at_most is None else None
        evened = Pieces(pieces.tiles, demands, costs)
        return Problem.of_pieces(n, evened, Conditions(repeats=self.conditions.repeats))

    def modulo(self, divisor: int) -> "Problem":
        """The plain problem whose solutions are the solutions here with that period."""
        return Problem(divisor, tuple(sorted({s % divisor for s in self.tile})))


def tile_graph(n: int, tile: Iterable[int]) -> tuple[Circulant, bool]:
    """The graph in which vertex 0 dominates exactly `tile`, and whether that is total."""
    n = order(n)
    residues = {s % n for s in integers(members(n, tile, "the tile"), "the tile")}
    if not residues:
        raise InputError("the tile is empty, so its translates cover nothing")
    return TileGraph(n, residues - {0}, directed=True), 0 not in residues
