import math

import pytest
from flint import acb, arb, fmpz
from oracle import random_graph, tile_of, times_covered

import circdom
from circdom import Circulant, bias, fraction_set, solve
from circdom.check.spectrum import Fourier, least_degree
from circdom.families import random
from circdom.methods.paper.theorem1 import equation_L


def naive_fractions(n, L):
    primes = [p for p in range(L + 1, 2 * L + 1) if fmpz(p).is_prime() and n % p]
    return sorted({j * pow(p, -1, n) % n for p in primes for j in range(1, L + 1)})


@pytest.mark.parametrize("n", [1, 2, 6, 64, 101, 30030, 2**31 + 11, 2**32 + 15, 10**25])
def test_the_fraction_set_follows_its_definition(n):
    for L in 1, 2, 7, 40:
        assert fraction_set(n, L).tolist() == naive_fractions(n, L)


@pytest.mark.parametrize(
    ("n", "L", "size", "M", "k"),
    [
        (10007, 25, 150, 51.784, 2569),
        (10007, 50, 500, 91.502, 1549),
        (1000003, 100, 2100, 225.667, 97034),
        (1000003, 250, 10500, 566.589, 51199),
        (1000000, 250, 10500, 548.791, 49670),
    ],
)
def test_reference_biases(n, L, size, M, k):
    members = fraction_set(n, L)
    found = bias(n, members)
    assert (len(members), round(found, 3), least_degree(n, size, found)) == (size, M, k)


@pytest.mark.parametrize("n", [2, 3, 64, 211, 360, 1009])
def test_rounding_stays_within_its_bound(n):
    """Against interval arithmetic, which encloses the true sums."""
    members, fourier = fraction_set(n, 7), Fourier(n)
    error = fourier.error(len(members))
    exact = [
        abs(sum(acb(arb(2 * (a * w % n)) / n).exp_pi_i() for w in members.tolist()))
        for a in range(n // 2 + 1)
    ]
    for computed, true in zip(fourier.magnitudes(members), exact, strict=True):
        assert abs(true - float(computed)) < error
    assert len(members) == n or all(true < bias(n, members) for true in exact[1:])


@pytest.mark.parametrize("seed", range(12))
def test_theorem_1_is_exactly_w_and_its_repair(seed):
    graph, total, L = random_graph(seed, range(50, 900), 9), seed % 2 == 1, seed + 1
    n, tile, fractions = graph.n, tile_of(graph, 1, total), naive_fractions(graph.n, L)
    missed = [v for v, times in enumerate(times_covered(n, tile, fractions)) if not times]
    result = solve(graph, total=total, method="paper", L=L)
    assert set(result.vertices) == {*fractions, *((v - tile[0]) % n for v in missed)}
    assert {"L": L, "W": len(fractions), "U": len(missed)}.items() <= result.details.items()


def test_a_good_L_is_chosen_and_the_papers_own_is_reported():
    assert solve(random(1000003, 100, directed=True), method="paper").size <= 58_500
    assert equation_L(10**6, 1000) == 7858


def test_the_baselines_keep_their_guarantees():
    graph, n, t = random(20011, 15), 20011, 31
    assert solve(graph, method="greedy").size <= n / t * sum(1 / i for i in range(1, t + 1))
    sizes = [solve(graph, method="random", seed=seed).size for seed in range(10)]
    assert len(set(sizes)) > 1 and sum(sizes) / 10 <= 1.02 * n * (1 + math.log(t)) / t


@pytest.mark.parametrize(
    "graph",
    [random(401, 4), random(509, 130), Circulant(90, [3, 6])],
    ids=["sparse", "dense", "split"],
)
def test_greedy_always_takes_a_best_vertex(graph):
    n, tile = graph.n, tile_of(graph)
    left, expected = set(range(n)), []
    while left:
        expected.append(max(range(n), key=lambda v: sum((v + s) % n in left for s in tile)))
        left -= {(expected[-1] + s) % n for s in tile}
    assert circdom.solve(graph, method="greedy").vertices.to_list() == sorted(expected)
