"""The ending that Ctrl-C gives a search."""

from circdom.results.result import Result


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` is the best verified answer so far, if there is one."""

    def __init__(self, result: Result | None = None) -> None:
        super().__init__("interrupted")
        self.result = result
