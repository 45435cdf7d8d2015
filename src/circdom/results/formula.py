"""The domination number of C(n; jumps) as a proved formula in n."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from circdom.base.errors import InputError
from circdom.model.graph import order
from circdom.results.saved import FORMAT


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
