"""One local search, in whichever space of sets it was given."""

from collections.abc import Callable

from circdom.native import Ints, core
from circdom.sets import VertexSet

NOTHING = 2**63 - 1


class Runner:
    """A search that can be resumed. `objective` is the size or cost of its `best` set."""

    def __init__(
        self,
        engine: core.SwapSearch | core.WeightedSearch,
        decode: Callable[[Ints], tuple[VertexSet, int]],
        scale: int = 1,
    ) -> None:
        """`scale` is the most that one unit of the engine's cost adds to the objective."""
        self._engine, self._decode, self._scale = engine, decode, scale
        self.best: VertexSet | None = None
        self.objective = NOTHING
        self.idle_slices = 0
        self.source = ""

    def advance(self, work: int, enough: int, stop: core.Stop) -> None:
        before = self._engine.best_cost
        self._engine.run(work, enough // self._scale, stop)
        self.idle_slices += 1
        if self._engine.best_cost < before:
            self.best, self.objective = self._decode(self._engine.best())
            self.idle_slices = 0
