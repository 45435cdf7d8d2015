"""One kind of piece that stands in for all, so that any uniform problem can be given to arcs."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from circdom.base.cyclic import ceil_div
from circdom.model.conditions import Conditions
from circdom.model.pieces import Pieces, Tile
from circdom.model.problem import Problem
from circdom.sets import ArcSet, Group, PieceSet, VertexSet


class Bundle(NamedTuple):
    """Pieces that stand together: `layers` times on every vertex, and once more on a set.

    That set must solve `problem`, which has one kind and no repeats.
    """

    counts: tuple[int, ...]
    layers: int
    problem: Problem

    def placed(self, vertices: VertexSet) -> VertexSet:
        if self.counts == (1,) and not self.layers:
            return vertices
        groups = [Group(tuple((self.layers + 1) * count for count in self.counts), vertices)]
        if self.layers:
            assert isinstance(vertices, ArcSet)
            groups.append(Group(tuple(self.layers * c for c in self.counts), vertices.complement()))
        return PieceSet(vertices.n, len(self.counts), groups).plainest()


def bundle_of(problem: Problem) -> Bundle | None:
    """The bundle that would cost least if nothing were wasted. Some demand must be positive."""
    if problem.single:
        return Bundle((1,), 0, problem)
    pieces, conditions, kinds = problem.pieces, problem.conditions, range(problem.pieces.kinds)
    # An independent set has no room for more members, so each member repeats all that it may.
    stacked = conditions.independent and not (conditions.efficient and problem.depth % problem.most)
    times = problem.most if stacked else 1
    costs = [problem.grid.units([z], [1]) for z in kinds]

    def density(counts: tuple[int, ...]) -> Fraction | None:
        gifts = (sum(map(int.__mul__, counts, each)) for each in zip(*pieces.totals, strict=True))
        asked = [(d, gift) for d, gift in zip(pieces.depths, gifts, strict=True) if d]
        if any(demand > gift * (problem.most // times) for demand, gift in asked):
            return None
        return max(Fraction(demand, gift) for demand, gift in asked)

    choices = [tuple(times * (z == kind) for z in kinds) for kind in kinds]
    choices.append((times,) * len(kinds))
    rated = [
        (share * sum(map(int.__mul__, counts, costs)), share, counts)
        for counts in choices
        if (share := density(counts))
    ]
    if not rated:
        return None
    _, share, counts = min(rated)
    layers = ceil_div(*share.as_integer_ratio()) - 1
    if layers and conditions.independent:
        return None
    return Bundle(counts, layers, _stand_in(problem, counts, layers))


def _stand_in(problem: Problem, counts: tuple[int, ...], layers: int) -> Problem:
    pieces, targets = problem.pieces, dict[tuple[Tile, int], None]()
    for target, demand in enumerate(pieces.depths):
        used = [
            (kind[target], count) for kind, count in zip(pieces.tiles, counts, strict=True) if count
        ]
        tile = used[0][0]
        if len(used) > 1 or used[0][1] > 1:
            weights = Counter[int]()
            for part, count in used:
                weights.update({s: weight * count for s, weight in part.items()})
            tile = Tile.weighted(weights)
        if (rest := demand - layers * tile.total) > 0:
            tile = tile.capped(rest)
            if len(set(tile.weights)) == 1:
                tile, rest = Tile(tile.offsets), ceil_div(rest, tile.weights[0])
            targets[tile, rest] = None
    tiles, demands = zip(*targets, strict=True)
    conditions = problem.conditions
    kept = Conditions(independent=conditions.independent, efficient=conditions.efficient)
    return Problem(
        problem.n, tiles[0].offsets, problem.steps, kept, stated=Pieces((tiles,), demands)
    )
