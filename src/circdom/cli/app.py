"""The `circdom` command: its subcommands, and how each kind of ending is reported."""

import os
import sys
import threading
import warnings
from concurrent.futures import BrokenExecutor
from typing import Annotated, Any

import typer

import circdom
from circdom.cli import batch, census, count, cover, export, formula, solve, universal, verify
from circdom.cli.parameters import prepared
from circdom.cli.report import BAD_INPUT, INTERRUPTED, NO, UNKNOWN, say

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
# Unknown options reach the command as words, so that a jump may be negative.
_SETTINGS = {"ignore_unknown_options": True, "help_option_names": ["-h", "--help"]}

for _module in solve, cover, verify, universal, formula, count, batch, census, export:
    _name = _module.__name__.rpartition(".")[2]
    app.command(_name, context_settings=_SETTINGS)(prepared(_module.command))


@app.callback(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
def _top(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", help="Show the version and vector path.")
    ] = False,
) -> None:
    """Small dominating sets in circulant graphs: verified, with bounds and proofs.

    \b
    Examples:
      circdom solve "C(2615; 1, 27, 549, 919, 1189)" -o result.json
      circdom verify result.json
      circdom formula 1 3

    Exit status: 0 done, 1 the answer is no, 2 bad input, 3 unknown, 130 interrupted.
    """
    if version:
        print(f"circdom {circdom.__version__} (compiled kernels: {circdom.vector_path()})")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())


def run(arguments: list[str]) -> int:
    """Run one command line, and return its exit status."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = _show_warning
            status = app(arguments, prog_name="circdom", standalone_mode=False)
        sys.stdout.flush()
        return int(status or 0)
    except circdom.Infeasible as reason:
        return _ending(f"no such set: {reason}", NO)
    except circdom.Unknown as reason:
        return _ending(f"unknown: {reason}", UNKNOWN)
    except circdom.InputError as error:
        return _ending(f"error: {error}", BAD_INPUT)
    except typer.TyperException as error:
        return _ending(f"error: {error.format_message()}", BAD_INPUT)
    except (KeyboardInterrupt, typer.Abort):
        return _ending("interrupted", INTERRUPTED)
    except MemoryError:
        return _ending("error: out of memory", BAD_INPUT)
    except BrokenExecutor:
        return _ending("a worker died; run the same command again to resume", UNKNOWN)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        return _ending(f"error: {error}", BAD_INPUT)


def _ending(message: str, status: int) -> int:
    say(message)
    return status


def _show_warning(message: Any, *_: Any, **__: Any) -> None:
    say(f"warning: {message}")


def main() -> None:
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    status = run(sys.argv[1:])
    if status == INTERRUPTED and any(thread.daemon for thread in threading.enumerate()):
        sys.stdout.flush()
        os._exit(status)  # a kernel may still be running, and must not meet a closing interpreter
    sys.exit(status)
