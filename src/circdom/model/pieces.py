"""Kinds of piece, and the targets that they serve: the general form of a cyclic cover."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from circdom.base import limits
from circdom.base.arguments import integer, integers, sequence
from circdom.base.errors import InputError
from circdom.base.text import brief, quoted
from circdom.model.costs import Cost, checked_costs, read_costs, saved_costs
from circdom.model.profiles import in_vertex_order, members

Demand = int | tuple[int, ...]  # the same at every vertex, or one for each

MOST_KINDS = 64  # a label is held as one bit for each kind
MOST_DEMAND = 10**6  # and weight; the searches count in 32 bits


class Tile(NamedTuple):
    """What one piece at 0 gives one target: weights[i] at offsets[i]. No weights means all 1."""

    offsets: tuple[int, ...]
    weights: tuple[int, ...] = ()

    @classmethod
    def weighted(cls, weights: Mapping[int, int]) -> "Tile":
        offsets = tuple(sorted(s for s, weight in weights.items() if weight))
        given = tuple(weights[s] for s in offsets)
        return cls(offsets, () if set(given) <= {1} else given)

    def items(self) -> Iterable[tuple[int, int]]:
        return zip(self.offsets, self.weights or [1] * len(self.offsets), strict=True)

    @property
    def total(self) -> int:
        return sum(self.weights) or len(self.offsets)

    def capped(self, most: int) -> "Tile":
        """More than a vertex's whole demand is no use to it."""
        if most and not self.weights:
            return self
        return Tile.weighted({s: min(weight, most) for s, weight in self.items()})


@dataclass(frozen=True)
class Pieces:
    """Pieces must stand on Z_n so that each target gets its demand at each vertex.

    A piece of kind z at v gives target j the weight that tiles[z][j] has at s, at v + s.
    `costs` has one for each kind; without it, the number of pieces is minimised.
    """

    tiles: tuple[tuple[Tile, ...], ...]
    demands: tuple[Demand, ...]
    costs: tuple[Cost, ...] | None = None

    @property
    def kinds(self) -> int:
        return len(self.tiles)

    @property
    def targets(self) -> int:
        return len(self.demands)

    @cached_property
    def depths(self) -> tuple[int, ...]:
        """Each target's largest demand."""
        return tuple(d if isinstance(d, int) else max(d) for d in self.demands)

    @cached_property
    def terms(self) -> int:
        return sum(len(tile.offsets) for kind in self.tiles for tile in kind)

    @cached_property
    def totals(self) -> tuple[tuple[int, ...], ...]:
        """All that one piece of each kind gives each target."""
        return tuple(tuple(tile.total for tile in kind) for kind in self.tiles)

    def capped(self) -> "Pieces":
        """The same solutions, with no weight above its target's largest demand."""
        tiles = tuple(tuple(map(Tile.capped, kind, self.depths)) for kind in self.tiles)
        return Pieces(tiles, self.demands, self.costs)

    def divided(self, divisor: int) -> "Pieces":
        tiles = tuple(
            tuple(Tile(tuple(s // divisor for s in tile.offsets), tile.weights) for tile in kind)
            for kind in self.tiles
        )
        return Pieces(tiles, self.demands, self.costs)

    @classmethod
    def checked(cls, n: int, tiles: Any, demand: Any, cost: Any) -> "Pieces":
        kinds = [_listed(kind, f"kind {z}", "target") for z, kind in enumerate(_listed(tiles))]
        limits.refuse_above(len(kinds), MOST_KINDS, "the number of kinds")
        targets = len(kinds[0])
        for z, kind in enumerate(kinds):
            if len(kind) != targets:
                raise InputError(f"kind {z} has {len(kind)} targets, but kind 0 has {targets}")
        read = tuple(
            tuple(_tile(n, tile, f"tiles[{z}][{j}]") for j, tile in enumerate(kind))
            for z, kind in enumerate(kinds)
        )
        demands = _listed(demand, "demand", "target") if isinstance(demand, Iterable) else None
        if demands is not None and len(demands) != targets:
            raise InputError(
                f"demand has {len(demands)} entries, but there are {targets} targets; give one "
                "number, or for each target a number or a list of n"
            )
        costs = None if cost is None else checked_costs(sequence(cost, "cost"), "kind")
        if costs is not None and len(costs) != len(kinds):
            raise InputError(f"cost has {len(costs)} values, but there are {len(kinds)} kinds")
        pieces = cls(
            read, tuple(checked_demand(n, d) for d in demands or [demand] * targets), costs
        )
        limits.refuse_above(pieces.terms, limits.TILE, "the size of all the tiles together")
        return pieces

    def to_dict(self) -> dict[str, Any]:
        def saved(tile: Tile) -> dict[str, list[int]]:
            return {name: list(part) for name, part in tile._asdict().items() if part}

        return {
            "tiles": [list(map(saved, kind)) for kind in self.tiles],
            "demand": [d if isinstance(d, int) else list(d) for d in self.demands],
            **({"cost": saved_costs(self.costs)} if self.costs else {}),
        }

    @classmethod
    def from_dict(cls, n: int, data: Any) -> "Pieces":
        def read(tile: Any) -> dict[int, int]:
            offsets = tile.get("offsets", [])
            return dict(zip(offsets, tile.get("weights", [1] * len(offsets)), strict=True))

        try:
            tiles, demand = [list(map(read, kind)) for kind in data["tiles"]], data["demand"]
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError(f'the saved "pieces" are damaged: {quoted(data)}') from None
        return cls.checked(n, tiles, demand, read_costs(data.get("cost")))


def _listed(values: Any, name: str = "tiles", each: str = "kind") -> list[Any]:
    ordered = isinstance(values, Iterable) and not isinstance(values, (str, Mapping, set))
    if not ordered or hasattr(values, "columns") or not (listed := list(values)):
        raise InputError(
            f"{name} must be a list with an entry for each {each}, not {quoted(values)}"
        )
    return listed


def _tile(n: int, given: Any, name: str) -> Tile:
    if not isinstance(given, Mapping):
        return Tile(tuple(sorted({s % n for s in integers(members(n, given, name), name)})))
    weights: dict[int, int] = {}
    for offset, weight in given.items():
        if (residue := integer(offset, f"each residue of {name}") % n) in weights:
            raise InputError(f"{name} gives the residue {brief(residue)} two weights")
        weights[residue] = integer(weight, f"each weight of {name}", least=0)
    limits.refuse_above(max(weights.values(), default=0), MOST_DEMAND, f"a weight of {name}")
    return Tile.weighted(weights)


def checked_demand(n: int, demand: Any) -> Demand:
    if not isinstance(demand, Iterable):
        return integer(demand, "demand", least=0)
    values = in_vertex_order(n, demand, "demand")
    for v, value in enumerate(values):
        if type(value) is not int or value < 0:
            whole = isinstance(value, (bool, float)) and float(value).is_integer()
            values[v] = integer(int(value) if whole else value, f"the demand of vertex {v}", 0)
    return values[0] if len(set(values)) == 1 else tuple(values)
