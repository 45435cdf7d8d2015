"""Each variant's definition as the textbooks give it. Nothing here knows of kinds or targets.

On a directed graph, the neighbours that count are those from which an arc arrives.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from circdom.base import limits
from circdom.base.native import Ints
from circdom.check.surroundings import Surroundings
from circdom.check.verdict import NAMED, Verdict
from circdom.model.problem import Problem
from circdom.sets import VertexSet

Truths = npt.NDArray[np.bool_]
Rule = Callable[[Ints, Iterator[Ints], int], Truths]  # own labels, each neighbour's, and k

_MOST_CODE_ENTRIES = 2**26


def _roman(own: Ints, near: Iterator[Ints], k: int) -> Truths:
    return np.asarray((own > 0) | (sum(label == 2 for label in near) > 0))


def _italian(own: Ints, near: Iterator[Ints], k: int) -> Truths:
    return np.asarray((own > 0) | (sum(near) >= 2))


def _double_roman(own: Ints, near: Iterator[Ints], k: int) -> Truths:
    twos, threes = np.zeros_like(own), np.zeros_like(own)
    for label in near:
        twos += label == 2
        threes += label == 3
    return np.asarray((own >= 2) | (threes > 0) | (twos >= 2) | ((own == 1) & (twos > 0)))


def _signed(own: Ints, near: Iterator[Ints], k: int) -> Truths:
    return np.asarray(own + sum(near) >= 1)


def _rainbow(own: Ints, near: Iterator[Ints], k: int) -> Truths:
    seen = np.zeros_like(own)
    for colours in near:
        seen |= colours
    return np.asarray((own > 0) | (seen == 2**k - 1))


def _k_domination(own: Ints, near: Iterator[Ints], k: int) -> Truths:
    return np.asarray((own > 0) | (sum(near) >= k))


# The rule, and what a vertex that breaks it lacks.
_RULES: dict[str, tuple[Rule, str]] = {
    "roman": (_roman, "labelled 0, with no neighbour labelled 2"),
    "italian": (_italian, "labelled 0, with neighbours that add up to less than 2"),
    "double-roman": (_double_roman, "labelled 0 or 1, and not defended"),
    "signed": (_signed, "with a closed neighbourhood that adds up to less than 1"),
    "rainbow": (_rainbow, "with no colour, and not every colour next to them"),
    "k-domination": (_k_domination, "outside the set, with too few neighbours in it"),
    "locating": (_k_domination, "undominated"),
    "identifying": (_k_domination, "undominated"),
}


def check_labels(
    problem: Problem, groups: Sequence[tuple[Any, VertexSet]], verdict: Verdict
) -> None:
    """`groups` pairs each label with its vertices; all others have the least label."""
    n, name, k = problem.n, str(problem.conditions.variant), problem.conditions.k or 1
    coded = name in ("locating", "identifying")
    behind = [-s for s in problem.tile]
    apart = {(a - b) % n for a in behind for b in behind} if coded else {0}
    offsets = (d + s for d in apart for s in behind)
    around = Surroundings(n, [vertices for _, vertices in groups], offsets)
    if around.shared is not None:
        verdict.failures.append(f"vertex {problem.name(around.shared)} has two labels")
        return
    values = np.array([-(name == "signed"), *(_as_number(label) for label, _ in groups)])
    rule, lacking = _RULES[name]
    holds = rule(values[around.at(0)], (values[around.at(s)] for s in behind[1:]), k)
    short = around.centres[~holds]
    count = len(short) if around.complete or not len(short) else None
    claim = "the set dominates" if coded else f"the labels meet the definition of {name}"
    verdict.record_shortfall(map(problem.label, map(int, short)), count, claim, lacking)
    if coded and not len(short):
        pair = _same_code(problem, around, apart, members_too=name == "identifying")
        who = "vertices" if name == "identifying" else "vertices outside the set"
        verdict.record(
            not pair, f"no two {who} have the same dominators", f"{pair} have the same dominators"
        )


def _as_number(label: Any) -> int:
    return sum(1 << colour - 1 for colour in label) if isinstance(label, frozenset) else int(label)


def _same_code(
    problem: Problem, around: Surroundings, apart: set[int], *, members_too: bool
) -> str:
    n, vertices = problem.n, around.centres
    if not around.complete:
        near = {(v + d) % n for v in vertices.tolist() for d in apart}
        vertices = np.array(sorted(near), vertices.dtype)
    if not members_too:
        vertices = vertices[around.owner(vertices) == 0]
    if around.complete:  # codes with different sums differ, so only the others need comparing
        marks = np.random.default_rng(0).integers(0, 2**63, n) * (around.at(0) > 0)
        sums = sum((np.roll(marks, s) for s in problem.tile), np.zeros(n, np.int64))[vertices]
        ordered = np.sort(sums)
        vertices = vertices[np.isin(sums, ordered[1:][ordered[1:] == ordered[:-1]][:NAMED])]
        if not len(vertices):
            return ""
    limits.refuse_above(len(vertices) * problem.t, _MOST_CODE_ENTRIES, "n times the degree")
    dominators = [(vertices - s) % n for s in problem.tile]
    codes = np.sort([np.where(around.owner(u) > 0, u, -1) for u in dominators], axis=0)
    order = np.lexsort(codes)
    for i in np.flatnonzero((codes[:, order[1:]] == codes[:, order[:-1]]).all(axis=0))[:1]:
        return " and ".join(problem.name(int(vertices[j])) for j in order[i : i + 2])
    return ""
