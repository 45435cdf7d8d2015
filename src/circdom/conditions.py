"""Side conditions on a dominating set."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Any, TypedDict

import numpy as np

from circdom.arguments import flag, integer, integers, real, sequence
from circdom.errors import InputError
from circdom.native import Ints
from circdom.text import brief, quoted

_EXACT_TOTAL = 2**52  # sums of cost units must stay exact in a double


class ConditionOptions(TypedDict, total=False):
    """The keywords that state side conditions."""

    independent: bool
    connected: bool
    efficient: bool
    demand: int | Iterable[int]
    forbid: Iterable[int] | None
    require: Iterable[int] | None
    cost: Iterable[float] | None


@dataclass(frozen=True)
class Conditions:
    """Checked side conditions. The defaults ask for nothing."""

    independent: bool = False
    connected: bool = False
    efficient: bool = False
    demand: int | tuple[int, ...] = 1
    forbid: tuple[int, ...] = ()
    require: tuple[int, ...] = ()
    cost: tuple[float, ...] | None = None

    @classmethod
    def checked(cls, n: int, options: ConditionOptions) -> "Conditions":
        for name in options.keys() - ConditionOptions.__annotations__.keys():
            raise InputError(f"unknown option {quoted(name)}")
        return cls(
            independent=flag(options.get("independent", False), "independent"),
            connected=flag(options.get("connected", False), "connected"),
            efficient=flag(options.get("efficient", False), "efficient"),
            demand=_demand(n, options.get("demand", 1)),
            forbid=_vertices(n, options.get("forbid"), "forbid"),
            require=_vertices(n, options.get("require"), "require"),
            cost=_cost(n, options.get("cost")),
        )

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The conditions that are in force."""
        return tuple(f.name for f in fields(self) if getattr(self, f.name) != f.default)

    @property
    def uniform(self) -> bool:
        """Whether all vertices are treated alike, so that translations are symmetries."""
        per_vertex = self.forbid or self.require or self.cost
        return not per_vertex and isinstance(self.demand, int)

    @property
    def depth(self) -> int:
        """The largest demand of any vertex."""
        return self.demand if isinstance(self.demand, int) else max(self.demand)

    def to_dict(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in self.names}
        return {name: list(v) if isinstance(v, tuple) else v for name, v in values.items()}

    def cost_of(self, vertices: Iterable[int]) -> float:
        """The total cost, added as decimals so that 0.1 + 0.2 is 0.3."""
        assert self.cost is not None
        return as_number(sum((Fraction(str(self.cost[v])) for v in vertices), Fraction()))

    @cached_property
    def cost_grid(self) -> tuple[Ints, Fraction]:
        """The costs as whole multiples of one unit, and that unit.

        Exact, unless the total needs more than 15 digits; then each cost is rounded down.
        """
        assert self.cost is not None
        exact = {cost: Fraction(str(cost)) for cost in set(self.cost)}
        denominator = math.lcm(*(value.denominator for value in exact.values()))
        unit = Fraction(math.gcd(*(int(v * denominator) for v in exact.values())) or 1, denominator)
        unit = max(unit, max(exact.values()) * len(self.cost) / _EXACT_TOTAL)
        units = {cost: value // unit for cost, value in exact.items()}
        return np.array([units[cost] for cost in self.cost], np.int64), unit


def as_number(value: Fraction) -> float:
    return int(value) if value.denominator == 1 else float(value)


def _per_vertex(n: int, values: Any, name: str) -> list[Any]:
    listed = sequence(values, name)
    if len(listed) != n:
        raise InputError(f"{name} has {len(listed)} values, but there are {brief(n)} vertices")
    return listed


def _demand(n: int, demand: Any) -> int | tuple[int, ...]:
    if not isinstance(demand, Iterable):
        return integer(demand, "demand", least=0)
    values = [
        int(value) if isinstance(value, bool) else integer(value, f"the demand of vertex {v}", 0)
        for v, value in enumerate(_per_vertex(n, demand, "demand"))
    ]
    return values[0] if len(set(values)) == 1 else tuple(values)


def _cost(n: int, cost: Any) -> tuple[float, ...] | None:
    if cost is None:
        return None
    given = _per_vertex(n, cost, "cost")
    checked = [real(value, f"the cost of vertex {v}") for v, value in enumerate(given)]
    if not math.isfinite(sum(checked)):
        raise InputError("the values of cost are too large to add up")
    return tuple(
        int(value) if isinstance(value, Integral) else number
        for value, number in zip(given, checked, strict=True)
    )


def _vertices(n: int, values: Any, name: str) -> tuple[int, ...]:
    vertices = () if values is None else tuple(sorted(set(integers(values, name))))
    for vertex in vertices[:1] + vertices[-1:]:
        if not 0 <= vertex < n:
            raise InputError(f"{name} names vertex {brief(vertex)}, outside 0..{brief(n - 1)}")
    return vertices
