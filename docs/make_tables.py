"""Rewrites the named sections of docs/tables.md, and leaves the others as they are."""

import argparse
import math
import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import count, groupby
from operator import or_
from pathlib import Path

from flint import fmpz

import circdom

PAGE = Path(__file__).with_name("tables.md")
TOP = "# Tables\n\nWritten by `python docs/make_tables.py SECTION...`. Every value is proved."
PALEY_SECONDS = 600  # the table goes as far as this reaches
VARIANT_REACH = {  # the largest s
    ("roman", None): 7,
    ("italian", None): 6,
    ("double-roman", None): 6,
    ("signed", None): 4,
    ("rainbow", 2): 5,
    ("k-domination", 2): 6,
    ("locating", None): 4,
    ("identifying", None): 4,
}


def _described(found: circdom.Formula) -> str:
    exceptions = ", ".join(f"{n}: {size or 'none'}" for n, size in found.exceptions.items())
    return f"{str(found).partition(', except')[0]} | {exceptions}"


def formulas() -> Iterator[str]:
    yield "Each formula holds for every n in its range, apart from the exceptions listed.\n"
    yield "| s | γ | exceptions, as n: γ |\n|---|---|---|"
    for s in range(2, 11):
        yield f"| {s} | {_described(circdom.formula([1, s]))} |"


def variants() -> Iterator[str]:
    yield "Each was proved a second time, by `circdom.verify(formula, recheck=True)`.\n"
    yield "| variant | s | value | exceptions, as n: value |\n|---|---|---|---|"
    for (variant, k), largest in VARIANT_REACH.items():
        for s in range(2, largest + 1):
            found = circdom.formula([1, s], variant=variant, k=k)
            assert circdom.verify(found, recheck=True)
            name = variant if k is None else f"{k}-{variant.removeprefix('k-')}"
            yield f"| {name} | {s} | {_described(found)} |"


def extremes(degree: int, largest: int) -> Iterator[str]:
    yield "Over all connected circulants, with the jumps of one graph that reaches each value.\n"
    yield "| n | least γ | jumps | greatest γ | jumps |\n|---|---|---|---|---|"
    for n in range(degree + 1, largest + 1):
        graphs = [g for g in circdom.circulants(n, degree) if math.gcd(n, *g.jumps) == 1]
        sizes = [circdom.solve(graph, method="exact", threads=1).size for graph in graphs]
        ends = (graphs[sizes.index(size)].jumps for size in (min(sizes), max(sizes)))
        low, high = (", ".join(map(str, jumps)) for jumps in ends)
        yield f"| {n} | {min(sizes)} | {low} | {max(sizes)} | {high} |"


def by_inclusion_and_exclusion(graph: circdom.Circulant) -> int:
    """Σ ±2^(vertices outside N[W]) over all W, gathered by N[W]."""
    n, signs = graph.n, Counter({0: 1})
    for v in sorted(range(n), key=lambda v: 3 * v % n):
        near = sum(1 << (v + s) % n for s in (0, *graph.steps))
        for union, sign in list(signs.items()):
            signs[union | near] -= sign
        signs = Counter({union: sign for union, sign in signs.items() if sign})
    return sum(sign << n - union.bit_count() for union, sign in signs.items())


def by_pieces(graph: circdom.Circulant) -> int:
    """Connected dominating sets, gathered by what each of their pieces dominates."""
    n, ways = graph.n, Counter({(0, ()): 1})
    order = sorted(range(n), key=lambda v: 3 * v % n)
    for done, v in enumerate(order, 1):
        later = sum(1 << u for u in order[done:])
        near, before, ways = sum(1 << (v + s) % n for s in (0, *graph.steps)), ways, Counter()
        for (dominated, pieces), sets in before.items():
            joined = reduce(or_, (piece for piece in pieces if piece >> v & 1), near)
            grown = [joined, *(piece for piece in pieces if not piece >> v & 1)]
            for union, parts in (dominated, pieces), (dominated | near, grown):
                ways[union, tuple(sorted(piece & later for piece in parts))] += sets
    return ways[2**n - 1, (0,)]


def andrasfai() -> Iterator[str]:
    yield (
        "OEIS A285272 counts the dominating sets of the k-th Andrásfai graph, on 3k − 1 vertices, "
        "and A287429 the connected ones. `circdom.polynomial` gave these, and separate code in the "
        "script confirmed them: by inclusion and exclusion, and by following each piece.\n"
    )
    yield "| sequence | k | count |\n|---|---|---|"
    terms = [("A285272", k, False, by_inclusion_and_exclusion) for k in range(15, 19)]
    terms += [("A287429", k, True, by_pieces) for k in range(9, 13)]
    for name, k, connected, second_method in terms:
        graph = circdom.families.andrasfai(3 * k - 1)
        sets = sum(circdom.polynomial(graph, connected=connected))
        assert sets == second_method(graph)
        yield f"| {name} | {k} | {sets} |"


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
    "variants": ("Variants on C_n(1, s)", variants),
    "andrasfai": ("Dominating sets of the Andrásfai graphs", andrasfai),
    "paley": ("γ of the Paley graphs", paley),
    "degree-4": ("Degree 4", partial(extremes, 4, 200)),
    "degree-6": ("Degree 6", partial(extremes, 6, 100)),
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
