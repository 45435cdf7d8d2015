"""Repeats, several kinds and targets, and a limited number of pieces, against brute force."""

import json
import random
from fractions import Fraction

import numpy as np
import pytest
from oracle import every_placement, least_general_cost, supply_of

import circdom
from circdom import Infeasible, InputError

WEEK = [17, 13, 15, 19, 14, 16, 11]


def small_problem(seed):
    generator = random.Random(seed)
    kinds, targets = generator.randint(1, 2), generator.randint(1, 3)
    most = generator.choice([1, 1, 2])
    n = generator.randint(2, {(1, 1): 12, (1, 2): 8, (2, 1): 7, (2, 2): 4}[kinds, most])

    def tile():
        offsets = generator.sample(range(n), generator.randint(0, min(n, 4)))
        return {s: generator.randint(1, 3) for s in offsets} if seed % 3 == 0 else offsets

    def demand():
        return generator.randint(0, 2) if seed % 2 else generator.choices(range(3), k=n)

    cost = generator.choice([None, generator.choices([0, 1, 2.5, 7, 1e18, 10 / 3], k=kinds)])
    tiles = [[tile() for _ in range(targets)] for _ in range(kinds)]
    return n, tiles, [demand() for _ in range(targets)], cost, most


def counts_of(result):
    return np.array(
        [np.bincount(np.array(at, int), minlength=result.n) for at in result.placements]
    )


@pytest.mark.parametrize("seed", range(150))
def test_cover_many_against_brute_force(seed):
    n, tiles, demand, cost, most = small_problem(seed)
    least = least_general_cost(n, tiles, demand, cost, most)
    for method in "auto", "exact", "search", "greedy":
        if least is None:
            with pytest.raises(Infeasible):
                circdom.cover_many(n, tiles, demand, cost, most, method=method)
            continue
        result = circdom.cover_many(n, tiles, demand, cost, most, method=method)
        counts = counts_of(result)
        needed = np.array([np.broadcast_to(d, n) for d in demand])
        assert (supply_of(n, tiles, counts) >= needed).all() and counts.max() <= most
        paid = sum(
            Fraction(str(c)) * int(k) for c, k in zip(cost or [1, 1], counts.sum(1), strict=False)
        )
        bound = result.lower_bound if cost is None else result.cost_lower_bound
        assert result.size == counts.sum() and bound <= float(least) * (1 + 1e-15)
        assert paid == least if result.optimal else paid >= least and method != "exact"
        assert circdom.verify(json.loads(json.dumps(result.to_dict())), recheck=True)


@pytest.mark.parametrize("seed", range(60))
def test_max_cover_against_brute_force(seed):
    generator = random.Random(seed)
    most = 1 + seed % 3 // 2
    n = generator.randint(2, 13 if most == 1 else 8)
    tile = generator.sample(range(n), generator.randint(1, min(n, 4)))
    demand = generator.choices(range(4), k=n) if seed % 2 else generator.randint(1, 2)
    pieces, counts = generator.randint(0, 5), every_placement(n, 1, most)
    met = np.minimum(supply_of(n, [[tile]], counts), demand).sum(axis=(1, 2))
    best = met[counts.sum(axis=(1, 2)) <= pieces].max()
    for method in "auto", "exact", "search", "greedy":
        found = circdom.max_cover(n, tile, pieces, demand, repeats=most, method=method)
        assert found.covered == np.minimum(supply_of(n, [[tile]], counts_of(found)), demand).sum()
        assert found.covered <= best <= found.upper_bound and found.size <= pieces
        assert found.optimal == (found.covered == found.upper_bound) >= (method == "exact")
        assert circdom.verify(json.loads(json.dumps(found.to_dict())), recheck=True)


def test_a_week_of_staffing():
    result = circdom.cover(7, range(5), demand=WEEK, repeats=True)
    assert (result.size, result.optimal, sum(result.assignment)) == (23, True, 23)
    assert result.to_dict()["format"] == 2
    with pytest.raises(Infeasible, match="repeats"):
        circdom.cover(7, range(5), demand=WEEK)
    with pytest.raises(Infeasible, match="more repeats"):
        circdom.cover(7, range(5), demand=WEEK, repeats=3)


@pytest.mark.kernels
@pytest.mark.parametrize("seed", range(60))
def test_consecutive_shifts_against_brute_force(seed):
    generator = random.Random(seed)
    n, most = generator.randint(2, 7), generator.randint(1, 3)
    first, length = generator.randrange(n), generator.randint(1, n)
    tile, demand = [(first + i) % n for i in range(length)], generator.choices(range(5), k=n)
    asked = {"forbid": [0] * (seed % 3 == 0), "require": [1] * (seed % 4 == 0)}
    counts = every_placement(n, 1, most)
    good = (supply_of(n, [[tile]], counts) >= demand).all(axis=(1, 2))
    good &= ~counts[:, 0, asked["forbid"]].any(axis=1) & counts[:, 0, asked["require"]].all(axis=1)
    if good.any():
        result = circdom.cover(n, tile, demand=demand, repeats=most, **asked)
        assert (result.size, result.optimal) == (counts[good].sum(axis=(1, 2)).min(), True)
        assert circdom.verify(result, recheck=True)
    else:
        with pytest.raises(Infeasible):
            circdom.cover(n, tile, demand=demand, repeats=most, **asked)


def test_every_minute_of_a_week_is_staffed_exactly():
    demand = np.random.default_rng(0).integers(1000, 5000, 10080)
    result = circdom.cover(10080, range(480), demand=demand, repeats=True)
    assert result.optimal and result.details == {"stage": "consecutive shifts"}
    assert "optimality" in circdom.verify(result, recheck=True).checked


@pytest.mark.parametrize("method", ["auto", "arc"])
def test_uniform_problems_are_solved_at_any_order(method):
    n = 10**18 + 3
    result = circdom.cover_many(n, [[[0, 1, 7], {0: 2, 5: 1}]], [7, 4], repeats=True, method=method)
    assert 7 * n <= 3 * result.lower_bound <= 3 * result.size < 7.2 * n
    assert circdom.verify(result.to_dict()) and result.assignment[n - 1] in (2, 3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((5, []), "entry for each kind"),
        ((5, [[[0]], [[0], [1]]]), "kind 1 has 2 targets"),
        ((5, [[[0]]], [1, 1]), "demand has 2 entries"),
        ((5, [[[0]]], 1, [1, 2]), "cost has 2 values"),
        ((5, [[{0: -1}]]), "at least 0"),
        ((5, [[{0: 1, 5: 2}]]), "two weights"),
        ((5, [[[0]]], 10**9, None, True), "above the limit"),
    ],
)
def test_bad_questions_name_their_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        circdom.cover_many(*arguments)


@pytest.mark.parametrize(
    ("cost", "least", "sets"),
    [
        ([100, 1, 1, 100, 1, 1e18], 2, 1),
        ([1, 1, 1, 1, 1, 1e15], 2, 2),
        ([0, 1, 5, 2, 1, 10 / 3], 2, 3),
        ([1e-30, 1e30, 1e30, 2e-30, 1e30, 1e30], 3e-30, 1),
        ([10**30 + 1, 10**30, 10**30, 10**30, 10**30, 10**30], 2 * 10**30, 2),
        ([Fraction(1, 3)] * 5 + [Fraction(1, 3) + Fraction(1, 10**40)], 2 / 3, 2),
    ],
)
def test_claims_hold_of_the_costs_as_given(cost, least, sets):
    cycle = circdom.Circulant(6, [1])
    result = circdom.solve(cycle, cost=cost)
    assert (result.cost, result.optimal) == (least, True)
    assert circdom.count(cycle, cost=cost) == sets
    assert circdom.verify(json.loads(json.dumps(result.to_dict())), recheck=True)


def test_pieces_that_give_nothing():
    assert circdom.max_cover(5, [], 2).optimal
    with pytest.raises(Infeasible):
        circdom.cover_many(5, [[[]]])
