"""`formula`: prove the domination number for every n."""

import math
from collections.abc import Iterable

from circdom.api.solve import cover, solve
from circdom.base import limits
from circdom.base.arguments import flag, integer, integers
from circdom.base.budget import Abandoned, Budget
from circdom.base.errors import InputError, Unknown
from circdom.model.graph import Circulant
from circdom.results.formula import Formula

WIDEST = 20
_LARGEST_TOTAL_JUMP = 10**4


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
