import itertools

import pytest
from oracle import covers, every_circulant, random_graph, solutions, tile_of

import circdom
from circdom import minimal_sets, polynomial


def by_size(n, sets):
    return [sum(len(members) == size for members in sets) for size in range(n + 1)]


def minimal_among(graph, sets, radius, total):
    tile = tile_of(graph, radius, total)
    return [s for s in sets if not any(covers(graph.n, tile, set(s) - {v}) for v in s)]


@pytest.mark.parametrize(
    "asked",
    [{}, {"independent": True}, {"connected": True}, {"independent": True, "connected": True}],
    ids=str,
)
def test_against_brute_force(asked):
    larger = (random_graph(seed, range(8, 12), 3) for seed in range(12))
    for i, graph in enumerate([*every_circulant(7), *every_circulant(5, directed=True), *larger]):
        for radius, total in {(1, False), (1 + i % 2, bool(graph.steps))}:
            sets = solutions(graph, radius, total, **asked)
            assert polynomial(graph, radius, total, **asked) == by_size(graph.n, sets), graph
            if "connected" not in asked:
                sets = minimal_among(graph, sets, radius, total)
                assert polynomial(graph, radius, total, minimal=True, **asked) == by_size(
                    graph.n, sets
                )
                assert sorted(minimal_sets(graph, radius, total, **asked)) == sorted(sets)


@pytest.mark.parametrize(
    ("graph", "asked", "count"),
    [
        ("andrasfai:41", {}, 2197189450437),  # OEIS A285272
        ("andrasfai:23", {"connected": True}, 8003679),  # A287429
        ("andrasfai:59", {"total": True}, 576444534576513023),  # A302759
        ("andrasfai:47", {"minimal": True}, 18048),  # A286879
        ("antiprism:54", {}, 7126761892007865),  # A284699
        ("antiprism:60", {"minimal": True}, 530784135),  # A290377
        ("moebius:50", {}, 129130605057163),  # A284663
        ("moebius:56", {"connected": True}, 1012371656385),  # A287005
        ("moebius:60", {"minimal": True}, 1743119352),  # A290337
    ],
)
def test_published_counts(graph, asked, count):
    assert sum(polynomial(graph, **asked)) == count


def test_a_long_ring_agrees_with_the_transfer_graph():
    counts = polynomial("C(301; 1, 3)")
    assert next(filter(None, counts)) == circdom.count("C(301; 1, 3)") and counts[-2:] == [301, 1]


def test_listing_is_lazy_and_limits_hold():
    assert len(set(itertools.islice(minimal_sets("C(500; 1, 3)"), 20))) == 20
    with pytest.raises(circdom.Unknown):
        polynomial(circdom.families.random(200, 4), time_limit=0.05)
    with pytest.raises(circdom.InputError, match="limit"):
        polynomial("C(1000000; 1)")
