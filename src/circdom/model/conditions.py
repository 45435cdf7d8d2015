"""Side conditions on a dominating set, and the variant of domination that is meant."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import repeat
from typing import Any, TypedDict

import numpy as np

from circdom.base import limits
from circdom.base.arguments import flag, integer, integers
from circdom.base.errors import InputError
from circdom.base.text import brief, quoted
from circdom.model.costs import Cost, as_number, checked_costs, read_costs, saved_costs, total
from circdom.model.pieces import Demand, checked_demand
from circdom.model.profiles import in_vertex_order, members
from circdom.model.variants import VARIANTS

_MOST_COLOURS = 32


class ConditionOptions(TypedDict, total=False):
    """The keywords that state side conditions."""

    independent: bool
    connected: bool
    efficient: bool
    demand: int | Iterable[int] | Mapping[Any, int] | str
    forbid: Iterable[int] | None
    require: Iterable[int] | None
    cost: Iterable[float] | Mapping[Any, float] | str | None
    repeats: bool | int
    variant: str | None
    k: int | None


@dataclass(frozen=True)
class Conditions:
    """Checked side conditions. The defaults ask for nothing."""

    independent: bool = False
    connected: bool = False
    efficient: bool = False
    demand: Demand = 1
    forbid: tuple[int, ...] = ()
    require: tuple[int, ...] = ()
    cost: tuple[Cost, ...] | None = None
    repeats: bool | int = False  # True, or the most pieces of one kind on a vertex
    variant: str | None = None
    k: int | None = None

    @classmethod
    def checked(cls, n: int, options: ConditionOptions) -> "Conditions":
        for name in options.keys() - ConditionOptions.__annotations__.keys():
            raise InputError(f"unknown option {quoted(name)}")
        if not options:
            return _NONE
        cost, k = options.get("cost"), options.get("k")
        conditions = cls(
            independent=flag(options.get("independent", False), "independent"),
            connected=flag(options.get("connected", False), "connected"),
            efficient=flag(options.get("efficient", False), "efficient"),
            demand=checked_demand(n, options.get("demand", 1)),
            forbid=_vertices(n, options.get("forbid"), "forbid"),
            require=_vertices(n, options.get("require"), "require"),
            cost=None
            if cost is None
            else checked_costs(in_vertex_order(n, cost, "cost"), "vertex"),
            repeats=_repeats(options.get("repeats", False)),
            variant=_variant(options.get("variant")),
            k=None if k is None else integer(k, "k", least=1),
        )
        conditions._refuse_clashes()
        return conditions

    def _refuse_clashes(self) -> None:
        variant = VARIANTS.get(self.variant or "")
        if self.k is not None and not (variant and variant.takes_k):
            raise InputError("k applies only to the variants rainbow and k-domination")
        if variant is None:
            return
        if variant.takes_k and self.k is None:
            raise InputError(f"the variant {variant.name} needs k")
        if variant.name == "rainbow":
            limits.refuse_above(self.k or 0, _MOST_COLOURS, "the number of colours")
        for name in self.names:
            if name in ("demand", "efficient", "repeats"):
                why = "it says for itself what each vertex needs and may hold"
            elif name in ("independent", "connected", "require", "cost") and not variant.is_set:
                why = "its solutions are labellings, not sets"
            else:
                continue
            raise InputError(f"the variant {variant.name} does not combine with {name}: {why}")

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The conditions that are in force."""
        return tuple(f.name for f in fields(self) if getattr(self, f.name) != f.default)

    @property
    def uniform(self) -> bool:
        """Whether they treat all vertices alike."""
        per_vertex = self.forbid or self.require or self.cost
        return not per_vertex and isinstance(self.demand, int)

    @property
    def depth(self) -> int:
        """The largest `demand` of any vertex."""
        return self.demand if isinstance(self.demand, int) else max(self.demand)

    def options(self) -> dict[str, Any]:
        """The keywords that give these conditions."""
        values = {name: getattr(self, name) for name in self.names}
        return {name: list(v) if isinstance(v, tuple) else v for name, v in values.items()}

    def to_dict(self) -> dict[str, Any]:
        return self.options() | ({"cost": saved_costs(self.cost)} if self.cost else {})

    @classmethod
    def from_dict(cls, n: int, data: Any) -> "Conditions":
        return cls.checked(n, data | {"cost": read_costs(data.get("cost"))})

    def cost_of(self, vertices: Iterable[int]) -> float:
        """The total cost, added as decimals so that 0.1 + 0.2 is 0.3."""
        assert self.cost is not None
        return as_number(total((self.cost[v] for v in vertices), repeat(1)))


_NONE = Conditions()


def _repeats(value: Any) -> bool | int:
    if isinstance(value, (bool, np.bool_)):
        return bool(value)
    most = integer(value, "repeats", least=1)
    return most > 1 and most


def _variant(name: Any) -> str | None:
    if name is None:
        return None
    if (spelt := str(name).lower().replace("_", "-").replace(" ", "-")) not in VARIANTS:
        raise InputError(f"unknown variant {quoted(name)}; choose from {', '.join(VARIANTS)}")
    return spelt


def _vertices(n: int, values: Any, name: str) -> tuple[int, ...]:
    if values is None:
        return ()
    vertices = tuple(sorted(set(integers(members(n, values, name), name))))
    for vertex in vertices[:1] + vertices[-1:]:
        if not 0 <= vertex < n:
            raise InputError(f"{name} names vertex {brief(vertex)}, outside 0..{brief(n - 1)}")
    return vertices
