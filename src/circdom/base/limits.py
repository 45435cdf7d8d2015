"""Sizes past which circdom refuses rather than run out of memory. Listed in docs/limits.md."""

from circdom.base.errors import InputError
from circdom.base.text import brief

DIGITS = 4000  # of n; Python will not read or write integers of more than 4300 digits
TILE = 2**23
WIDE_TILE = 2**20  # a distance-r tile where n is too large for an FFT
LISTED = 2**27
BIT_SET = 2**33
COUNTERS = 2**27
SEARCHED = 2**24
FFT = 2**24


def refuse_above(value: int, limit: int, what: str, advice: str = "") -> None:
    """Raise an `InputError` that names the quantity, its limit and a way out."""
    if value > limit:
        message = f"{what} is {brief(value)}, above the limit of {brief(limit)}"
        raise InputError(f"{message}; {advice}" if advice else message)
