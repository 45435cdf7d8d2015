"""Where methods leave their sets and bounds."""

from collections.abc import Callable
from typing import Any

from circdom.model.problem import Problem
from circdom.sets import VertexSet


class Board:
    """The best set and the best bound so far. The objective is the size, or else the cost."""

    def __init__(self, problem: Problem, changed: Callable[[], None] = lambda: None) -> None:
        self.problem = problem
        self._changed = changed
        self.best: VertexSet | None = None
        self.objective: int | None = None
        self.method = ""
        self.details: dict[str, Any] = {}
        self.bound, self.reason = 0, "trivial"
        self.witness: dict[str, Any] = {}

    @property
    def settled(self) -> bool:
        return self.objective is not None and self.objective <= self.bound

    def improves(self, objective: int) -> bool:
        return self.objective is None or objective < self.objective

    def offer(self, vertices: VertexSet, method: str, **details: Any) -> bool:
        """Keep the set if it is the best so far, and say whether it was."""
        objective = vertices.size
        if self.problem.conditions.cost:
            objective = int(self.problem.costs[vertices.to_array()].sum())
        if not self.improves(objective):
            return False
        self.best, self.objective, self.method, self.details = vertices, objective, method, details
        self._changed()
        return True

    def prove(self, bound: int, reason: str, witness: dict[str, Any] | None = None) -> None:
        """Record that no set has a smaller objective. `witness` shortens a second proof."""
        if bound > self.bound:
            self.bound, self.reason, self.witness = bound, reason, witness or {}
            self._changed()
