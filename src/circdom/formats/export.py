"""Writing a graph, its integer program or a set for other tools."""

import os
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, Unpack

from circdom.base import limits
from circdom.base.errors import InputError
from circdom.base.extras import require
from circdom.base.storage import replacing
from circdom.base.text import quoted
from circdom.formats import edges, graph6
from circdom.formats.decoding import Path
from circdom.formats.graphs import GraphLike, as_graph
from circdom.formats.recognise import MOST_EDGES
from circdom.model.conditions import ConditionOptions
from circdom.model.graph import Circulant
from circdom.model.problem import Problem
from circdom.results.result import Result
from circdom.results.universal import UniversalSet

FORMATS = "g6", "d6", "gr", "edges", "lp", "sol"
_ALIASES = {
    "graph6": "g6",
    "digraph6": "d6",
    "pace": "gr",
    "edgelist": "edges",
    "txt": "edges",
    "el": "edges",
}
_TERMS_PER_LINE = 16


def export(
    source: GraphLike | Result | UniversalSet,
    path: Path,
    format: str | None = None,
    *,
    radius: int = 1,
    total: bool = False,
    **conditions: Unpack[ConditionOptions],
) -> None:
    """Write a graph as g6, d6, gr (PACE), edges or lp, or a result's set as sol (PACE).

    The format is the file's suffix unless given. Only lp takes the other options.
    """
    chosen = (format or os.path.splitext(path)[1][1:]).lower()
    if (chosen := _ALIASES.get(chosen, chosen)) not in FORMATS:
        raise InputError(
            f"unknown format {quoted(chosen)}; end the name in one of .{', .'.join(FORMATS)}"
        )
    if isinstance(source, (Result, UniversalSet)):
        if chosen != "sol":
            raise InputError("a result is exported as a PACE solution; end the name in .sol")
        members = (source._residues if isinstance(source, Result) else source.vertices).to_list()
        lines: Iterable[str] = (f"{v}\n" for v in [len(members), *(v + 1 for v in members)])
    else:
        graph = as_graph(source)
        problem = Problem.of(graph, radius, total, conditions)
        if chosen != "lp" and (radius > 1 or total or problem.conditions.names):
            raise InputError("only the lp format can hold a radius, total or side conditions")
        lines = _lp_lines(problem) if chosen == "lp" else _graph_lines(graph, chosen)
    with replacing(path) as file:
        file.writelines(line.encode() for line in lines)


def _graph_lines(graph: Circulant, chosen: str) -> Iterable[str]:
    if chosen == "sol":
        raise InputError("the sol format holds a set; export a saved result to it")
    if chosen == "edges":
        return edges.edge_list_lines(graph)
    undirected = Circulant(graph.n, graph.steps)
    if chosen != "d6" and undirected != graph:
        raise InputError(f"the {chosen} format cannot hold a directed graph; use d6 or edges")
    return (
        edges.pace_lines(undirected)
        if chosen == "gr"
        else [graph6.write(graph, chosen == "d6").decode()]
    )


def _lp_lines(problem: Problem) -> Iterator[str]:
    """CPLEX LP format, with one binary variable x<v> for each vertex."""
    n, conditions = problem.n, problem.conditions
    limits.refuse_above(n * problem.t, MOST_EDGES, "the number of terms in the LP file")
    if conditions.connected:
        raise InputError("the lp format cannot honour connected")
    costs = conditions.cost
    yield "Minimize\n obj: "
    yield from _wrapped((f"{costs[v]} x{v}" if costs else f"x{v}" for v in range(n)), " + ")
    yield "\nSubject To\n"
    for v, demand in enumerate(problem.demands.tolist()):
        yield f" dominate{v}: "
        yield from _wrapped((f"x{(v - s) % n}" for s in problem.tile), " + ")
        yield f" {'=' if conditions.efficient and demand else '>='} {demand}\n"
    for link in problem.links if conditions.independent else ():
        yield from (f" apart{v}_{v + link}: x{v} + x{v + link} <= 1\n" for v in range(n - link))
    yield from (f" forbid{v}: x{v} = 0\n" for v in conditions.forbid)
    yield from (f" require{v}: x{v} = 1\n" for v in conditions.require)
    yield "Binary\n "
    yield from _wrapped((f"x{v}" for v in range(n)), " ")
    yield "\nEnd\n"


def _wrapped(terms: Iterator[str], joint: str) -> Iterator[str]:
    """Readers of the format limit the length of a line."""
    yield joint.join(islice(terms, _TERMS_PER_LINE))
    while more := joint.join(islice(terms, _TERMS_PER_LINE)):
        yield "\n" + joint + more


def to_networkx(graph: GraphLike) -> Any:
    """The graph as a `networkx.Graph`, or a `networkx.DiGraph` if it is directed."""
    networkx, circulant = require("networkx", "networkx"), as_graph(graph)
    pairs, labels = edges.edges_of(circulant)[1], circulant.labels or range(circulant.n)
    built = networkx.DiGraph() if circulant.directed else networkx.Graph()
    built.add_nodes_from(labels)
    built.add_edges_from((labels[u], labels[v]) for u, v in pairs)
    return built
