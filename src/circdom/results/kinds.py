"""Telling the kinds of saved answer apart."""

from collections.abc import Mapping
from typing import Any

from circdom.results.result import Result
from circdom.results.saved import Saved
from circdom.results.universal import UniversalSet


def from_dict(data: Mapping[str, Any]) -> Result | UniversalSet:
    """The result that `to_dict` wrote."""
    Saved(data)
    return (UniversalSet if data.get("kind") == "universal" else Result).from_dict(data)
