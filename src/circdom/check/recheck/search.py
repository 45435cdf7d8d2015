"""Trying every solution, in the few ways that make this quick on a circulant.

Each search says whether some solution costs less than is claimed, or None if it was stopped.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from circdom.base.native import Ints, core
from circdom.check.recheck.claim import Claim

Search = Callable[[core.Stop], bool | None]

_MOST_GIFTS, _DEAREST, _DEEPEST = 2**23, 2**24, 2000  # memory, 64-bit sums, and the call stack


def searches(claim: Claim) -> Iterator[Search]:
    problem, conditions = claim.problem, claim.problem.conditions
    small = problem.n * problem.pieces.terms <= _MOST_GIFTS and max(claim.costs) <= _DEAREST
    if not small or problem.at_most is not None or claim.least > _DEEPEST * min(claim.costs):
        return
    by_pairs = problem.uniform and problem.pieces.kinds == problem.most == 1
    if conditions.efficient or (conditions.connected and not (by_pairs and problem.links)):
        return
    yield partial(_by_pairs if by_pairs else _exhaust, claim)
    if problem.uniform and not conditions.connected:
        yield partial(_by_cycle_lemma, claim)


def _exhaust(
    claim: Claim,
    stop: core.Stop,
    members: list[int] | None = None,
    apart: set[int] | None = None,
    order: Ints | None = None,
    allowance: list[int] | None = None,
) -> bool | None:
    problem, n, conditions = claim.problem, claim.problem.n, claim.problem.conditions
    kind, target, offset, weight = problem.terms[:, :, None]
    order = np.arange(len(problem.demands)) if order is None else order
    cells = np.argsort(order)[target * n + (np.arange(n) + offset) % n]
    gifts = np.stack(np.broadcast_arrays(kind * n + np.arange(n), cells, weight), axis=-1)
    fresh = sum(problem.pieces.totals[0])
    if conditions.connected and problem.single and problem.depth == 1:
        tile = set(problem.tile)
        fresh = max(len({(s + link) % n for s in tile} - tile) for link in problem.links)
    return core.exhaust(
        gifts=np.ascontiguousarray(gifts),
        need=problem.demands[order].tolist(),
        room=np.tile(problem.allowed * problem.most, problem.pieces.kinds).tolist(),
        cost=claim.piece_costs(),
        apart=sorted({*(apart or ()), *problem.links * conditions.independent}),
        links=list(problem.links * conditions.connected),
        fresh=fresh,
        allowance=allowance or [],
        members=members or list(conditions.require),
        limit=claim.least - 1,
        stop=stop,
    )


def _by_pairs(claim: Claim, stop: core.Stop) -> bool | None:
    """Let 0 be a member, and try each second member d that could help it.

    Once d has failed, no two members are d apart, nor ±u·d for a unit u that keeps the problem.
    """
    problem, n, pieces = claim.problem, claim.problem.n, claim.problem.pieces
    tiles = [dict(tile.items()) for tile in pieces.tiles[0]]
    kept = [*tiles, dict.fromkeys(problem.links, 1)]
    units = [
        u
        for u in range(1, n)
        if all(part.get(s * u % n) == w for part in kept for s, w in part.items())
        and math.gcd(u, n) == 1
    ]
    needs = zip(tiles, pieces.depths, strict=True)
    short = next(((v, t) for t, d in needs for v in range(n) if t.get(v, 0) < d), None)
    if short is None:
        return claim.costs[0] < claim.least
    helpers = [(short[0] - s) % n for s in short[1] if s != short[0]]
    apart: set[int] = set()
    for d in problem.links if problem.conditions.connected else helpers:
        if d not in apart:
            if (found := _exhaust(claim, stop, [0, d], apart)) is not False:
                return found
            apart |= {sign * u * d % n for u in units for sign in (1, -1)}
    return False


def _by_cycle_lemma(claim: Claim, stop: core.Stop) -> bool | None:
    """Order the vertices by m·v. Some rotation wastes no more than its share in every prefix."""
    problem, n, targets = claim.problem, claim.problem.n, claim.problem.pieces.targets
    bunching = np.abs(np.fft.rfft(np.bincount(problem.terms[2], minlength=n)))[1:]
    multiplier = claim.hint("multiplier") or (1 + int(bunching.argmax()) if n > 1 else 1)
    step = math.gcd(multiplier, n)  # a column has this many vertices, and one point in so many
    column = np.tile(np.arange(n) * (multiplier % n) % n, targets)
    order = np.argsort(column, kind="stable")
    gifts = zip(map(sum, problem.pieces.totals), claim.costs, strict=True)
    waste = max((claim.least - 1) * gift // cost for gift, cost in gifts) - sum(problem.needs)
    allowance = [waste * (point + step) // n for point in column[order].tolist()]
    return _exhaust(claim, stop, order=order, allowance=allowance)
