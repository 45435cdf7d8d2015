"""The transfer graph of a shape. A state says what is already dominated in the next columns."""

import numpy as np

from circdom.base.budget import Abandoned
from circdom.base.native import Ints, core
from circdom.methods.exact.layout import Shape

MOST_EDGES = 2**21


class StateGraph:
    """An edge chooses the members of one column. Closed walks are the periodic solutions.

    A state is a stack of planes of bits. Plane p marks what is dominated more than p times, and
    a last plane marks what may not be chosen. Raises `Abandoned` if stopped or too large.
    """

    def __init__(self, shape: Shape, stop: core.Stop, most_edges: int = MOST_EDGES) -> None:
        self.shape = shape
        self._plane_bits = shape.area + shape.rows
        self._choices = range(1 << shape.rows)
        self.states = self._reachable(stop, most_edges)
        moves = [self._step(self.states, choice) for choice in self._choices]
        valid = np.stack([valid for _, valid in moves], axis=1)
        self.origins, self.choices = (np.array(part, np.int64) for part in np.nonzero(valid))
        following = np.stack([states for states, _ in moves], axis=1)[valid]
        self.targets: Ints = np.searchsorted(self.states, following)
        self.starts: Ints = np.searchsorted(self.origins, np.arange(len(self.states) + 1))
        self.sizes: Ints = np.bitwise_count(self.choices).astype(np.int64)

    def turned(self, rows: int) -> Ints:
        """For each state, the state whose row r is its row r + rows."""
        height = self.shape.rows
        rows %= height
        first_row = sum(1 << bit for bit in range(0, self._plane_bits * self.shape.planes, height))
        low = first_row * ((1 << rows) - 1)
        moved = (self.states & ~low) >> rows | (self.states & low) << (height - rows)
        return np.searchsorted(self.states, moved)

    def _reachable(self, stop: core.Stop, most_edges: int) -> Ints:
        def following(states: Ints, demanding: bool) -> Ints:
            if stop.reached() or len(states) * len(self._choices) > most_edges:
                raise Abandoned
            moves = (self._step(states, choice, demanding) for choice in self._choices)
            return _distinct(np.concatenate([moved[valid] for moved, valid in moves]))

        # A state depends only on the last `width` choices, so every start is soon forgotten.
        shape = self.shape
        full = sum(((1 << shape.area) - 1) << p * self._plane_bits for p in range(shape.depth))
        states = np.array([0 if shape.efficient else full], np.int64)
        for _ in range(shape.width):
            states = following(states, demanding=not shape.efficient)
        while len(more := _distinct(np.append(states, following(states, True)))) > len(states):
            states = more
        return states

    def _step(self, states: Ints, choice: int, demanding: bool = True) -> tuple[Ints, np.ndarray]:
        """The next states, and whether the choice is allowed."""
        shape, bits = self.shape, self._plane_bits
        rows, depth = shape.rows, shape.depth
        planes = [states >> p * bits & (1 << bits) - 1 for p in range(shape.planes)]
        valid = np.ones(len(states), bool)
        for row in range(rows):
            if choice >> row & 1:
                tile, near = (
                    sum(1 << c * rows + (r + row) % rows for c, r in cells)
                    for cells in (shape.cells, shape.links)
                )
                if shape.efficient:
                    valid &= planes[depth - 1] & tile == 0
                for p in reversed(range(depth)):
                    planes[p] |= planes[p - 1] & tile if p else tile
                if shape.links:
                    planes[depth] |= near
        if shape.links:
            valid &= planes[depth] & choice == 0
        if demanding:
            valid &= ~planes[depth - 1] & (1 << rows) - 1 == 0
        moved = np.zeros_like(states)
        for p, plane in enumerate(planes):
            moved |= plane >> rows << p * bits
        return moved, valid


def _distinct(values: Ints) -> Ints:
    values.sort()
    return values[np.diff(values, prepend=-1) > 0]
