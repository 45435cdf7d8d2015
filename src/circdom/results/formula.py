"""The domination number of C(n; jumps) as a proved formula in n."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from circdom.base import limits
from circdom.base.arguments import flag, integer, integers
from circdom.base.budget import Abandoned, Budget
from circdom.base.errors import InputError, Unknown
from circdom.model.graph import Circulant, order
from circdom.api.solve import cover, solve
from circdom.base.storage import FORMAT

WIDEST = 20
_LARGEST_TOTAL_JUMP = 10**4


@dataclass(frozen=True, repr=False)
class Formula:
    """γ(n) = ⌈density·n⌉ + extra[n mod period], for n >= valid_from and not in `exceptions`.

    Calling it gives γ at any n, exceptions and smaller n included. `pattern`, repeated every
    `pattern_period`, is a shortest periodic cover of the integers with the least density.
    """

    jumps: tuple[int, ...]
    directed: bool
    radius: int
    total: bool
    density: Fraction
    extra: tuple[int, ...]
    valid_from: int
    pattern: tuple[int, ...]
    pattern_period: int
    _departures: Mapping[int, int | None] = field(hash=False)

    @property
    def period(self) -> int:
        return len(self.extra)

    @property
    def exceptions(self) -> dict[int, int]:
        """γ(n) for each n in the formula's range at which it departs from the formula."""
        return {n: size for n, size in self._departures.items() if size and n >= self.valid_from}

    def __call__(self, n: int) -> int:
        n = order(n)
        size = self._departures.get(n, math.ceil(self.density * n) + self.extra[n % self.period])
        if size is None:
            raise InputError(f"total domination needs a step, and every jump is 0 modulo {n}")
        return size

    def _terms(self) -> tuple[int, dict[int, list[int]]]:
        """What is added for every n, and the residues that get each further amount."""
        base, classes = min(self.extra), dict[int, list[int]]()
        for residue, extra in enumerate(self.extra):
            if extra > base:
                classes.setdefault(extra - base, []).append(residue)
        return base, dict(sorted(classes.items()))

    def __str__(self) -> str:
        (p, q), (base, classes) = self.density.as_integer_ratio(), self._terms()
        parts = [("n" if q == 1 else f"⌈{p if p > 1 else ''}n/{q}⌉") + f" + {base}" * bool(base)]
        parts += [
            f"plus {more} where n ≡ {_listed(r)} (mod {self.period})" for more, r in classes.items()
        ]
        parts.append(f"for n ≥ {self.valid_from}")
        exceptions = ", ".join(f"γ({n}) = {size}" for n, size in self.exceptions.items())
        return ", ".join(parts) + f", except {exceptions}" * bool(exceptions)

    def latex(self) -> str:
        """The formula, for use in math mode with amsmath."""
        (p, q), (base, classes) = self.density.as_integer_ratio(), self._terms()
        main = "n" if q == 1 else rf"\left\lceil \frac{{{p if p > 1 else ''}n}}{{{q}}} \right\rceil"
        cases = [rf"{size} & n = {n}" for n, size in self.exceptions.items()]
        for more, residues in classes.items():
            cases.append(
                rf"{main} + {base + more} & n \equiv {_listed(residues)} \pmod{{{self.period}}}"
            )
        value = main + f" + {base}" * bool(base)
        if cases:
            lines = r" \\ ".join([*cases, value + r" & \text{otherwise}"])
            value = rf"\begin{{cases}} {lines} \end{{cases}}"
        marks = ",".join(["t"] * self.total + [str(self.radius)] * (self.radius > 1))
        name = r"\gamma" + f"_{{{marks}}}" * bool(marks)
        graph = (r"\vec{C}" if self.directed else "C") + f"_n({_listed(self.jumps)})"
        return rf"{name}({graph}) = {value} \qquad (n \ge {self.valid_from})"

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"

    def __repr__(self) -> str:
        return f"<Formula for jumps {_listed(self.jumps)}: {self}>"

    def to_dict(self) -> dict[str, Any]:
        below = {n: size for n, size in self._departures.items() if n < self.valid_from}
        return {
            "format": FORMAT,
            "kind": "formula",
            "jumps": list(self.jumps),
            "directed": self.directed,
            "radius": self.radius,
            "total": self.total,
            "density": list(self.density.as_integer_ratio()),
            "period": self.period,
            "extra": list(self.extra),
            "valid_from": self.valid_from,
            "exceptions": list(map(list, self.exceptions.items())),
            "exceptions_below_range": list(map(list, below.items())),
            "pattern": list(self.pattern),
            "pattern_period": self.pattern_period,
            "text": str(self),
            "latex": self.latex(),
        }


def _listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))


def formula(
    jumps: Iterable[int],
    directed: bool = False,
    radius: int = 1,
    total: bool = False,
    time_limit: float | None = None,
) -> Formula:
    """The domination number of C(n; jumps) for every n, proved with the transfer graph.

    >>> print(formula([1, 3]))
    ⌈n/5⌉, plus 1 where n ≡ 4 (mod 5), for n ≥ 1
    >>> formula([1, 3])(10**18 + 4)
    200000000000000002
    """
    from circdom.methods.exact.periodic import least_sizes, stretched

    budget = Budget(time_limit)
    directed, total = flag(directed, "directed"), flag(total, "total")
    radius = integer(radius, "radius", least=1)
    given = sorted({s if directed else abs(s) for s in integers(jumps, "jumps")})
    if not given or 0 in given:
        raise InputError("a formula needs at least one jump, and no jump may be 0")
    tile = _integer_tile(given, directed, radius, total)
    factor = math.gcd(*(s - tile[0] for s in tile)) or 1
    reduced = [(s - tile[0]) // factor for s in tile]
    limits.refuse_above(reduced[-1], WIDEST, "the width of the tile")
    try:
        sizes = stretched(budget.supervise(lambda: least_sizes(reduced, budget.stop)), factor)
    except Abandoned:
        raise Unknown("the time or memory allowed ran out before the formula was proved") from None

    end = len(sizes.extra)
    cycle = [sizes.extra[end - 1 - (end - 1 - r) % sizes.period] for r in range(sizes.period)]
    period = next(
        p for p in range(1, len(cycle) + 1) if len(cycle) % p == 0 and cycle[p:] == cycle[:-p]
    )
    exact: dict[int, int | None] = {
        n: sizes(n) for n in range(1, end) if sizes.extra[n] != cycle[n % period]
    }
    reach = max(map(abs, tile))
    if total:  # a sum of jumps that is 0 modulo n is a loop, which total domination ignores
        for n in (n for n in range(1, reach + 1) if any(s % n == 0 for s in tile)):
            graph = Circulant(n, [s for s in given if s % n], directed)
            exact[n] = solve(graph, radius, total, "exact").size if graph.steps else None
    departures = {
        n: size
        for n, size in sorted(exact.items())
        if size != math.ceil(sizes.density * n) + cycle[n % period]
    }
    collapsed = max(given) - min(0, *given) if directed else 2 * max(given)
    valid_from = 1 + max((n for n in departures if n <= collapsed), default=0)
    shortest = next(n for n in range(1, end + 1) if sizes(n) == sizes.density * n)
    pattern = tuple(cover(shortest, tile, method="exact").vertices.to_list())
    extra = tuple(cycle[:period])
    return Formula(
        tuple(given),
        directed,
        radius,
        total,
        sizes.density,
        extra,
        valid_from,
        pattern,
        shortest,
        departures,
    )


def _integer_tile(jumps: list[int], directed: bool, radius: int, total: bool) -> list[int]:
    steps = jumps if directed else [*jumps, *(-s for s in jumps)]
    if total:
        limits.refuse_above(
            max(map(abs, steps)), _LARGEST_TOTAL_JUMP, "a jump, for a total formula,"
        )
    tile = {0}
    for _ in range(radius):
        tile |= {v + s for v in tile for s in steps}
        limits.refuse_above(
            len(tile) - 2, WIDEST, "the width of the tile", "no formula is in reach"
        )
    return sorted(tile - {0} if total else tile)
