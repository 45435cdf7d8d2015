"""Searching the parts of one tree in slices, on threads or on an executor."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass

from circdom.base.budget import Budget
from circdom.base.executors import Workers
from circdom.methods.exact.roots import Part
from circdom.methods.exact.trees import Outcome, Tree

# Work: short slices soon give every thread a task, and long ones hide the cost of handing over.
_SHORTEST, _LONGEST, _LONGEST_REMOTE = 10**6, 5 * 10**7, 5 * 10**8
_WORTH_SENDING = 2 * 10**8  # a shorter search is over before the workers would have begun
_WIDEST = 256  # tasks in a round
_ROUND_SHARE = 3  # a round is at most this many times shorter than all before it


@dataclass(eq=False)
class _Task:
    parts: list[Part]


class Sweep:
    """The unfinished parts, as tasks in the order of a depth-first search."""

    def __init__(self, tree: Tree, parts: list[Part]) -> None:
        self.tree, self.spent = tree, 0
        self.cover: list[int] | None = None
        self._tasks = [_Task(parts)] if parts else []

    @property
    def finished(self) -> bool:
        return not self._tasks

    @property
    def parts(self) -> list[Part]:
        """What is still to search."""
        return [part for task in self._tasks for part in task.parts]

    def advance(
        self, work: float, budget: Budget, workers: Workers | None, changed: Callable[[], None]
    ) -> None:
        until = self.spent + work
        while self._tasks and self.spent < until and not budget.spent:
            if workers and self.spent >= _WORTH_SENDING:
                self._send(until, budget, workers, changed)
            else:
                self._play_round(until - self.spent, budget)
                changed()

    def _play_round(self, most: float, budget: Budget) -> None:
        """Its tasks do not depend on the number of threads, so a seed fixes the cover found."""
        work = int(min(self.spent / _ROUND_SHARE, most))
        width = min(_WIDEST, max(8 if self.spent > 2 * _SHORTEST else 1, work // _LONGEST))
        tasks = self._tasks[: max(width, budget.threads * budget.timed)]
        each = max(_SHORTEST, min(_LONGEST, work // len(tasks)))
        outcomes = budget.map(lambda task: self.tree.search(task.parts, each, budget.stop), tasks)
        for task, outcome in zip(tasks, outcomes, strict=True):
            self._take(task, outcome)

    def _send(
        self, until: float, budget: Budget, workers: Workers, changed: Callable[[], None]
    ) -> None:
        running: dict[Future[Outcome], _Task] = {}
        try:
            while self._tasks and not budget.spent and (running or self.spent < until):
                busy, room = set(running.values()), 2 * max(1, workers.count)
                waiting = [task for task in self._tasks if task not in busy]
                each = min(_LONGEST_REMOTE, self.spent // room // _ROUND_SHARE + _SHORTEST)
                for task in waiting[: max(0, room - len(running)) * (self.spent < until)]:
                    running[workers.submit(self.tree.search, task.parts, each)] = task
                for future, outcome in workers.finished(running):
                    self._take(running.pop(future), outcome)
                    changed()
        finally:
            for future in running:
                future.cancel()

    def _take(self, task: _Task, outcome: Outcome) -> None:
        self.spent += outcome.work
        if self.cover is not None:
            return
        if outcome.cover is not None:
            self.cover, self._tasks = outcome.cover, []
            return
        # The last parts are nearest the root, and hold most of the work.
        at, rest = self._tasks.index(task), outcome.rest
        cut = max(len(rest) // 2, len(rest) - 2)
        self._tasks[at : at + 1] = [_Task(half) for half in (rest[:cut], rest[cut:]) if half]
