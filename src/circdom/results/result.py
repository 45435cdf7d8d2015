"""A verified answer, and its saved form."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from circdom.base.arguments import flag, integer, integers, real
from circdom.base.errors import InputError
from circdom.base.storage import write_json
from circdom.base.text import as_html, as_lines, brief, quoted
from circdom.model.conditions import ConditionOptions, Conditions
from circdom.model.graph import Circulant, order
from circdom.model.problem import Problem
from circdom.results.saved import FORMAT, Saved
from circdom.sets import VertexSet, set_from_dict
from circdom.sets.labelled import LabelledSet


@dataclass(frozen=True, repr=False)
class Result:
    """A dominating set, and how far from the best it may be.

    With costs, `optimal` says that the cost is least, and `lower_bound` still bounds the size.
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

    @property
    def n(self) -> int:
        return self.graph.n

    @property
    def size(self) -> int:
        return self._residues.size

    @property
    def vertices(self) -> VertexSet:
        """The set, in the graph's labels if it has any."""
        return LabelledSet(self._residues, self.graph) if self.graph.labels else self._residues

    @cached_property
    def _problem(self) -> Problem:
        return Problem.posed(self.graph, self.radius, self.total, self.conditions)

    @property
    def tile(self) -> tuple[int, ...]:
        """What vertex 0 dominates."""
        return self._problem.tile

    def dominator(self, vertex: Any) -> Any:
        """A member that dominates `vertex`. None only if that vertex has no demand."""
        vertex, n = integer(self.graph._unlabelled([vertex], "the query")[0], "the vertex"), self.n
        if not 0 <= vertex < n:
            raise InputError(f"vertex {brief(vertex)} is outside the graph, 0..{brief(n - 1)}")
        candidates = ((vertex - s) % n for s in self.tile)
        return next((self._problem.label(v) for v in candidates if v in self._residues), None)

    def to_dict(self) -> dict[str, Any]:
        data = {
            "format": FORMAT,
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
        graph = Circulant(n, steps, directed, labels=data.get("labels"))
        options: ConditionOptions = data.get("conditions", {})
        details = data.get("details", {})
        for name, value in ("conditions", options), ("details", details):
            if not isinstance(value, dict):
                raise InputError(f'"{name}" must be an object, not {quoted(value)}')
        conditions = Conditions.checked(n, options)
        costs = [saved[key] for key in ("cost", "cost_lower_bound") if conditions.cost]
        for cost in costs:
            real(cost, "a saved cost")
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
            details,
            *costs,
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result as JSON. The file appears whole or not at all."""
        write_json(path, self.to_dict())

    def _rows(self) -> list[tuple[str, str]]:
        asked = [f"radius {self.radius}"] * (self.radius > 1) + ["total"] * self.total
        for name in self.conditions.names:
            uniform_demand = name == "demand" and isinstance(self.conditions.demand, int)
            asked.append(f"demand {self.conditions.demand}" if uniform_demand else name)
        rows = [("graph", ", ".join([str(self.graph), *asked]))]
        if self.cost is None or self.cost_lower_bound is None:
            rows.append(("size", f"{brief(self.size)} ({self._gap(self.size, self.lower_bound)})"))
            rows.append(("bound", f"{brief(self.lower_bound)} ({self.bound_reason})"))
        else:
            rows.append(("cost", f"{self.cost} ({self._gap(self.cost, self.cost_lower_bound)})"))
            rows.append(("bound", f"{self.cost_lower_bound} ({self.bound_reason})"))
            rows.append(("size", f"{self.size} (any set has at least {self.lower_bound})"))
        details = ", ".join(
            str(v) if k == "stage" else f"{k} = {v}" for k, v in self.details.items()
        )
        rows.append(("method", f"{self.method} ({details})" if details else self.method))
        return [*rows, ("set", str(self.vertices))]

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
