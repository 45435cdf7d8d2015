"""The kinds, demands and costs of a general cover, as the command line gives them."""

from typing import Any

from circdom.base.errors import InputError
from circdom.base.text import quoted
from circdom.formats import members, values
from circdom.formats.hints import Hints
from circdom.model.graph import Circulant


def read_kinds(
    sources: list[str], ring: Circulant, hints: Hints
) -> tuple[list[str], list[list[Any]]]:
    """The targets' headings, and for each kind its tile for each target."""
    tables = [members.tiles(source, "the tile", ring, hints) for source in sources]
    targets = [heading for heading, _ in tables[0]]
    return targets, [
        _matched(table, targets, source) for table, source in zip(tables, sources, strict=True)
    ]


def _matched(columns: list[tuple[str, Any]], targets: list[str], source: str) -> list[Any]:
    """Columns go by their headings where those are the targets', and otherwise by their order."""
    if len(columns) != len(targets):
        raise InputError(
            f"{source} has {len(columns)} columns, but there are {len(targets)} targets"
        )
    headed = dict(columns)
    if len(headed) == len(targets) and set(headed) == set(targets):
        return [headed[target] for target in targets]
    for place, (heading, _) in enumerate(columns):
        if heading and heading in targets and targets[place] != heading:
            raise InputError(f"{source} has the target {quoted(heading)} in another place")
    return [column for _, column in columns]


def read_demands(argument: str, n: int, targets: list[str], hints: Hints) -> Any:
    """One number, one for each target, n for all the targets alike, or a column of n for each."""
    count = len(targets)
    with values.grid_of(argument, "demand", hints) as (grid, _):
        few = len(grid.flat()) != n and len(grid.rows) != n and grid.width - grid.indexed != n
    if few and count > 1 and len(grid.flat()) > 1:
        return values.per_vertex(argument, "demand", count, targets if all(targets) else (), hints)
    columns = values.per_vertex_columns(argument, "demand", n, (), hints, count)
    if len(columns) > 1:
        return _matched(columns, targets, argument)
    if len(only := columns[0][1]) == count == n > 1:
        raise InputError(
            f"the {n} demands could be for the targets or the vertices; "
            "give a table with a column for each target"
        )
    return only[0] if len(only) == 1 else [only] * count


def read_costs(argument: str, kinds: int, hints: Hints) -> list[Any]:
    return values.per_vertex(argument, "cost", kinds, (), hints)
