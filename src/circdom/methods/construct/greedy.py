"""The greedy baseline: always take a vertex that dominates the most that are still open."""

import numpy as np

from circdom.base import limits
from circdom.base.cyclic import Convolver
from circdom.base.native import core
from circdom.methods.board import Board
from circdom.methods.construct import growth
from circdom.methods.method import EVERYTHING, Effort, Method
from circdom.model.problem import Problem
from circdom.sets import ListSet

_UPDATES_PER_FFT_POINT = 40  # single updates of a gain that cost as much as an FFT, per vertex
_FFTS_PER_TILE = 8  # about how many members are chosen by FFT, for each that a tiling would need
_FFT_SECONDS = 2e-7  # for each vertex: the three transforms that the first choice takes
_MOST_WORK = 2**42  # hours
_SECONDS_PER_UPDATE = 5e-9  # on one core, with gains that miss the cache
_SECONDS_PER_VERTEX = 2e-8  # to set up, and to finish and verify once it is stopped


class Greedy(Method):
    name = "greedy"
    honours = EVERYTHING - {"efficient"}

    @property
    def refusal(self) -> str | None:
        problem, advice = self.problem, "use method auto or arc"
        if not problem.plain:
            return growth.refusal(problem, self.name)
        return limits.refusal(
            problem.n, limits.COUNTERS, "n for method greedy", advice
        ) or limits.refusal(work(problem), _MOST_WORK, "the number of updates for greedy", advice)

    @property
    def setup_seconds(self) -> float:
        problem = self.problem
        return problem.n * _SECONDS_PER_VERTEX if problem.plain else growth.setup_seconds(problem)

    def run(self, effort: Effort) -> None:
        if self.problem.plain:
            self.board.offer(greedy_set(self.problem, self.budget.overtime), "greedy")
        else:
            growth.grow_greedily(self.board, self.budget)


def work(problem: Problem) -> int:
    """About how many updates of a gain greedy needs."""
    n, t = problem.n, problem.t
    by_fft = _UPDATES_PER_FFT_POINT * n * _FFTS_PER_TILE * (n // t)
    return min(n * t, by_fft) if n <= limits.FFT else n * t


def seconds(problem: Problem) -> float:
    """About how long greedy takes."""
    if not problem.plain:
        return growth.seconds(problem)
    return work(problem) * _SECONDS_PER_UPDATE


def offer_pruned(board: Board, stop: core.Stop) -> None:
    board.offer(pruned(board.problem, greedy_set(board.problem, stop), stop), "greedy")
    if not stop.reached():
        board.tried.add("greedy")


def greedy_set(problem: Problem, stop: core.Stop) -> ListSet:
    """The greedy set. If it is stopped, it finishes in a quicker, worse way."""
    n, t, tile = problem.n, problem.t, problem.tile_array
    still_open, gain, first = np.ones(n, np.uint8), np.full(n, t, np.int32), []
    threshold = _UPDATES_PER_FFT_POINT * n
    if t * t > threshold and n <= limits.FFT and n * _FFT_SECONDS < stop.remaining():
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
