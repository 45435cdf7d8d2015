"""The flags that settle how a file is read."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Hints:
    """What the user has said about its shape. None leaves it to be worked out."""

    header: bool | None = None
    index: bool | None = None
    column: str | None = None
