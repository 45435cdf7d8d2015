"""Each variant against brute force over its own labels, and against the values in papers."""

import json
import random
from math import ceil

import pytest
from oracle import VARIANTS, is_labelling, labels_of, random_graph, variant_number, weight_of

import circdom
from circdom import Circulant, Infeasible, InputError


@pytest.mark.parametrize(("variant", "k"), [*VARIANTS, ("rainbow", 3), ("k-domination", 3)])
@pytest.mark.parametrize("seed", range(8))
def test_against_brute_force(variant, k, seed):
    labels = labels_of(variant, k)
    graph = random_graph(seed, range(2, {2: 12, 3: 9, 4: 8, 8: 6}[len(labels)]), 2)
    least, asked = variant_number(graph, variant, k), {"variant": variant, "k": k}
    if least is None:
        with pytest.raises(Infeasible, match="twins"):
            circdom.solve(graph, **asked)
        return
    for method in "auto", "exact", "search", "greedy", "arc":
        result = circdom.solve(graph, method=method, **asked)
        assert is_labelling(graph, variant, k, list(result.assignment))
        assert result.lower_bound <= least <= result.size == weight_of(result.assignment)
        assert result.optimal or method not in ("auto", "exact")
        assert circdom.verify(json.loads(json.dumps(result.to_dict())), recheck=True)
    generator = random.Random(seed)
    for _ in range(30):
        guess = generator.choices(labels, k=graph.n)
        assert bool(
            circdom.verify(graph, guess if graph.n > 2 else dict(enumerate(guess)), **asked)
        ) == is_labelling(graph, variant, k, guess)


KNOWN = [
    ({"variant": "roman"}, [1], range(3, 30), lambda n: ceil(2 * n / 3)),
    (
        {"variant": "roman"},
        [1, 3],
        [n for n in range(7, 30) if n % 5 != 4],
        lambda n: 2 * ceil(n / 5),
    ),
    ({"variant": "italian"}, [1], range(3, 30), lambda n: ceil(n / 2)),
    ({"variant": "double-roman"}, [1], range(3, 30), lambda n: n + (n % 6 in (1, 5))),
    ({"variant": "signed"}, [1], range(3, 30), lambda n: n - 2 * (n // 3)),
    ({"demand": 3, "repeats": True}, [1, 2], range(5, 30), lambda n: ceil(3 * n / 5)),
    ({"variant": "locating"}, [1, 3], range(13, 30), lambda n: ceil(n / 3) + (n % 6 in (2, 3, 5))),
    ({"variant": "identifying"}, [1, 3], range(11, 25), lambda n: ceil(4 * n / 11) + (n % 11 == 8)),
    ({"variant": "rainbow", "k": 2}, [1, 4], [10, 16, 22], {10: 4, 16: 7, 22: 9}.get),
]


@pytest.mark.parametrize(("asked", "jumps", "orders", "value"), KNOWN, ids=range(len(KNOWN)))
def test_known_values(asked, jumps, orders, value):
    for n in orders:
        result = circdom.solve(Circulant(n, jumps), method="exact", **asked)
        assert (result.size, result.optimal) == (value(n), True), n


@pytest.mark.parametrize(("variant", "k"), VARIANTS)
def test_any_order_gets_a_verified_labelling(variant, k):
    for n in 1009, 10**18 + 3:
        graph = circdom.families.random(n, 3)
        result = circdom.solve(graph, variant=variant, k=k, time_limit=0.1)
        assert 0 < result.lower_bound <= result.size < n and circdom.verify(result.to_dict())
        assert n > 1009 or is_labelling(graph, variant, k, list(result.assignment))


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"variant": "greek"}, "unknown variant"),
        ({"variant": "rainbow"}, "needs k"),
        ({"variant": "roman", "k": 2}, "k applies only"),
        ({"variant": "roman", "total": True}, "does not combine with total"),
        ({"variant": "signed", "connected": True}, "labellings, not sets"),
        ({"variant": "locating", "demand": 2}, "does not combine with demand"),
        ({"variant": "roman", "method": "paper"}, "cannot honour"),
    ],
)
def test_clashes_say_why(asked, cause):
    with pytest.raises(InputError, match=cause):
        circdom.solve("C(12; 1, 3)", **asked)
