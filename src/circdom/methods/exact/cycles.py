"""Cheapest closed walks in the transfer graph, of any length.

With the least mean cost p/q taken off, a set of `size` members in `length` columns is a closed walk
whose *excess* q·size - p·length is the sum of edge costs that are never negative. Only walks with
an excess up to some cap are followed, which keeps the search small and makes it periodic.
"""

import copy
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from circdom.base.budget import Abandoned
from circdom.base.native import Ints, core
from circdom.methods.exact.states import StateGraph
from circdom.sets.strip import Block

FOREVER = 2**62


class Excesses(NamedTuple):
    """The least excess of a closed walk through one state, by length; -1 if above the cap."""

    values: list[int]
    repeat_from: int

    @property
    def period(self) -> int:
        return len(self.values) - self.repeat_from

    def layer(self, length: int) -> int:
        if length < len(self.values):
            return length
        return self.repeat_from + (length - self.repeat_from) % self.period

    def at(self, length: int) -> int:
        return self.values[self.layer(length)]


class Cycles:
    """Raises `Abandoned` when stopped, or when `work` (roughly nanoseconds) runs out."""

    def __init__(self, graph: StateGraph, twist: int, stop: core.Stop, work: int = FOREVER) -> None:
        self.graph, self._stop, self._work = graph, stop, work
        potential = np.zeros(graph.count, np.int64)
        too_many = int(graph.sizes.max(initial=0)) + 1
        mean = core.least_mean_cycle(
            graph.starts, graph.targets, graph.sizes, too_many, potential, stop
        )
        if mean is None:
            raise Abandoned
        self.density = Fraction(*mean)  # the cost per column
        self.exists = self.density < too_many
        self.costs: Ints = graph.sizes * mean[1] - mean[0]
        self.costs += potential[graph.origins] - potential[graph.targets]
        if np.any(self.costs < 0):
            raise AssertionError("a bug in circdom: the least mean cycle failed its certificate")
        self.ends: list[int] = graph.turned(twist).tolist()
        self._turn: list[int] = graph.turned(1).tolist()
        self._sources = self._ordered_sources()
        self._walks = self._fresh_walks()

    def excess(self, size: int, length: int) -> int:
        return self.density.denominator * size - self.density.numerator * length

    def through_each_state(
        self, cap: int, longest: int = FOREVER, all_states: bool = False
    ) -> Iterator[tuple[int, Excesses]]:
        """Between them, these hold every closed walk within the cap, up to symmetry.

        Unless `all_states`, a walk is found only from the first of its states to be tried.
        """
        self._walks = walks = self._fresh_walks()
        done = np.zeros(len(self.ends), bool)
        for source in range(len(done)) if all_states else self._sources:
            if done[source]:
                continue
            traced = walks.trace(source, self.ends[source], cap, min(longest, FOREVER), self._stop)
            if not traced or walks.work > self._work or self._stop.reached():
                raise Abandoned
            values = walks.costs
            if max(values[1:], default=-1) >= 0 or walks.repeat_from == 0:
                yield source, Excesses(values, walks.repeat_from)
            while not all_states and not done[source]:
                done[source] = True
                walks.remove(source)
                source = self._turn[source]
        self._work -= walks.work

    def cheapest(self, length: int, cap: int) -> list[Block] | None:
        """The columns of some closed walk within the cap."""
        for source, excesses in self.through_each_state(cap, length):
            if excesses.at(length) >= 0:
                return self._retrace(self.ends[source], length, excesses)
        return None

    def costless(self) -> "Cycles":
        """The same walks, each within any cap."""
        costless = copy.copy(self)
        costless.costs = np.zeros_like(self.costs)
        return costless

    def has_walk(self, length: int) -> bool:
        """Whether any closed walk has this length, at whatever cost."""
        return any(e.at(length) >= 0 for _, e in self.costless().through_each_state(0, length))

    def _retrace(self, state: int, length: int, excesses: Excesses) -> list[Block]:
        """Walk back through the layers. Among the repeating ones, the walk must repeat too."""
        blocks, columns = list[Block](), list[int]()
        seen: dict[tuple[int, int], int] = {}
        while length:
            layer = excesses.layer(length - 1) + 1
            if (layer, state) in seen and not blocks:
                cut = seen[layer, state]
                cycle = columns[cut:]
                extra = max(0, length - excesses.repeat_from) // len(cycle)
                blocks = [Block(columns[:cut], 1), Block(cycle, 1 + extra)]
                length, columns = length - extra * len(cycle), []
                continue
            seen[layer, state] = len(columns)
            previous = self._walks.before(layer, state)
            edges = range(*self.graph.starts[previous : previous + 2].tolist())
            edge = min((e for e in edges if self.graph.targets[e] == state), key=self.costs.item)
            columns.append(int(self.graph.choices[edge]))
            state, length = previous, length - 1
        return [Block(p[::-1], repeats) for p, repeats in reversed([*blocks, Block(columns, 1)])]

    def _fresh_walks(self) -> core.Walks:
        return core.Walks(self.graph.starts, self.graph.targets, self.costs)

    def _ordered_sources(self) -> list[int]:
        """The states just after a member, which every solution visits.

        Those near cycles of no excess come first: once they are removed, no walk can be long.
        """
        graph, count = self.graph, self.graph.count
        origins, targets = graph.origins[self.costs == 0], graph.targets[self.costs == 0]
        while True:
            inner = (
                np.bincount(origins, minlength=count) * np.bincount(targets, minlength=count)
            ) > 0
            kept = inner[origins] & inner[targets]
            if kept.all():
                break
            origins, targets = origins[kept], targets[kept]
        after_member = np.bincount(graph.targets[graph.sizes > 0], minlength=count) > 0
        order = [np.flatnonzero(after_member & inner), np.flatnonzero(after_member & ~inner)]
        return list(np.concatenate(order).tolist())
