"""Any way of giving one graph, turned into a `Circulant`."""

import os
import re
from itertools import islice
from numbers import Integral, Number
from typing import Any, Protocol

import numpy as np

from circdom.base import limits
from circdom.base.errors import InputError
from circdom.base.text import quoted
from circdom.formats import edges, graph6
from circdom.formats.decoding import REMARK, Path, TextFile, plain
from circdom.formats.recognise import MOST_EDGES, recognise
from circdom.formats.signature import FAMILY, SIGNATURE, parse_graph
from circdom.model.graph import Circulant

GRAPH6_SUFFIXES = ".g6", ".d6", ".graph6", ".digraph6"


class NetworkXGraph(Protocol):
    def is_directed(self) -> bool: ...


GraphLike = Circulant | str | NetworkXGraph


def as_graph(graph: GraphLike) -> Circulant:
    if isinstance(graph, Circulant):
        return graph
    return parse_graph(graph) if isinstance(graph, str) else from_networkx(graph)


def from_networkx(graph: Any) -> Circulant:
    """The circulant that a NetworkX graph is under its own labels.

    Integer labels are taken in increasing order, any others in the graph's order of nodes.
    """
    if not all(hasattr(graph, name) for name in ("nodes", "edges", "is_directed")):
        raise InputError(
            f"expected a Circulant, a signature or a NetworkX graph, not {quoted(graph)}"
        )
    limits.refuse_above(graph.number_of_edges(), MOST_EDGES, "the number of edges")
    labels = list(graph.nodes)
    if all(isinstance(label, Integral) for label in labels):
        labels = sorted(map(int, labels))
    position = {label: v for v, label in enumerate(labels)}
    ends = [(position[u], position[v]) for u, v in graph.edges()]
    circulant = recognise(labels, np.array(ends, np.int64), graph.is_directed())
    for node, attributes in graph.nodes.items():
        for name, value in attributes.items():
            if isinstance(value, Number):
                circulant._attributes.setdefault(name, {})[node] = value
    return circulant


def read_graph(path: Path, directed: bool = False) -> Circulant:
    """Read graph6, digraph6, a PACE graph, an edge list, or a file with one signature.

    `directed` applies to the last two; the other formats say for themselves.
    """
    file = TextFile(path)
    try:
        return _read(file, directed)
    except InputError as error:
        raise InputError(f"{file.path}: {error}") from None


def _read(file: TextFile, directed: bool) -> Circulant:
    suffix = os.path.splitext(file.path)[1].lower()
    content = (text for _, line in file.lines() if (text := plain(line).strip()))
    head = list(
        islice((text for text in content if not REMARK.match(text) and text.split()[0] != "c"), 2)
    )
    first = head[0] if head else ""
    graph: Circulant | None
    if suffix in GRAPH6_SUFFIXES or re.fullmatch(r"(>>\w+<<)?[&:]?[?-~]+", first):
        graph = graph6.read(first)
    elif suffix == ".gr" or re.match(r"p\s+[a-z]+\s", first, re.IGNORECASE):
        graph, head = edges.read_pace(file.lines()), []
    elif SIGNATURE.search(first[:4096]) or SIGNATURE.match(first) or FAMILY.match(first):
        graph = parse_graph(first, directed) if len(head) == 1 else None
    elif len(head) == 1 and re.fullmatch(r"[0-9]+([ ,;]+-?[0-9]+){2,}", first):
        graph = parse_graph(first, directed)
    else:
        return edges.read_edge_list(file.lines(), directed)
    if graph is None or len(head) > 1:
        raise InputError("it holds more than one graph or line; circdom batch reads tables")
    if directed and not graph.directed:
        raise InputError("this format holds an undirected graph, so it cannot be read as directed")
    return graph
