"""Counting and listing the dominating sets of the least size."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from circdom.api.solve import solve
from circdom.base import limits
from circdom.base.budget import Abandoned, Budget
from circdom.base.errors import InputError, Unknown
from circdom.base.text import quoted
from circdom.check.solution import check
from circdom.formats.graphs import GraphLike, as_graph
from circdom.methods.board import Board, objective_of
from circdom.model.symmetry import symmetries
from circdom.sets import ListSet

Members = tuple[int, ...]
Outcome = TypeVar("Outcome")

_NARROW_AREA, _BRANCHING_N = 12, 100
_LARGEST_LISTED_N = 2**20


def count(graph: GraphLike, radius: int = 1, total: bool = False, **options: Any) -> int:
    """How many labelled sets have the least size (with `cost`, the least cost).

    Takes the options of `solve`. Raises `Infeasible` if there is no set, and `Unknown` if the
    time limit comes first.

    >>> count("C(8; 1, 4)")
    24
    """
    return least_and_count(graph, radius, total, **options)[1]


def least_and_count(
    graph: GraphLike, radius: int = 1, total: bool = False, **options: Any
) -> tuple[float, int]:
    from circdom.methods.exact.walk_counts import MOST_COUNT_BITS

    optimum = _Optimum(graph, radius, total, options)
    copies = optimum.problem.copies
    each = optimum.within_budget(optimum.engines(copies)[0])
    limits.refuse_above(
        (each - 1).bit_length() * copies, MOST_COUNT_BITS, "the count's number of bits"
    )
    return optimum.value, each**copies


def minimum_sets(
    graph: GraphLike,
    radius: int = 1,
    total: bool = False,
    *,
    up_to_symmetry: bool = False,
    **options: Any,
) -> Iterator[Members]:
    """Each set that `count` counts, as a sorted tuple, found only when it is asked for.

    With `up_to_symmetry`, only the least of the sets that translations, the reflection and the
    tile's multipliers map onto each other, as far as these keep the conditions.

    >>> list(minimum_sets("C(9; 1)", up_to_symmetry=True))
    [(0, 3, 6)]
    """
    graph = as_graph(graph)
    limits.refuse_above(graph.n, _LARGEST_LISTED_N, "n for listing minimum sets")
    optimum = _Optimum(graph, radius, total, options)
    problem = optimum.problem
    sets = _across_copies(optimum.engines(problem.copies)[1], problem.copies)
    if up_to_symmetry:
        sets = filter(partial(_is_least, problem.n, symmetries(problem)), sets)
    return optimum.verified(sets)


class _Optimum:
    """A problem whose least size is proved."""

    def __init__(self, graph: GraphLike, radius: int, total: bool, options: dict[str, Any]) -> None:
        if (method := options.pop("method", "exact")) not in ("exact", "auto"):
            raise InputError(f"counting needs method exact or auto, not {quoted(method)}")
        spending = {
            name: options[name] for name in ("time_limit", "seed", "threads") if name in options
        }
        self._budget = Budget(**spending)
        result = solve(graph, radius, total, "exact", **options)
        if not result.optimal:
            raise Unknown("the least size was not proved in time, so its sets are unknown")
        self._result, self.problem = result, result._problem
        variant = self.problem.variant
        if self.problem.most > 1 or (variant and not variant.is_set):
            raise InputError("only sets are counted, so not labellings, and not with repeats")
        self.value = result.size if result.cost is None else result.cost

    def engines(self, copies: int) -> tuple[Callable[[], int], Callable[[], Iterator[Members]]]:
        """A way to count the sets of one component, and a way to list them."""
        from circdom.methods.exact import branch, cpsat, tree_counts
        from circdom.methods.exact.walk_counts import CheapestWalks
        from circdom.model.layout import narrowest

        part, budget, size = self.problem.component, self._budget, self._result.size // copies
        if not size and not part.conditions.cost:
            return lambda: 1, lambda: iter([()])
        layout = narrowest(part)
        if layout and (layout.shape.area <= _NARROW_AREA or part.n > _BRANCHING_N):
            walks = partial(CheapestWalks, layout, size, budget)
            return lambda: walks().count(), lambda: iter(walks())
        if part.plain and branch.BranchAndBound(Board(part), budget).takes:
            return partial(tree_counts.count_sets, part, size, budget), partial(
                tree_counts.list_sets, part, size, budget
            )
        limits.refuse_above(
            cpsat.terms(part), cpsat.MOST_TERMS, "the size of the model to count in"
        )
        objective = objective_of(self.problem, self._result._residues) // copies

        def listed() -> Iterator[Members]:
            return (tuple(found.to_list()) for found in cpsat.solutions(part, objective, budget))

        return lambda: sum(1 for _ in listed()), listed

    def within_budget(self, work: Callable[[], Outcome]) -> Outcome:
        try:
            return self._budget.supervise(work)
        except Abandoned:
            raise Unknown("the time or memory allowed ran out before every set was seen") from None

    def verified(self, sets: Iterator[Members]) -> Iterator[Members]:
        wanted = 1
        while batch := self.within_budget(partial(list[Members], islice(sets, wanted))):
            for members in batch:
                if self._budget.spent:
                    raise Unknown("the time allowed ran out before every set was seen")
                if not check(self.problem, ListSet(self.problem.n, members), self._budget):
                    raise AssertionError(f"a bug in circdom: {members} is not a solution")
                yield tuple(map(self.problem.label, members))
            wanted = min(2 * wanted, 1 + 2**12 // (len(batch[0]) + 1))


def _across_copies(sets: Callable[[], Iterator[Members]], copies: int) -> Iterator[Members]:
    """Every way to pick one of the sets in each component, like an odometer."""
    if copies == 1:
        yield from sets()
        return
    source = sets()
    known, picks = [next(source)], [0] * copies
    while True:
        yield tuple(sorted(y * copies + j for j, pick in enumerate(picks) for y in known[pick]))
        for j in range(copies):
            picks[j] += 1
            known += islice(source, picks[j] + 1 - len(known) if picks[j] >= len(known) else 0)
            if picks[j] < len(known):
                break
            picks[j] = 0
        else:
            return


def _is_least(n: int, group: list[tuple[int, list[int]]], members: Members) -> bool:
    for unit, shifts in group:
        scaled = [unit * v % n for v in members]
        # Where every shift is a symmetry, the least image starts at 0.
        for shift in [-v for v in scaled] if len(shifts) == n else shifts:
            if tuple(sorted((v + shift) % n for v in scaled)) < members:
                return False
    return True
