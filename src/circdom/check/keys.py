"""The keys of a saved record that repeat or describe what the others say."""

from collections.abc import Mapping
from typing import Any

from circdom.base.text import brief, quoted
from circdom.check.verdict import Verdict

_DERIVED = (
    "directed",
    "period",
    "total_demand",
    "assignment",
    "placements",
    "labelled_set",
    "graph",
    "text",
    "latex",
)
# These state the question or the answer, and are checked with it; or they claim nothing.
_READ = {
    "conditions",
    "details",
    "witness",
    "labels",
    "cover",
    "method",
    "bound_reason",
    "steps",
    "set",
    "pieces",
}
_OF_A_BATCH = {"row", "line", "name", "run"}


def check_keys(record: Mapping[str, Any], rewritten: Mapping[str, Any], verdict: Verdict) -> None:
    """`rewritten` is what the record's question and solution give, saved afresh."""
    if "size" in rewritten:
        size = brief(rewritten["size"])
        failure = f"the size is {size}, not {quoted(record['size'])}"
        verdict.record(record["size"] == rewritten["size"], f"the size is {size}", failure)
    for key, value in record.items():
        if key in _DERIVED and key in rewritten:
            if _unordered(key, value) != _unordered(key, rewritten[key]):
                right = quoted(rewritten[key])
                verdict.failures.append(
                    f'"{key}" must be {right} to agree with the rest, not {quoted(value)}'
                )
        elif key == "status" and value != "solved":
            verdict.failures.append(f"it holds an answer, but its status is {quoted(value)}")
        elif key not in {*rewritten, *_READ, *_OF_A_BATCH, "status"} and value is not None:
            verdict.unchecked.append(f"the key {quoted(key)}")
    if set(record.get("details") or ()) - {"stage"}:
        verdict.unchecked.append("the details of the method")


def _unordered(key: str, value: Any) -> Any:
    return sorted(map(repr, value)) if key == "labelled_set" and isinstance(value, list) else value
