"""Naive reference answers. Nothing here uses circdom's own mathematics."""

import itertools
import random
from fractions import Fraction

import numpy as np

import circdom


def tile_of(graph, radius=1, total=False):
    tile = {0}
    for _ in range(radius):
        tile |= {(v + s) % graph.n for v in tile for s in graph.steps}
    return sorted(tile - {0} if total else tile)


def times_covered(n, tile, members):
    times = [0] * n
    for v in members:
        for s in tile:
            times[(v + s) % n] += 1
    return times


def covers(n, tile, members):
    return all(times_covered(n, tile, members))


def is_connected(graph, members):
    members = set(members)
    reached = set(list(members)[:1])
    for _ in members:
        reached |= {
            (v + sign * s) % graph.n for v in reached for s in graph.steps for sign in (1, -1)
        } & members
    return reached == members


def solutions(graph, radius=1, total=False, **asked):
    """Every set that meets the conditions, by trying all 2^n."""
    n = graph.n
    sets = np.arange(2**n)[:, None] >> np.arange(n) & 1
    times = sum(np.roll(sets, s, axis=1) for s in tile_of(graph, radius, total))
    demand = np.broadcast_to(asked.get("demand", 1), n)
    good = (times >= demand).all(axis=1)
    if asked.get("efficient"):
        good &= ((times == demand) | (demand == 0)).all(axis=1)
    for s in graph.steps if asked.get("independent") else ():
        good &= ~(sets & np.roll(sets, s, axis=1)).any(axis=1)
    good &= ~sets[:, list(asked.get("forbid", []))].any(axis=1)
    good &= sets[:, list(asked.get("require", []))].all(axis=1)
    found = [tuple(np.flatnonzero(members).tolist()) for members in sets[good]]
    return [s for s in found if not asked.get("connected") or is_connected(graph, s)]


def price(members, cost=None):
    return len(members) if cost is None else sum(Fraction(str(cost[v])) for v in members)


def best_of(sets, cost=None):
    least = min((price(members, cost) for members in sets), default=None)
    return sorted(members for members in sets if price(members, cost) == least)


def gamma(n, tile):
    """The fewest translates of the tile that cover Z_n."""
    masks = [sum(1 << (v + s) % n for s in tile) for v in range(n)]
    unions = {masks[0]}
    for size in itertools.count(1):
        if 2**n - 1 in unions:
            return size
        firsts = [(union, (~union & union + 1).bit_length() - 1) for union in unions]
        unions = {union | masks[(hole - s) % n] for union, hole in firsts for s in tile}


def every_circulant(largest, directed=False):
    for n in range(1, largest + 1):
        pool = range(1, n if directed else n // 2 + 1)
        for size in range(len(pool) + 1):
            for jumps in itertools.combinations(pool, size):
                yield circdom.Circulant(n, jumps, directed)


def random_graph(seed, orders, most_jumps=4):
    generator = random.Random(seed)
    n = generator.choice(orders)
    jumps = generator.sample(range(1, n), min(n - 1, generator.randint(1, most_jumps)))
    return circdom.Circulant(n, jumps, generator.random() < 0.4)
