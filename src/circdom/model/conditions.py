"""Side conditions on a dominating set."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Any, TypedDict

import numpy as np

from circdom.base.arguments import flag, integer, integers, real, sequence
from circdom.base.errors import InputError
from circdom.base.native import Ints
from circdom.base.text import brief, quoted

_EXACT_TOTAL = 2**52  # sums of cost units must stay exact in a double
_LARGEST_COST = 1e100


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
        with localcontext(prec=MAX_PREC):
            return as_number(Fraction(sum(Decimal(str(self.cost[v])) for v in vertices)))

    @cached_property
    def cost_grid(self) -> tuple[Ints, Fraction]:
        """The costs as whole multiples of one unit, and that unit.

        Exact, unless the total needs more than 15 digits; then each cost is rounded down.
        """
        costs = np.array(self.cost, float)
        most = float(costs.max()) * len(costs)
        for scale in (10**digits for digits in range(23) if most * 10**digits <= _EXACT_TOTAL):
            units = np.rint(costs * scale).astype(np.int64)
            if np.array_equal(units / scale, costs):
                common = int(np.gcd.reduce(units)) or 1
                return units // common, Fraction(common, scale)
        exponent = math.frexp(most)[1] - _EXACT_TOTAL.bit_length() + 1
        # Stepping down first also allows for a decimal that its float overstates.
        units = np.floor(np.ldexp(np.nextafter(costs, 0), -exponent)).astype(np.int64)
        return units, Fraction(2) ** exponent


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
    values = _per_vertex(n, demand, "demand")
    for v, value in enumerate(values):
        if type(value) is not int or value < 0:
            whole = isinstance(value, (bool, float)) and float(value).is_integer()
            values[v] = integer(int(value) if whole else value, f"the demand of vertex {v}", 0)
    return values[0] if len(set(values)) == 1 else tuple(values)


def _cost(n: int, cost: Any) -> tuple[float, ...] | None:
    if cost is None:
        return None
    given = _per_vertex(n, cost, "cost")
    for v, value in enumerate(given):
        if type(value) not in (int, float) or not 0 <= value < _LARGEST_COST:
            number = real(value, f"the cost of vertex {v}")
            if number >= _LARGEST_COST:
                raise InputError(f"the cost of vertex {v} must be below {_LARGEST_COST}")
            given[v] = int(value) if isinstance(value, Integral) else number
    return tuple(given)


def _vertices(n: int, values: Any, name: str) -> tuple[int, ...]:
    vertices = () if values is None else tuple(sorted(set(integers(values, name))))
    for vertex in vertices[:1] + vertices[-1:]:
        if not 0 <= vertex < n:
            raise InputError(f"{name} names vertex {brief(vertex)}, outside 0..{brief(n - 1)}")
    return vertices
