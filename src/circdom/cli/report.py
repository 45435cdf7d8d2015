"""Showing progress, and printing and saving answers."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import circdom
from circdom.base.storage import write_json
from circdom.base.text import brief
from circdom.cli.options import Output

NO, BAD_INPUT, UNKNOWN, INTERRUPTED = 1, 2, 3, 130


def say(message: str) -> None:
    print(f"circdom: {' '.join(message.splitlines())}", file=sys.stderr)


@contextmanager
def progress_line(text: str, bar: bool = False) -> Iterator[Callable[..., None]]:
    """A line on a terminal that counts the time. Yields a function that updates its fields."""
    if not sys.stderr.isatty():
        yield lambda **_: None
        return
    from rich import progress
    from rich.console import Console

    columns = [progress.SpinnerColumn(), progress.TextColumn("{task.description}", markup=False)]
    columns += [progress.BarColumn(), progress.MofNCompleteColumn()] if bar else []
    with progress.Progress(
        *columns,
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as display:
        task = display.add_task(text, total=None)
        yield lambda **fields: display.update(task, **fields)


def deliver(
    answer: circdom.Result | circdom.UniversalSet | circdom.Formula, output: Output, text: str = ""
) -> None:
    """Save and print the answer. If one of them fails, the other has still happened."""
    try:
        if output.path is not None:
            if output.path.lower().endswith(".sol") and not isinstance(answer, circdom.Formula):
                circdom.export(answer, output.path)
            else:
                write_json(output.path, answer.to_dict())
    finally:
        print(json.dumps(answer.to_dict()) if output.json else text or answer)
    if output.plot is not None:
        circdom.plot(answer, output.plot)


def solve_and_deliver(solver: Callable[..., circdom.Result], output: Output, **options: Any) -> int:
    try:
        with progress_line("searching") as update:

            def show(best: circdom.Progress) -> None:
                value = f"size {brief(best.size)}" if best.cost is None else f"cost {best.cost}"
                update(description=f"best {value}, bound {brief(best.lower_bound)} ({best.method})")

            result = solver(callback=show, **options)
    except circdom.Interrupted as interruption:
        if interruption.result is None:
            say("interrupted before any set was found")
        else:
            say("interrupted; this is the best verified set so far")
            output.plot = None
            deliver(interruption.result, output)
        return INTERRUPTED
    deliver(result, output)
    return 0
