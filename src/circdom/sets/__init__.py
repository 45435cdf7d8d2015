"""Sets of vertices, listed or in compact forms that never need listing."""

from typing import Any

from circdom.base.errors import InputError
from circdom.base.text import quoted
from circdom.sets.arcs import ArcSet
from circdom.sets.base import VertexSet
from circdom.sets.copies import CopiesSet
from circdom.sets.listed import ListSet
from circdom.sets.strip import StripSet

__all__ = ["ArcSet", "CopiesSet", "ListSet", "StripSet", "VertexSet", "set_from_dict"]


def set_from_dict(n: int, data: Any) -> VertexSet:
    """Read the "set" of a saved result."""
    if not isinstance(data, dict):
        raise InputError(f'"set" must be an object with a "kind", not {quoted(data)}')
    try:
        match data["kind"]:
            case "list":
                return ListSet.checked(n, data["vertices"])
            case "arcs":
                return ArcSet(n, data["multiplier"], data["arcs"])
            case "strip":
                return StripSet(n, data["rows"], data["stride"], data["blocks"])
            case "copies":
                copies = CopiesSet.checked_count(n, data["copies"])
                return CopiesSet(set_from_dict(n // copies, data["of"]), copies)
    except KeyError as missing:
        raise InputError(f"the saved set has no {missing}") from None
    raise InputError(f"unknown kind of set {quoted(data['kind'])}")
