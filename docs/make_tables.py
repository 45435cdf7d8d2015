"""Regenerates docs/tables.md. The Paley graphs go as far as ten minutes reach."""

import time
from collections.abc import Iterator
from itertools import count, groupby
from pathlib import Path

from flint import fmpz

import circdom

PALEY_SECONDS = 600


def formulas() -> Iterator[str]:
    yield "## γ(C_n(1, s))\n"
    yield "Each formula holds for every n in its range, apart from the exceptions listed.\n"
    yield "| s | γ | exceptions, as n: γ |\n|---|---|---|"
    for s in range(2, 11):
        found = circdom.formula([1, s])
        exceptions = ", ".join(f"{n}: {size}" for n, size in found.exceptions.items())
        yield f"| {s} | {str(found).partition(', except')[0]} | {exceptions} |"


def paley() -> Iterator[str]:
    proved, deadline = [], time.monotonic() + PALEY_SECONDS
    for p in (p for p in count(5, 4) if fmpz(p).is_prime()):
        left = max(0, deadline - time.monotonic())
        result = circdom.solve(circdom.families.paley(p), method="exact", time_limit=left)
        if not result.optimal:
            break
        proved.append((result.size, p))
    yield "\n## γ of the Paley graphs\n"
    yield f"Every prime p ≡ 1 (mod 4) up to {proved[-1][1]}, each proved with `--method exact`.\n"
    yield "| γ | p |\n|---|---|"
    for size, group in groupby(sorted(proved), key=lambda pair: pair[0]):
        yield f"| {size} | {', '.join(str(p) for _, p in group)} |"


if __name__ == "__main__":
    top = "# Tables\n\nWritten by `python docs/make_tables.py`. Every value is proved.\n"
    Path(__file__).with_name("tables.md").write_text("\n".join([top, *formulas(), *paley(), ""]))
