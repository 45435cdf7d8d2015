"""The greedy baseline: always take a vertex that dominates the most that are still open."""

import numpy as np

from circdom.base import limits
from circdom.methods.board import Board
from circdom.base.budget import Budget
from circdom.base.cyclic import Convolver
from circdom.base.native import core
from circdom.model.problem import Problem
from circdom.sets import ListSet

_UPDATES_PER_FFT_POINT = 40  # single updates of a gain that cost as much as an FFT, per vertex
_MOST_WORK = 2**42


def run(board: Board, budget: Budget) -> None:
    problem = board.problem
    if not problem.plain:
        from circdom.methods.search.weighted import grow_greedily

        grow_greedily(board, budget)
        return
    advice = "use method auto or arc"
    limits.refuse_above(problem.n, limits.COUNTERS, "n for method greedy", advice)
    limits.refuse_above(work(problem), _MOST_WORK, "the number of updates for greedy", advice)
    board.offer(greedy_set(problem, budget.stop), "greedy")


def work(problem: Problem) -> int:
    """About how many updates of a gain greedy needs."""
    n, t = problem.n, problem.t
    by_fft = _UPDATES_PER_FFT_POINT * n * 8 * (n // t)
    return min(n * t, by_fft) if n <= limits.FFT else n * t


def greedy_set(problem: Problem, stop: core.Stop) -> ListSet:
    """The greedy set. If it is stopped, it finishes in a quicker, worse way."""
    n, t, tile = problem.n, problem.t, problem.tile_array
    still_open, gain, first = np.ones(n, np.uint8), np.full(n, t, np.int32), []
    threshold = _UPDATES_PER_FFT_POINT * n
    if t * t > threshold and n <= limits.FFT:
        mirrored = np.zeros(n, bool)
        mirrored[-tile] = True
        gains_of = Convolver(mirrored)
        while int(gain[best := int(gain.argmax())]) * t > threshold and not stop.reached():
            first.append(best)
            still_open[(best + tile) % n] = 0
            gain = gains_of(still_open)
    chosen = np.zeros(n, bool)
    chosen[first] = chosen[core.greedy_cover(tile, still_open, gain, stop)] = True
    return ListSet(n, np.flatnonzero(chosen))


def pruned(problem: Problem, vertices: ListSet, stop: core.Stop) -> ListSet:
    """The set without its redundant members."""
    kept = core.drop_redundant(problem.n, problem.tile_array, vertices.to_array(), stop)
    return ListSet(problem.n, kept)
