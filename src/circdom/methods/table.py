"""The table of methods. Each module has `run(board, budget, **options)`."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from circdom.methods.board import Board
from circdom.base.budget import Budget
from circdom.model.conditions import ConditionOptions, Conditions
from circdom.base.errors import InputError
from circdom.base.text import quoted

_EVERY_CONDITION = frozenset(ConditionOptions.__annotations__)


@dataclass(frozen=True)
class Method:
    module: str
    supports: frozenset[str] = frozenset()
    options: frozenset[str] = frozenset()
    splits: bool = False  # whether it is given one component of a disconnected problem

    def run(self, board: Board, budget: Budget, **options: Any) -> None:
        import_module(f"circdom.{self.module}").run(board, budget, **options)


METHODS = {
    "auto": Method("portfolio", _EVERY_CONDITION, frozenset({"start"}), splits=True),
    "paper": Method("construct.paper", options=frozenset({"L"})),
    "random": Method("construct.sampling"),
    "greedy": Method("construct.greedy", _EVERY_CONDITION - {"efficient"}),
    "arc": Method("construct.arcs", frozenset({"demand", "independent", "efficient"}), splits=True),
    "search": Method("search.method", _EVERY_CONDITION, frozenset({"start"}), splits=True),
    "exact": Method("exact.method", _EVERY_CONDITION, frozenset({"start"}), splits=True),
}


def choose(name: str, conditions: Conditions, options: Mapping[str, Any]) -> Method:
    """The method of that name, provided that it can honour all that is asked."""
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"unknown method {quoted(name)}; choose from {', '.join(METHODS)}")
    method = METHODS[name]
    for asked in (*conditions.names, *options):
        if asked not in method.supports | method.options:
            able = [other for other, m in METHODS.items() if asked in m.supports | m.options]
            raise InputError(f"method {name} cannot honour {asked}; use {' or '.join(able)}")
    return method
