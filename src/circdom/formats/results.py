"""Reading saved results and batch output."""

import csv
import json
from collections.abc import Iterator
from typing import Any

from circdom.base.errors import InputError
from circdom.formats.decoding import Path, TextFile
from circdom.results.kinds import Answer, from_dict

_MOST_BYTES = 2**31
# The columns of batch output as CSV that hold JSON; the others hold text.
JSON_COLUMNS = [
    "row",
    "line",
    "n",
    "steps",
    "directed",
    "radius",
    "total",
    "conditions",
    "size",
    "lower_bound",
    "optimal",
    "cost",
    "cost_lower_bound",
    "details",
    "set",
    "format",
]


def parse_json(text: str, where: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{where} is not valid JSON: {str(error)[:80]}") from None


def load(path: Path) -> Answer:
    """Read any saved answer. Its claims are not rechecked; `verify` does that."""
    return from_dict(parse_json(TextFile(path, _MOST_BYTES).text(), str(path)))


def load_batch(path: Path) -> Iterator[dict[str, Any]]:
    """The records in the output of `batch` or `census`, or the one in a saved result.

    Each is a result's dictionary with its "row", or has "row" and "error".
    """
    file = TextFile(path, 2**40)
    lines = ((number, line) for number, line in file.lines(_MOST_BYTES) if line.strip())
    first = next(lines, (0, ""))[1].strip()
    if not first:
        raise InputError(f"{path} is empty")
    if first.startswith("row,"):
        csv.field_size_limit(_MOST_BYTES - 1)
        for number, line in lines:
            cells = zip(first.split(","), next(csv.reader([line])), strict=False)
            yield {
                name: csv_value(name, cell, f"line {number} of {path}")
                for name, cell in cells
                if cell
            }
    elif not first.endswith("}"):  # one object, spread over several lines
        yield _record(file.text(), str(path))
    else:
        for number, line in file.lines(_MOST_BYTES):
            if line.strip():
                yield _record(line, f"line {number} of {path}")


def csv_value(name: str, cell: str, where: str) -> Any:
    cell = cell.removeprefix("'")
    return parse_json(cell, f"{name} in {where}") if name in JSON_COLUMNS else cell


def _record(text: str, where: str) -> dict[str, Any]:
    record = parse_json(text, where)
    if not isinstance(record, dict):
        raise InputError(f"{where} is not a saved result; to verify a set, give GRAPH SETFILE")
    return record
