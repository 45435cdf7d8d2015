"""Exact answers at any n, for tiles that some layout makes narrow."""

import math
from contextlib import suppress

from circdom.methods.board import Board
from circdom.base.budget import Abandoned, Budget
from circdom.base.errors import Infeasible
from circdom.methods.exact.cycles import FOREVER, Cycles
from circdom.methods.exact.layout import Layout
from circdom.methods.exact.states import MOST_EDGES, StateGraph
from circdom.sets import StripSet

_MOST_TRIES = 64  # under conditions, the least size may lie far above the density's bound


def cycles_of(layout: Layout, budget: Budget, work: int = FOREVER) -> Cycles:
    graph = StateGraph(layout.shape, budget.stop, min(MOST_EDGES, work // 5000))
    return Cycles(graph, layout.stride, budget.stop, work)


def prove(board: Board, budget: Budget, layout: Layout, work: int = FOREVER) -> None:
    """Raise the bound until a set meets it, or the time or work runs out."""
    problem, shape, columns = board.problem, layout.shape, layout.columns
    with suppress(Abandoned):
        cycles = cycles_of(layout, budget, work)
        may_fail = shape.efficient or (shape.links and board.best is None)
        if not cycles.exists or (may_fail and not cycles.has_walk(columns)):
            what = "there is no tiling" if shape.efficient else "no set meets the conditions"
            raise Infeasible(f"{what}: the transfer graph has no closed walk of this length")
        density = cycles.density / shape.rows
        board.prove(math.ceil(density * problem.n), f"covering density {density}")
        for _ in range(_MOST_TRIES):
            if board.settled:
                return
            size = board.bound
            blocks = cycles.cheapest(columns, cycles.excess(size, columns))
            if blocks is None:
                board.prove(size + 1, "the transfer graph")
            else:
                vertices = StripSet(problem.n, shape.rows, layout.stride, blocks)
                board.offer(vertices, "exact", stage="transfer graph")
