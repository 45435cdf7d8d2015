"""A verified answer, and its saved form."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from circdom.base.arguments import flag, integer, integers, real
from circdom.base.errors import InputError
from circdom.base.storage import write_json
from circdom.base.text import as_html, as_lines, brief
from circdom.model.conditions import Conditions
from circdom.model.costs import total
from circdom.model.graph import Circulant, TileGraph, order
from circdom.model.pieces import Pieces
from circdom.model.problem import Problem
from circdom.model.variants import VARIANTS
from circdom.results import wording
from circdom.results.assignment import Assignment, placements
from circdom.results.saved import FORMAT, GENERAL_FORMAT, Saved
from circdom.sets import PieceSet, VertexSet, set_from_dict
from circdom.sets.copies import LIST_UP_TO
from circdom.sets.labelled import LabelledSet


@dataclass(frozen=True, repr=False)
class Result:
    """A dominating set, and how far from the best it may be.

    `size` counts repeats; for a variant it is that variant's number. With costs, `optimal` says
    that the cost is least, and `lower_bound` still bounds the size.
    """

    graph: Circulant
    radius: int
    total: bool
    conditions: Conditions
    _residues: VertexSet
    lower_bound: int
    bound_reason: str
    optimal: bool
    method: str
    details: Mapping[str, Any] = field(default_factory=dict, hash=False)
    cost: float | None = None
    cost_lower_bound: float | None = None
    _witness: Mapping[str, Any] = field(default_factory=dict, hash=False)
    _stated: Pieces | None = None  # the pieces of `cover_many`, whose graph has no steps

    @property
    def n(self) -> int:
        return self.graph.n

    @property
    def size(self) -> int:
        variant = VARIANTS.get(self.conditions.variant or "")
        if variant is None and not isinstance(self._residues, PieceSet):
            return self._residues.size
        totals = self._placed.totals
        if variant is None:
            return sum(totals)
        weights = self._problem.pieces.costs or [1] * len(totals)
        return variant.value(self.n, int(total(weights, totals)))

    @cached_property
    def _placed(self) -> PieceSet:
        return PieceSet.of(self._residues)

    @property
    def assignment(self) -> Assignment:
        """For each vertex: a variant's label, a count for each of several kinds, or one count."""
        variant = VARIANTS.get(self.conditions.variant or "")
        label = variant.label if variant else tuple if self._placed.kinds > 1 else sum
        return Assignment(self.graph, self._placed, label)

    @property
    def placements(self) -> list[list[Any]]:
        """For each kind of piece, its sorted positions, with repeats."""
        return placements(self.graph, self._placed)

    @property
    def vertices(self) -> VertexSet:
        """The vertices that are used, in the graph's labels if it has any."""
        return LabelledSet(self._residues, self.graph) if self.graph.labels else self._residues

    @cached_property
    def _problem(self) -> Problem:
        if self._stated:
            return Problem.of_pieces(self.n, self._stated, self.conditions)
        return Problem.posed(self.graph, self.radius, self.total, self.conditions)

    @property
    def tile(self) -> tuple[int, ...]:
        """What vertex 0 dominates."""
        return self._problem.tile

    def dominator(self, vertex: Any) -> Any:
        """A member that dominates `vertex`. None only if that vertex has no demand."""
        if self._stated or (self._problem.variant and not self._problem.variant.is_set):
            raise InputError("this result is not one set of one tile; use its assignment")
        vertex, n = integer(self.graph._unlabelled([vertex], "the query")[0], "the vertex"), self.n
        if not 0 <= vertex < n:
            raise InputError(f"vertex {brief(vertex)} is outside the graph, 0..{brief(n - 1)}")
        candidates = ((vertex - s) % n for s in self.tile)
        return next((self._problem.label(v) for v in candidates if v in self._residues), None)

    @property
    def _general(self) -> bool:
        conditions = self.conditions
        fractions = Fraction in map(type, conditions.cost or ())
        return bool(self._stated or conditions.repeats or conditions.variant or fractions)

    def to_dict(self) -> dict[str, Any]:
        data = {
            "format": GENERAL_FORMAT if self._general else FORMAT,
            "n": self.n,
            "steps": list(self.graph.steps),
            "directed": self.graph.directed,
            "radius": self.radius,
            "total": self.total,
            **({"conditions": self.conditions.to_dict()} if self.conditions.names else {}),
            "size": self.size,
            "lower_bound": self.lower_bound,
            "bound_reason": self.bound_reason,
            "optimal": self.optimal,
            "method": self.method,
            "details": dict(self.details),
        }
        if isinstance(self.graph, TileGraph):
            data["cover"] = True
        if self._stated:
            data["pieces"] = self._stated.to_dict()
        if self._witness:
            data["witness"] = dict(self._witness)
        if self.conditions.variant and self.n <= LIST_UP_TO:
            data["assignment"] = [
                sorted(x) if isinstance(x, frozenset) else x for x in self.assignment
            ]
        elif (self._stated or self.conditions.repeats) and self.size <= LIST_UP_TO:
            data["placements"] = placements(Circulant(self.n, []), self._placed)
        if self.cost is not None:
            data |= {"cost": self.cost, "cost_lower_bound": self.cost_lower_bound}
        if self.graph.labels:
            labels = [v if type(v) in (int, str) else str(v) for v in self.graph.labels]
            data |= {"labels": labels, "labelled_set": [labels[v] for v in self._residues]}
        return data | {"set": self._residues.to_dict()}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Result":
        """Read `to_dict`'s form. The claims are taken as they are; `verify` rechecks them."""
        saved = Saved(data)
        n = order(saved["n"])
        steps = {step % n for step in integers(saved["steps"], "steps")}
        one_way = any(-step % n not in steps for step in steps)
        directed = flag(data.get("directed", False), "directed") or one_way
        shown_as = TileGraph if flag(data.get("cover", False), "cover") else Circulant
        graph = shown_as(n, steps, directed, labels=data.get("labels"))
        conditions = Conditions.from_dict(n, saved.section("conditions"))
        stated = Pieces.from_dict(n, data["pieces"]) if "pieces" in data else None
        priced = conditions.cost or (stated and stated.costs)
        cost, cost_bound = (saved[key] if priced else None for key in ("cost", "cost_lower_bound"))
        for number in (cost, cost_bound) if priced else ():
            real(number, "a saved cost")
        return cls(
            graph,
            integer(saved["radius"], "radius", least=1),
            flag(saved["total"], "total"),
            conditions,
            set_from_dict(n, saved["set"]),
            integer(saved["lower_bound"], "lower_bound", least=0),
            str(data.get("bound_reason", "not given")),
            flag(saved["optimal"], "optimal"),
            str(saved["method"]),
            saved.section("details"),
            cost,
            cost_bound,
            saved.section("witness"),
            stated,
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result as JSON. The file appears whole or not at all."""
        write_json(path, self.to_dict())

    def _rows(self) -> list[tuple[str, str]]:
        rows = wording.question(self.graph, self.radius, self.total, self.conditions, self._stated)
        if self.cost is None or self.cost_lower_bound is None:
            rows.append(("size", f"{brief(self.size)} ({self._gap(self.size, self.lower_bound)})"))
            rows.append(("bound", f"{brief(self.lower_bound)} ({self.bound_reason})"))
        else:
            rows.append(("cost", f"{self.cost} ({self._gap(self.cost, self.cost_lower_bound)})"))
            rows.append(("bound", f"{self.cost_lower_bound} ({self.bound_reason})"))
            rows.append(("size", f"{self.size} (any set has at least {self.lower_bound})"))
        rows.append(("method", wording.method(self.method, self.details)))
        return rows + wording.solution(self.graph, self._residues, self.conditions)

    def _gap(self, value: float, bound: float) -> str:
        if self.optimal:
            return "optimal"
        if not bound or value > 100 * bound:
            return "not proved optimal"
        tenths = -(1000 * (bound - value) // bound)  # rounded up, since it is a guarantee
        return f"at most {tenths / 10:g}% above the optimum"

    def __str__(self) -> str:
        return as_lines(self._rows())

    def _repr_html_(self) -> str:
        return as_html(self._rows())

    def __repr__(self) -> str:
        return (
            f"Result(size={brief(self.size)}, lower_bound={brief(self.lower_bound)}, "
            f"optimal={self.optimal}, method={self.method!r})"
        )
