"""The named families of circulants, which `circdom.families` makes public."""

import math
import random as _random
import re
from collections.abc import Callable

from circdom.base import limits
from circdom.base.arguments import integer
from circdom.base.errors import InputError
from circdom.base.text import brief, quoted
from circdom.model.graph import Circulant, order


def _need(holds: bool, name: str, rule: str, n: int) -> None:
    if not holds:
        raise InputError(f"{name} needs {rule}, not {brief(n)}")


def _squares(p: int, residue: int, name: str) -> list[int]:
    from flint import fmpz

    p = order(p)
    limits.refuse_above(p // 2, limits.TILE, "the number of steps")
    _need(p % 4 == residue and fmpz(p).is_prime(), name, f"a prime that is {residue} mod 4", p)
    return [x * x % p for x in range(1, p // 2 + 1)]


def paley(p: int) -> Circulant:
    """The Paley graph: the steps are the squares modulo a prime p ≡ 1 (mod 4)."""
    return Circulant(p, _squares(p, 1, "paley"))


def paley_tournament(p: int) -> Circulant:
    """The Paley tournament: the steps are the squares modulo a prime p ≡ 3 (mod 4)."""
    return Circulant(p, _squares(p, 3, "paley-tournament"), directed=True)


def chord(n: int, directed: bool = False) -> Circulant:
    """The Chord overlay network: the jumps are the powers of two below n."""
    return Circulant(n, [1 << i for i in range((order(n) - 1).bit_length())], directed)


def unitary(n: int) -> Circulant:
    """The unitary Cayley graph: the steps are the units modulo n."""
    limits.refuse_above(order(n), limits.TILE, "n for unitary")
    return Circulant(n, [s for s in range(1, n // 2 + 1) if math.gcd(s, n) == 1])


def cycle(n: int, directed: bool = False) -> Circulant:
    """The cycle C(n; 1)."""
    _need(order(n) >= 3, "cycle", "at least 3 vertices", n)
    return Circulant(n, [1], directed)


def moebius(n: int) -> Circulant:
    """The Möbius ladder C(n; 1, n/2)."""
    _need(order(n) >= 4 and n % 2 == 0, "moebius", "an even number of vertices from 4 up", n)
    return Circulant(n, [1, n // 2])


def antiprism(n: int) -> Circulant:
    """The antiprism C(n; 1, 2)."""
    _need(order(n) >= 6 and n % 2 == 0, "antiprism", "an even number of vertices from 6 up", n)
    return Circulant(n, [1, 2])


def andrasfai(n: int) -> Circulant:
    """The Andrásfai graph on n = 3k - 1 vertices: the steps are 1, 4, 7, ..."""
    _need(order(n) % 3 == 2, "andrasfai", "a number of vertices of the form 3k - 1", n)
    return Circulant(n, range(1, n, 3))


def torus(*sides: int, directed: bool = False) -> Circulant:
    """The product of cycles with these lengths, which must be pairwise coprime."""
    lengths = [integer(side, "a side of a torus", least=2) for side in sides]
    if len(lengths) < 2:
        raise InputError("torus needs at least two sides, as in torus:7x13")
    n = math.prod(lengths)
    if math.lcm(*lengths) != n:
        raise InputError(f"a torus is circulant only with coprime sides, not {quoted(lengths)}")
    return Circulant(n, [n // side for side in lengths], directed)


def random(n: int, jumps: int, seed: int = 0, directed: bool = False) -> Circulant:
    """A circulant with this many distinct random jumps. The seed fixes them."""
    largest = order(n) - 1 if directed else n // 2
    count = integer(jumps, "the number of jumps", least=0)
    limits.refuse_above(count, min(largest, limits.TILE), "the number of jumps")
    generator = _random.Random(integer(seed, "seed"))
    chosen: set[int] = set()
    for top in range(largest - count + 1, largest + 1):  # Floyd's sampling needs no list of all
        jump = generator.randint(1, top)
        chosen.add(top if jump in chosen else jump)
    return Circulant(n, chosen, directed)


# name: (builder, the numbers it takes, how many at least and at most)
FAMILIES: dict[str, tuple[Callable[..., Circulant], str, int, float]] = {
    "paley": (paley, "P", 1, 1),
    "paley-tournament": (paley_tournament, "P", 1, 1),
    "cycle": (cycle, "N", 1, 1),
    "chord": (chord, "N", 1, 1),
    "unitary": (unitary, "N", 1, 1),
    "moebius": (moebius, "N", 1, 1),
    "antiprism": (antiprism, "N", 1, 1),
    "andrasfai": (andrasfai, "N", 1, 1),
    "torus": (torus, "AxB", 2, math.inf),
    "random": (random, "N,JUMPS[,SEED]", 2, 3),
}


def family(name: str, *numbers: int, directed: bool = False) -> Circulant:
    """A member of a family, by name.

    >>> family("torus", 7, 13)
    Circulant(91, [7, 13])
    """
    name = str(name).lower().replace("_", "-")
    name = re.sub("^m(o|ö|oe)bius(-ladder)?$", "moebius", name)
    if name not in FAMILIES:
        raise InputError(f"unknown family {quoted(name)}; choose from {', '.join(FAMILIES)}")
    build, usage, least, most = FAMILIES[name]
    if not least <= len(numbers) <= most:
        raise InputError(f"write this family as {name}:{usage}")
    if build in (cycle, chord, torus, random):
        return build(*numbers, directed=directed)
    if directed and build is not paley_tournament:
        raise InputError(f"{name} has no directed form")
    return build(*numbers)
