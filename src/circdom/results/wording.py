"""The rows in which an answer shows what was asked, and what was found."""

from collections.abc import Mapping
from typing import Any

from circdom.base.text import brief, some
from circdom.model.conditions import Conditions
from circdom.model.graph import Circulant, TileGraph
from circdom.model.pieces import Pieces
from circdom.model.variants import VARIANTS
from circdom.results.assignment import placements
from circdom.sets import PieceSet, VertexSet
from circdom.sets.base import SHOWN
from circdom.sets.copies import LIST_UP_TO
from circdom.sets.labelled import LabelledSet

Rows = list[tuple[str, str]]

_MOST_ROWS = 12


def question(
    graph: Circulant, radius: int, total: bool, conditions: Conditions, stated: Pieces | None
) -> Rows:
    title, subject, asked = "graph", str(graph), [f"radius {radius}"] * (radius > 1)
    if stated and stated.kinds == stated.targets == 1:
        tile = stated.tiles[0][0].offsets
        title, subject = "tile", f"{{{some(tile, len(tile), SHOWN)}}} in Z_{brief(graph.n)}"
        asked += ["weights"] * bool(stated.tiles[0][0].weights)
    elif stated:
        counted = (stated.kinds, "kind"), (stated.targets, "target")
        sizes = " and ".join(f"{count} {noun}{'s' * (count > 1)}" for count, noun in counted)
        title, subject = "cover", f"Z_{brief(graph.n)}, {sizes}"
    elif isinstance(graph, TileGraph):
        tile = (0, *graph.steps)[total:]
        title, subject = "tile", f"{{{some(tile, len(tile), SHOWN)}}} in Z_{brief(graph.n)}"
    elif total:
        asked.append("total")
    return [(title, ", ".join([subject, *asked, *conditions_of(conditions)]))]


def conditions_of(conditions: Conditions) -> list[str]:
    asked = []
    for name, value in conditions.options().items():
        if name == "variant":
            asked.append(value)
        elif name == "k":
            asked.append(f"k = {value}")
        elif type(value) is int:
            asked.append(f"demand {value}" if name == "demand" else f"at most {value} repeats")
        else:
            asked.append(name)
    return asked


def method(name: str, details: Mapping[str, Any]) -> str:
    shown = ", ".join(str(v) if k == "stage" else f"{k} = {v}" for k, v in details.items())
    return f"{name} ({shown})" if shown else name


def solution(graph: Circulant, vertices: VertexSet, conditions: Conditions) -> Rows:
    def named(residues: VertexSet) -> str:
        return str(LabelledSet(residues, graph) if graph.labels else residues)

    placed, variant = PieceSet.of(vertices), VARIANTS.get(conditions.variant or "")
    if variant and not variant.is_set:
        rows = [
            ("label", f"{label_text(variant.label(c))} on {named(s)}") for c, s in placed.groups
        ]
        return [*rows[:_MOST_ROWS], *[("", "...")] * (len(rows) > _MOST_ROWS)] + [
            ("", f"{label_text(variant.label(()))} elsewhere")
        ] * (placed.size < graph.n and len(rows) <= _MOST_ROWS)
    if placed is not vertices:
        return [("set", named(vertices))]
    if placed.kinds > 1 and sum(placed.totals) <= LIST_UP_TO:
        listed = enumerate(placements(graph, placed))
        return [(f"kind {z}", f"[{some(at, len(at), SHOWN)}]") for z, at in listed]
    if placed.size <= LIST_UP_TO and placed.kinds == 1:
        labels = graph.labels or range(graph.n)
        pairs = (f"{brief(labels[v])}: {placed.at(v)[0]}" for v in placed.to_list())
        return [("counts", f"{{{some(pairs, placed.size, SHOWN)}}}")]
    return [("pieces", f"{list(c)} on {named(s)}") for c, s in placed.groups]


def label_text(label: Any) -> str:
    return (
        f"{{{', '.join(map(str, sorted(label)))}}}" if isinstance(label, frozenset) else str(label)
    )
