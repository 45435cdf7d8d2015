"""The ending that Ctrl-C gives a search."""

from typing import Any


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` is the best verified answer so far, if there is one."""

    def __init__(self, result: Any = None) -> None:
        super().__init__("interrupted")
        self.result = result
