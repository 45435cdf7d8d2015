import random

import pytest
from oracle import best_of, price, random_graph, solutions

import circdom
from circdom import Circulant, Infeasible, InputError, solve
from circdom.families import random as random_circulant


def random_question(seed):
    generator, graph = random.Random(seed), random_graph(seed, range(2, 12), 3)
    n = graph.n
    offered = {
        "radius": 2,
        "total": True,
        "independent": True,
        "connected": True,
        "efficient": True,
        "demand": generator.choice(
            [0, 2, 2, generator.choices([0, 1, 1, 2], k=n)] * 2
            + [generator.choices([0, 0, 1], k=n)] * 3
        ),
        "forbid": generator.sample(range(n), generator.randint(1, 2)),
        "require": generator.sample(range(n), generator.randint(1, 2)),
        "cost": generator.choices([0, 1, 2, 7, 0.1, 2.5], k=n),
    }
    return graph, {name: value for name, value in offered.items() if generator.random() < 0.27}


@pytest.mark.parametrize("first", range(0, 400, 40))
def test_random_combinations_agree_with_brute_force(first):
    for seed in range(first, first + 40):
        graph, asked = random_question(seed)
        feasible = solutions(graph, **asked)
        best = best_of(feasible, asked.get("cost"))
        for method in "auto", "exact", "search", "greedy", "arc":
            try:
                result = solve(graph, method=method, **asked)
            except Infeasible:
                assert not best, (seed, method)
                continue
            except (InputError, circdom.Unknown) as refusal:
                assert method not in ("auto", "exact"), seed
                assert "cannot honour" in str(refusal) or "none was ruled out" in str(refusal)
                continue
            members = tuple(result.vertices.to_list())
            assert members in feasible and result.lower_bound <= min(map(len, feasible))
            assert members in best if result.optimal else method not in ("auto", "exact"), (
                seed,
                method,
            )
            if "cost" in asked:
                assert result.cost == float(price(members, asked["cost"]))
                assert result.cost_lower_bound <= float(price(best[0], asked["cost"]))
            assert circdom.verify(result.to_dict())
        if best:
            assert circdom.count(graph, **asked) == len(best), seed
            assert sorted(circdom.minimum_sets(graph, **asked)) == best, seed


@pytest.mark.parametrize("seed", range(40))
def test_the_verifier_accepts_exactly_the_solutions(seed):
    graph, asked = random_question(seed)
    feasible, generator = set(solutions(graph, **asked)), random.Random(seed)
    others = [tuple(v for v in range(graph.n) if generator.random() < 0.5) for _ in range(30)]
    for members in [*sorted(feasible)[:10], *others]:
        assert bool(circdom.verify(graph, members, **asked)) == (members in feasible)


@pytest.mark.parametrize(
    ("graph", "asked", "reason"),
    [
        (Circulant(10, [2]), {"connected": True}, "disconnected"),
        (Circulant(10, [1]), {"demand": 4}, "demand of vertex 0"),
        (Circulant(10, [1]), {"forbid": [3, 4, 5]}, "demand of vertex 4"),
        (Circulant(10**18 + 1, [1]), {"efficient": True}, "no tiling"),
        (Circulant(10**18, [1, 4]), {"efficient": True}, "no tiling"),
        (Circulant(10, [1]), {"independent": True, "total": True}, "independent"),
        (Circulant(10**9 + 1, [1], directed=True), {"independent": True}, "no set"),
        (Circulant(10, [1]), {"forbid": [2], "require": [2]}, "both"),
    ],
)
def test_infeasible_questions_give_their_reason(graph, asked, reason):
    with pytest.raises(Infeasible, match=reason):
        solve(graph, **asked)


def test_running_out_of_time_is_unknown_not_infeasible():
    with pytest.raises(circdom.Unknown):
        solve(random_circulant(997, 9, directed=True), independent=True, forbid=[1], time_limit=0)


@pytest.mark.parametrize(
    "asked",
    [
        {"demand": [1, 1]},
        {"demand": -1},
        {"demand": [1, 1, -1, 1]},
        {"demand": 1.5},
        {"cost": [1]},
        {"cost": [1, 1, -2, 1]},
        {"cost": [1, 1, float("inf"), 1]},
        {"forbid": [4]},
        {"require": [-1]},
    ],
)
def test_bad_values_are_refused_by_name(asked):
    with pytest.raises(InputError, match=next(iter(asked))):
        solve(Circulant(4, [1]), **asked)


@pytest.mark.parametrize("method", ["paper", "random", "arc"])
def test_a_method_never_ignores_a_condition(method):
    with pytest.raises(InputError, match=f"{method} cannot honour forbid"):
        solve(Circulant(9, [1]), method=method, forbid=[0])


@pytest.mark.parametrize(
    ("asked", "most"),
    [
        ({"connected": True}, 1.8),
        ({"independent": True}, 1.35),
        ({"demand": 2}, 2.35),
        ({"forbid": range(0, 3001, 40)}, 1.4),
    ],
)
def test_larger_graphs_get_good_sets(asked, most):
    assert solve(random_circulant(3001, 4), **asked).size <= most * 3001 / 9


def test_an_independent_subgroup_is_the_first_set_of_a_unitary_graph():
    result = circdom.solve("unitary:3000", independent=True, method="arc", time_limit=0)
    assert result.vertices.to_list() == list(range(0, 3000, 5))
