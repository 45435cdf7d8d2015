import itertools
import random

import numpy as np
import pytest
from oracle import covers, times_covered

import circdom
from circdom import InputError, almost_universal_set, bias, fraction_set, universal_set
from circdom.check.spectrum import least_degree, most_undominated


def doubled(n, steps):
    return set((np.add.outer(steps, steps) % n).ravel().tolist())


def hostile_sets(n, k):
    """Intervals, progressions, subgroups and their cosets, and the like: k steps, or a few more."""
    yield list(range(1, k + 1))
    yield [s * 11 % n for s in range(n // 3, n // 3 + k)]
    yield random.Random(k).sample(range(1, n), k)
    for index in (d for d in range(2, 40) if n % d == 0):
        cosets = -(-k * index // n)
        yield [v for v in range(n) if v % index < cosets]
        yield [v for v in range(n) if (v - 1) % index < cosets]


@pytest.mark.parametrize("n", range(2, 9))
def test_both_certificates_exhaustively(n):
    subsets = [s for size in range(1, n + 1) for s in itertools.combinations(range(n), size)]
    for members in (s for s in subsets if s[0] == 0):
        M = bias(n, members)
        for steps in (s for s in subsets if s[0] == 0):
            if len(steps) >= least_degree(n, len(members), M):
                assert covers(n, doubled(n, steps), members)
            missed = times_covered(n, steps, members).count(0)
            assert missed <= most_undominated(n, len(members), M, len(steps) - 1)


@pytest.mark.parametrize("method", ["paper", "best"])
@pytest.mark.parametrize(("n", "k"), [(1009, 300), (1260, 420)])
def test_certified_sets_withstand_hostile_graphs(n, k, method):
    found, almost = universal_set(n, k, method), almost_universal_set(n, k, 0.1, method)
    assert found.min_degree <= k and almost.max_undominated <= 0.1 * n
    for steps in hostile_sets(n, found.min_degree):
        assert covers(n, doubled(n, steps), found.vertices)
    for steps in hostile_sets(n, k + 1):
        assert times_covered(n, steps, almost.vertices).count(0) <= almost.max_undominated


@pytest.mark.parametrize(("n", "k"), [(1009, 300), (2310, 500), (1009, 150)])
def test_paper_gives_the_least_certified_fraction_set(n, k):
    sets = (fraction_set(n, L) for L in range(1, 90))
    least = min(len(w) for w in sets if least_degree(n, len(w), bias(n, w)) <= k)
    assert universal_set(n, k, "paper").size == least


def test_best_is_far_smaller_than_paper():
    assert universal_set(10007, 2000).size <= 0.3 * universal_set(10007, 2000, "paper").size


def test_tiny_orders():
    for n in range(2, 14):
        found = universal_set(n, n - 1)
        assert covers(n, doubled(n, list(range(1, n))), found.vertices)


def test_a_tampered_certificate_fails():
    saved = almost_universal_set(1009, 300, 0.1, "paper").to_dict()
    assert circdom.verify(saved)
    for change in (
        {"bias": 1.0},
        {"min_degree": 5},
        {"max_undominated": 1},
        {"k": 3},
        {"share": 0.001},
    ):
        assert not circdom.verify(saved | change)


@pytest.mark.parametrize(("n", "k"), [(10007, 5), (10007, 0), (10007, 10007), (10**9, 10**3)])
def test_what_cannot_be_certified_is_refused(n, k):
    with pytest.raises(InputError):
        universal_set(n, k)
