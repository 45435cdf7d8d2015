"""The variants of domination, each stated as kinds of piece and targets.

`ball` is always the sorted closed neighbourhood of 0. Their checkers are in check/variants.py.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from circdom.base import limits
from circdom.base.errors import Infeasible, InputError
from circdom.base.text import brief, quoted
from circdom.model.pieces import Pieces, Tile

Ball = tuple[int, ...]

_MOST_SEPARATING_TERMS = 2**22  # there is a target for each pair of steps


def _tile(ball: Ball, own: int, others: int) -> Tile:
    return Tile.weighted(dict.fromkeys(ball, others) | {0: own})


def _roman(n: int, ball: Ball, k: int) -> Pieces:
    return Pieces(((Tile((0,)),), (Tile(ball),)), (1,), (1, 2))


def _italian(n: int, ball: Ball, k: int) -> Pieces:
    return Pieces(((_tile(ball, 2, 1),), (_tile(ball, 2, 2),)), (2,), (1, 2))


def _double_roman(n: int, ball: Ball, k: int) -> Pieces:
    """The label 1 is never needed (Beeler, Haynes and Hedetniemi)."""
    return Pieces(((_tile(ball, 2, 1),), (_tile(ball, 2, 2),)), (2,), (2, 3))


def _signed(n: int, ball: Ball, k: int) -> Pieces:
    return Pieces(((Tile(ball),),), (len(ball) // 2 + 1,))


def _rainbow(n: int, ball: Ball, k: int) -> Pieces:
    tiles = tuple(tuple(Tile(ball if j == z else (0,)) for j in range(k)) for z in range(k))
    return Pieces(tiles, (1,) * k)


def _k_domination(n: int, ball: Ball, k: int) -> Pieces:
    k = min(k, len(ball))  # from here on, every vertex must be a member
    return Pieces(((_tile(ball, k, 1),),), (k,))


def _separating(n: int, ball: Ball, *, members_too: bool) -> Pieces:
    """Vertices u and u + d differ in who dominates them, if any member could dominate both."""
    t, near = len(ball), np.array(ball, np.int64 if n < 2**62 else object)
    terms = min(t * t, n) * t
    limits.refuse_above(terms, _MOST_SEPARATING_TERMS, "the size of the tiles that separate pairs")
    tiles, differences = [Tile(ball)], np.subtract.outer(near, near) % n
    for d in sorted(set(np.minimum(differences, n - differences).ravel().tolist()) - {0}):
        apart = np.setxor1d(near, (near - d) % n, assume_unique=True).tolist()
        for own in () if members_too else (0, n - d):
            at = bisect_left(apart, own)
            apart[at : at + (apart[at : at + 1] == [own])] = [own]
        if not apart:
            raise Infeasible(
                f"vertices that differ by {brief(d)} are twins: the same vertices dominate both, "
                "so no code tells them apart"
            )
        tiles.append(Tile(tuple(apart)))
    return Pieces((tuple(tiles),), (1,) * len(tiles))


@dataclass(frozen=True)
class Variant:
    """`labels` gives the label of a vertex with no piece, and then with a piece of each kind.

    Where a vertex has several pieces, the last kind serves for all. A rainbow label is instead the
    set of their colours.
    """

    name: str
    symbol: str  # in LaTeX
    pieces: Callable[[int, Ball, int], Pieces]
    labels: tuple[int, ...] = (0, 1)
    takes_k: bool = False
    is_set: bool = False  # whether a solution is a set, so that conditions on sets make sense

    def label(self, counts: Sequence[int]) -> Any:
        used = [kind for kind, count in enumerate(counts, 1) if count]
        return frozenset(used) if self.name == "rainbow" else self.labels[max(used, default=0)]

    def checked_label(self, label: Any, k: int) -> Any:
        if self.name == "rainbow":
            colours: list[Any] = list(label) if isinstance(label, (Set, list, tuple)) else [None]
            if all(colour in range(1, k + 1) for colour in colours):
                return frozenset(map(int, colours))
            raise InputError(f"a label must be a set of colours from 1 to {k}, not {quoted(label)}")
        allowed = sorted({*self.labels, 1})
        if not isinstance(label, Real) or label not in allowed:
            raise InputError(f"a {self.name} label must be one of {allowed}, not {quoted(label)}")
        return allowed[allowed.index(label)]  # type: ignore[arg-type]

    def pieces_of(self, label: Any, kinds: int) -> tuple[int, ...]:
        """The pieces for a label. The double Roman 1 has none, as it defends nobody."""
        label = self.checked_label(label, kinds)
        if self.name == "rainbow":
            return tuple(int(colour in label) for colour in range(1, kinds + 1))
        return tuple(int(label == own) for own in self.labels[1:])

    def needed(self, counts: tuple[int, ...]) -> tuple[int, ...]:
        """The pieces that the label stands for."""
        if self.name == "rainbow":
            return counts
        return tuple(int(count and not any(counts[z + 1 :])) for z, count in enumerate(counts))

    def value(self, n: int, weight: int) -> int:
        """The variant's number, from the total cost of the pieces."""
        return 2 * weight - n if self.name == "signed" else weight


def _locating(n: int, ball: Ball, k: int) -> Pieces:
    return _separating(n, ball, members_too=False)


def _identifying(n: int, ball: Ball, k: int) -> Pieces:
    return _separating(n, ball, members_too=True)


VARIANTS = {
    variant.name: variant
    for variant in (
        Variant("roman", r"\gamma_R", _roman, (0, 1, 2)),
        Variant("italian", r"\gamma_I", _italian, (0, 1, 2)),
        Variant("double-roman", r"\gamma_{dR}", _double_roman, (0, 2, 3)),
        Variant("signed", r"\gamma_s", _signed, (-1, 1)),
        Variant("rainbow", r"\gamma_{rk}", _rainbow, takes_k=True),
        Variant("k-domination", r"\gamma_k", _k_domination, takes_k=True, is_set=True),
        Variant("locating", r"\gamma^{LD}", _locating, is_set=True),
        Variant("identifying", r"\gamma^{ID}", _identifying, is_set=True),
    )
}
