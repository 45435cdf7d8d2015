"""What a callback hears while a search runs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    """The best set so far, as a callback sees it. With costs, `lower_bound` bounds the cost.

    During a proof, `share_done` estimates how much of the search for the next bound is finished.
    """

    size: int
    lower_bound: float
    method: str
    seconds: float
    cost: float | None = None
    share_done: float | None = None
