"""The probabilistic baseline: each vertex with probability (ln t)/t, then repair."""

import math

import numpy as np

from circdom.methods.board import Board
from circdom.base.budget import Budget
from circdom.methods.construct import bitsets
from circdom.sets import ListSet

_BATCH = 2**20


def run(board: Board, budget: Budget) -> None:
    problem = board.problem
    bitsets.refuse_too_large(problem, "random")
    n, chance = problem.n, math.log(problem.t) / problem.t
    generator = np.random.default_rng(budget.seed("random"))
    members, last = bitsets.empty(n), -1
    while chance and last < n and not budget.abort.reached():
        # The gaps between chosen vertices are geometric, so the others cost nothing.
        chosen = last + np.cumsum(generator.geometric(chance, min(_BATCH, n)))
        bitsets.add(members, chosen[chosen < n])
        last = int(chosen[-1])
    members |= bitsets.repairs(problem, members, budget)
    board.offer(ListSet(n, bitsets.listed(members, budget.threads)), "random")
