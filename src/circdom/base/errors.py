"""The ways in which a question can end without a finished answer."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from circdom.results.result import Result


class InputError(ValueError):
    """The question is malformed, or past a stated limit."""


class Infeasible(Exception):
    """No set meets the conditions. The message gives the reason."""


class Unknown(Exception):
    """The time or work ran out before the question was settled either way."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` is the best verified answer so far, if there is one."""

    def __init__(self, result: Result | None = None) -> None:
        super().__init__("interrupted")
        self.result = result
