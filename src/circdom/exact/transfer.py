"""Exact answers at any n, for tiles that some layout makes narrow."""

import math
from contextlib import suppress

from circdom.board import Board
from circdom.budget import Abandoned, Budget
from circdom.errors import Infeasible
from circdom.exact.cycles import FOREVER, Cycles
from circdom.exact.layout import Layout
from circdom.exact.states import MOST_EDGES, StateGraph
from circdom.sets import StripSet

_MOST_TRIES = 12  # independent sets may exist at no size, so the search upwards must end


def cycles_of(layout: Layout, budget: Budget, work: int = FOREVER) -> Cycles:
    graph = StateGraph(layout.shape, budget.stop, min(MOST_EDGES, work // 5000))
    return Cycles(graph, layout.stride, budget.stop, work)


def prove(board: Board, budget: Budget, layout: Layout, work: int = FOREVER) -> None:
    """Raise the bound until a set meets it, or the time or work runs out."""
    problem, shape, columns = board.problem, layout.shape, layout.columns
    with suppress(Abandoned):
        cycles = cycles_of(layout, budget, work)
        if not cycles.exists:
            raise Infeasible("the transfer graph has no cycle, so no set meets the conditions")
        density = cycles.density / shape.rows
        board.prove(math.ceil(density * problem.n), f"covering density {density}")
        for _ in range(_MOST_TRIES if shape.links else FOREVER):
            if board.settled:
                return
            size = board.bound
            if size > problem.n or (shape.efficient and size * problem.t > shape.depth * problem.n):
                what = "there is no tiling" if shape.efficient else "no set meets the conditions"
                raise Infeasible(f"{what}: the transfer graph has no closed walk of this length")
            blocks = cycles.cheapest(columns, cycles.excess(size, columns))
            if blocks is None:
                board.prove(size + 1, "the transfer graph")
            else:
                vertices = StripSet(problem.n, shape.rows, layout.stride, blocks)
                board.offer(vertices, "exact", stage="transfer graph")
