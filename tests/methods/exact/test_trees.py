"""Each search tree alone, with no heuristic and no cheap bound, against brute force."""

import itertools
import math
import random

import pytest
from oracle import (
    VARIANTS,
    best_of,
    covers,
    gamma,
    least_general_cost,
    random_graph,
    solutions,
    variant_number,
)

from circdom import Infeasible
from circdom.base.budget import Budget
from circdom.base.native import core
from circdom.check.solution import check
from circdom.methods.board import Board
from circdom.methods.bounds import refuse_infeasible
from circdom.methods.exact.branch import BranchAndBound
from circdom.methods.exact.roots import Rules
from circdom.methods.exact.trees import Forest, Shape
from circdom.model.conditions import Conditions
from circdom.model.pieces import Pieces
from circdom.model.problem import Problem


def least(problem, shape):
    board = Board(problem)
    tree = BranchAndBound(board, Budget(threads=1))
    tree.shape = shape
    assert tree.takes
    try:
        refuse_infeasible(problem)
        board.prove(problem.n * problem.depth // problem.t * problem.conditions.efficient, "")
        tree.attempt()
    except Infeasible:
        return None
    assert board.objective == board.bound and check(problem, board.best, Budget())
    return board.bound


def shapes(problem, multipliers):
    found = [Shape(True)] * (problem.pieces.kinds == problem.most == 1)
    found += [Shape(False)] * problem.plain
    for m in () if problem.conditions.connected else multipliers:
        found += [
            Shape(True, m),
            *[Shape(False, m)] * (problem.plain and math.gcd(m, problem.n) == 1),
        ]
    return found


@pytest.mark.parametrize("n", range(1, 12))
def test_every_tile(n):
    for size in range(n):
        for rest in itertools.combinations(range(1, n), size):
            problem = Problem(n, (0, *rest))
            found = {least(problem, shape) for shape in shapes(problem, [1, 1 + sum(rest) % n])}
            assert found == {gamma(n, problem.tile)}, problem


@pytest.mark.kernels
@pytest.mark.parametrize("seed", range(30))
def test_the_trees_agree_on_larger_rings(seed):
    problem = Problem.of(random_graph(seed, range(30, 70), 4), 1, seed % 5 == 0, {}).component
    multipliers = Forest(problem, Rules()).multipliers[:2]
    assert len({least(problem, shape) for shape in shapes(problem, multipliers)}) == 1


@pytest.mark.parametrize("seed", range(160))
def test_conditions(seed):
    generator = random.Random(seed)
    graph, total = random_graph(seed, range(3, 14), 3), seed % 7 == 0
    asked = dict.fromkeys(
        generator.sample(["independent", "connected", "efficient"], seed % 3), True
    )
    asked["demand"] = generator.choice([1, 1, 2, 3])
    best = best_of(solutions(graph, total=total, **asked))
    problem = Problem.of(graph, 1, total, asked)
    found = {least(problem, shape) for shape in shapes(problem, range(1, 4))}
    assert found == {len(best[0]) if best else None}


@pytest.mark.kernels
@pytest.mark.parametrize("seed", range(60))
def test_kinds_targets_weights_and_repeats(seed):
    generator = random.Random(seed)
    kinds, most = generator.choice([(1, 1), (1, 2), (1, 3), (2, 1), (2, 1)])
    n = generator.randint(2, 11 if kinds == most == 1 else 7)
    demand = generator.choices(range(1, 4), k=generator.randint(1, 3))
    cost = generator.choices(range(1, 5), k=kinds)
    tiles = [
        [
            {s: generator.randint(1, 2) for s in generator.sample(range(n), min(n, 3))}
            for _ in demand
        ]
        for _ in cost
    ]
    conditions = Conditions.checked(n, {"repeats": most})
    problem = Problem.of_pieces(n, Pieces.checked(n, tiles, demand, cost), conditions)
    for shape in shapes(problem, range(1, 4)):
        found = least(problem, shape)
        assert (found and found * problem.grid.unit) == least_general_cost(
            n, tiles, demand, cost, most
        )


@pytest.mark.parametrize(
    ("variant", "k"), [v for v in VARIANTS if v[0] not in ("signed", "identifying")]
)
def test_variants(variant, k):
    for seed in range(6):
        graph = random_graph(seed, range(4, 8), 2)
        problem = Problem.of(graph, 1, False, {"variant": variant, "k": k})
        found = {least(problem, shape) for shape in shapes(problem, [1, 2])}
        assert found == {variant_number(graph, variant, k)}


@pytest.mark.kernels
@pytest.mark.parametrize("seed", range(20))
def test_a_search_that_is_cut_into_slivers_loses_nothing(seed):
    problem = Problem.of(random_graph(seed, [23, 29, 31], 3), 1, False, {})
    size, forest = least(problem, Shape(False)), Forest(problem, Rules())
    for shape, limit in itertools.product(shapes(problem, [3]), [size - 1, size]):
        if limit * problem.t < problem.n or limit < 2:
            continue
        tree = forest.tree(shape, limit)
        assert tree.estimate(4, math.inf, core.Stop())[0] >= 0
        parts, cover = list(tree.parts), None
        while parts and cover is None:
            cover, rest, _ = tree.search([parts.pop()], 1)
            parts += rest
        assert (cover is not None) == (limit == size)
        assert cover is None or covers(problem.n, problem.tile, tree.solution(problem, cover))
