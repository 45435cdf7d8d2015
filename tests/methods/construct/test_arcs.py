import pytest
from oracle import random_graph, tile_of

from circdom import Circulant, solve
from circdom.families import chord, random


@pytest.mark.parametrize("seed", range(25))
def test_no_single_arc_is_shorter(seed):
    graph, total = random_graph(seed, range(20, 700), 6), seed % 3 == 0
    n, tile = graph.n, tile_of(graph, 1, total)
    spread = (sorted(m * s % n for s in tile) for m in range(n))
    shortest = min(max(b - a for a, b in zip(p, [*p[1:], p[0] + n], strict=True)) for p in spread)
    result = solve(graph, total=total, method="arc")
    assert result.size == shortest and result.to_dict()["set"]["kind"] == "arcs"


def test_twin_arcs_beat_one_on_a_mid_sized_tile():
    stages = {solve(random(5003, 40, seed), method="arc").details["stage"] for seed in range(4)}
    assert "twin arcs" in stages


@pytest.mark.parametrize(
    ("graph", "total", "most"),
    [
        (random(10**18 + 3, 5), False, 1.001),
        (random(21 * 10**17, 10), False, 1.05),
        (random(10**18, 6, directed=True), False, 1.01),
        (random(10**18 + 3, 4), True, 1.001),
        (random(2**320, 20), False, 1.01),
        (chord(2**64), False, 1.6),
        (Circulant(10**30, [1, 2, 3**60]), False, 1.001),
    ],
    ids=range(7),
)
def test_huge_orders_come_close_to_the_counting_bound(graph, total, most):
    result = solve(graph, total=total, method="arc")
    assert result.size / (graph.n / len(result.tile)) <= most
