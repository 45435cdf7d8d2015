"""Timing, memory and tables for the benchmark scripts."""

import csv
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import circdom


def timed(
    work: Callable[..., Any], *arguments: Any, repeats: int = 1, **options: Any
) -> tuple[Any, float]:
    """The outcome, and the least time of several runs."""
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        outcome = work(*arguments, **options)
        seconds.append(time.perf_counter() - started)
    return outcome, min(seconds)


def in_fresh_process(code: str) -> tuple[float, float]:
    """The seconds and the peak MiB of some Python code that may use `circdom`. Linux only."""
    peak = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    command = [sys.executable, "-c", f"import circdom\n{code}\n{peak}"]
    done, seconds = timed(subprocess.run, command, check=True, capture_output=True)
    return seconds, int(done.stdout) / 1024


def instances(name: str) -> Iterator[tuple[dict[str, str], circdom.Circulant]]:
    with open(Path(__file__).parent / "data" / f"{name}.csv") as file:
        for entry in csv.DictReader(file):
            jumps = map(int, entry["jumps"].split())
            yield entry, circdom.Circulant(int(entry["n"]), jumps, entry.get("directed") == "yes")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    print("|---" * len(names) + "|")
