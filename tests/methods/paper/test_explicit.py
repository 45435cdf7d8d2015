"""Fraction sets in closed form, against listing and the FFT."""

import json
import random
import re

import numpy as np
import pytest

import circdom
from circdom import InputError, almost_universal_set, universal_set, verify
from circdom.check.fractions import epsilon_above
from circdom.methods.paper.explicit import epsilon
from circdom.sets import FractionSet


def weights_of(found):
    n, L, J = found.n, found.L, found.J
    weights = np.zeros(n)
    for p in range(L + 1, 2 * L + 1):
        if n % p and all(p % d for d in range(2, p)):
            for j in range(1, J + 1):
                weights[j * pow(p, -1, n) % n] += (
                    1 if found.weights == "flat" else min(j, J + 1 - j)
                )
    return weights


@pytest.mark.parametrize("seed", range(120))
def test_the_set_and_its_bound_against_the_fft(seed):
    generator = random.Random(seed)
    L = generator.randint(2, 40)
    J = 2 * generator.randint(0, 2 * L) + 1
    n = generator.choice([2 * L * J + generator.randint(1, 50), generator.randint(5, 9000), 30030])
    found = FractionSet(n, L, J, generator.choice(["flat", "triangle"]))
    weights = weights_of(found)
    members = np.flatnonzero(weights).tolist()
    assert sorted(found) == members == [v for v in range(n) if v in found]
    assert found.size == len(members)
    if members:
        true = np.abs(np.fft.fft(weights))[1:].max() / weights.sum()
        assert true - 1e-12 <= epsilon_above(found) <= epsilon(found)


@pytest.mark.parametrize("n", [500, 1009, 4096, 10007, 30030, 100000])
def test_explicit_sets_do_what_they_claim(n):
    found = universal_set(n, n // 4, "explicit")
    weights = weights_of(found.vertices)
    assert np.abs(np.fft.fft(weights))[1:].max() / weights.sum() <= found.bias / found.size
    steps = np.arange(n) < found.min_degree
    for dominated in steps, np.random.default_rng(n).permutation(steps):
        ways = np.fft.ifft(np.fft.fft(dominated) ** 2 * np.fft.fft(weights > 0)).real
        assert ways.min() > 0.5


@pytest.mark.parametrize(
    ("n", "part", "closed_form"),
    [
        (10**12 + 39, 100, 6.86e7),
        (2**64, 1000, 1.57e10),
        (2**127 - 1, 10**4, 4.3e12),
        (2**160, 100, 8.54e8),
    ],
)
def test_any_order(n, part, closed_form, tmp_path):
    best, paper = (universal_set(n, n // part, method) for method in ("best", "paper"))
    assert best.size <= 0.2 * closed_form and best.size < paper.size
    assert paper.to_dict()["set"] == {
        "kind": "fractions",
        "L": paper.L,
        "J": paper.L,
        "weights": "flat",
    }
    best.save(tmp_path / "set.json")
    assert circdom.load(tmp_path / "set.json") == best and best.min_degree <= n // part
    prime, J = int(best.vertices.primes[-1]), best.vertices.J
    assert [j * pow(prime, -1, n) % n in best.vertices for j in (0, 1, J, J + 1, -1)] == [
        0,
        1,
        1,
        0,
        0,
    ]
    assert next(iter(best.vertices)) in best.vertices
    almost = almost_universal_set(n, n // part, 0.01)
    assert almost.max_undominated <= n // 100 and verify(json.loads(json.dumps(almost.to_dict())))


def test_changed_numbers_are_rejected():
    saved = universal_set(2**64, 2**54).to_dict()
    inner = saved["set"]
    assert verify(saved)
    for key in "L", "k", "size", "min_degree", "bias":
        assert not verify(saved | {key: saved[key] * 99 // 100}), key
    for change in {"L": inner["L"] + 1}, {"J": inner["J"] - 2}, {"J": inner["J"] + 1}:
        assert not verify(saved | {"set": inner | change}), change


@pytest.mark.parametrize(("n", "method"), [(2**64, "best"), (10**9, "best"), (10**9, "paper")])
def test_a_refusal_names_a_degree_that_is_served(n, method):
    with pytest.raises(InputError, match="least k") as refusal:
        universal_set(n, 1000, method)
    least = int(re.search(r"served is (\d+)", str(refusal.value))[1])
    assert universal_set(n, least, method).min_degree <= least
    with pytest.raises(InputError):
        universal_set(n, least * 99 // 100, method)


def test_tiny_rings_end():
    for n in range(2, 12):
        for k in range(max(1, n - 3), n):
            assert almost_universal_set(n, k, 0.05).max_undominated == 0


@pytest.mark.parametrize(("n", "k"), [(10007, 2000), (2**24, 2**20), (2**24, 6000)])
@pytest.mark.parametrize("method", ["best", "paper"])
def test_a_time_limit_still_gives_a_certified_set(n, k, method):
    assert universal_set(n, k, method, time_limit=0).min_degree <= k
