"""Rewrites the named sections of docs/tables.md, and leaves the others as they are."""

import argparse
import time
from collections.abc import Callable, Iterator
from itertools import count, groupby
from pathlib import Path

from flint import fmpz

import circdom

PAGE = Path(__file__).with_name("tables.md")
TOP = "# Tables\n\nWritten by `python docs/make_tables.py SECTION...`. Every value is proved."
PALEY_SECONDS = 600  # the table goes as far as this reaches


def formulas() -> Iterator[str]:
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
    yield f"Every prime p ≡ 1 (mod 4) up to {proved[-1][1]}, each proved with `--method exact`.\n"
    yield "| γ | p |\n|---|---|"
    for size, group in groupby(sorted(proved), key=lambda pair: pair[0]):
        yield f"| {size} | {', '.join(str(p) for _, p in group)} |"


# Each section's name, heading and lines, in the order of the page.
SECTIONS: dict[str, tuple[str, Callable[[], Iterator[str]]]] = {
    "formulas": ("γ(C_n(1, s))", formulas),
    "paley": ("γ of the Paley graphs", paley),
}


def rewrite(name: str) -> None:
    heading, lines = SECTIONS[name]
    body = "\n".join(lines())
    sections = PAGE.read_text(encoding="utf-8").split("\n## ")[1:]
    bodies = dict(section.split("\n", 1) for section in sections) | {heading: body}
    kept = [f"## {h}\n\n{bodies[h].strip()}" for h, _ in SECTIONS.values() if h in bodies]
    PAGE.write_text("\n\n".join([TOP, *kept]) + "\n", encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="+", choices=SECTIONS)
    for name in parser.parse_args().sections:
        rewrite(name)
