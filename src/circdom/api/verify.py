"""`verify`, for a set or a saved result."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Unpack

from circdom.base.arguments import integer
from circdom.base.budget import Budget
from circdom.base.errors import InputError
from circdom.base.text import brief
from circdom.check.claims import check_result
from circdom.check.solution import check
from circdom.check.universal import check_universal
from circdom.check.verdict import Verdict
from circdom.formats.graphs import GraphLike, as_graph
from circdom.model.conditions import ConditionOptions
from circdom.model.problem import Problem
from circdom.results.kinds import from_dict
from circdom.results.result import Result
from circdom.results.saved import Saved
from circdom.results.universal import UniversalSet
from circdom.sets.labelled import as_residues


def verify(
    graph: GraphLike | Result | UniversalSet | Mapping[str, Any],
    vertices: Iterable[int] | None = None,
    *,
    radius: int = 1,
    total: bool = False,
    **conditions: Unpack[ConditionOptions],
) -> Verdict:
    """Check that `vertices` dominate `graph`; or, given only a result, recheck its claims.

    A vertex outside the graph raises `InputError`.

    >>> from circdom import Circulant
    >>> verdict = verify(Circulant(10, [1, 2]), [0, 4])
    >>> bool(verdict), verdict.undominated
    (False, [7])
    """
    budget = Budget()
    if isinstance(graph, (Result, UniversalSet, Mapping)):
        if vertices is not None or radius != 1 or total or conditions:
            raise InputError("a result holds its own set and conditions, so give it alone")
        return budget.supervise(partial(_verify_saved, graph, budget))
    graph = as_graph(graph)
    problem = Problem.of(graph, radius, total, conditions)
    if vertices is None:
        raise InputError("give the set of vertices to verify")
    residues = as_residues(graph, vertices)
    return budget.supervise(lambda: check(problem, residues, budget))


def _verify_saved(saved: Result | UniversalSet | Mapping[str, Any], budget: Budget) -> Verdict:
    result = from_dict(saved) if isinstance(saved, Mapping) else saved
    size = integer(Saved(saved)["size"], "size") if isinstance(saved, Mapping) else result.size
    if isinstance(result, UniversalSet):
        verdict = check_universal(result)
    else:
        verdict = check_result(result, budget)
    actual = brief(result.size)
    failure = f"the size is {actual}, not {brief(size)}"
    verdict.record(size == result.size, f"the size is {actual}", failure)
    return verdict
