"""Deciding whether a list of edges is a circulant under its own labels."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from circdom.base import limits
from circdom.base.errors import InputError
from circdom.base.native import Ints
from circdom.base.text import brief
from circdom.model.graph import Circulant

MOST_EDGES = 2**24


def recognise(labels: Sequence[Any], edges: Ints, directed: bool) -> Circulant:
    """`edges` has one row (tail, head) for each edge, as positions in `labels`."""
    n = len(labels)
    if not n:
        raise InputError("the graph has no vertices")
    limits.refuse_above(n, MOST_EDGES, "the number of vertices in a list of edges")
    tails, heads = edges.reshape(-1, 2).T
    if np.any(tails == heads):
        warnings.warn("dropped the graph's loops", stacklevel=3)
    codes = (heads - tails) % n * n + tails
    if not directed:
        codes = np.append(codes, (tails - heads) % n * n + heads)
    codes = np.sort(codes[codes >= n])
    codes = codes[np.diff(codes, prepend=-1) > 0]
    steps, counts = np.unique(codes // n, return_counts=True)
    if np.any(counts < n):
        step = int(steps[counts.argmin()])
        present = codes[codes // n == step] % n
        tail = int(present[~np.isin((present + 1) % n, present)][0])
        a, b, c, d = (brief(labels[v % n]) for v in (tail, tail + step, tail + 1, tail + step + 1))
        raise InputError(
            f"the graph is not circulant as labelled: it has the edge ({a}, {b}) but not ({c}, {d})"
        )
    return Circulant(n, steps.tolist(), directed, labels=labels)
