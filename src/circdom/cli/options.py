"""The arguments and options that several commands share."""

import os
import re
from dataclasses import dataclass
from typing import Annotated, Any

from typer import Argument, Option

from circdom import Circulant, InputError, parse_graph, read_graph
from circdom.base.storage import check_writable
from circdom.formats import values
from circdom.methods.table import METHODS
from circdom.model.variants import VARIANTS
from circdom.pictures import picture_format

GraphWords = Annotated[
    list[str],
    Argument(
        metavar="GRAPH", help='"C(57; 1, 24)", 57 1 24, a family such as paley:13, or a file.'
    ),
]
Directed = Annotated[bool, Option("--directed", help="Each jump s gives only v -> v + s.")]
Radius = Annotated[int, Option(metavar="R", help="Dominate within R steps.")]
Total = Annotated[bool, Option("--total", help="A member does not dominate itself.")]
TimeLimit = Annotated[float | None, Option(metavar="S", help="Seconds to spend.")]
Seed = Annotated[int, Option(metavar="N", help="With no time limit, this fixes the answer.")]
Threads = Annotated[int | None, Option(metavar="N", help="Default: all cores.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Plot = Annotated[str | None, Option(metavar="FILE", help="Draw a picture (.png or .svg).")]
Repeats = Annotated[bool, Option("--repeats", help="A vertex may be used more than once.")]
MaxRepeats = Annotated[int | None, Option(metavar="M", help="Use a vertex at most M times.")]
Variant = Annotated[str | None, Option(metavar="V", help=", ".join(VARIANTS) + ".")]
K = Annotated[int | None, Option("--k", "-k", metavar="K", help="For rainbow and k-domination.")]
_LISTED = "a list, or a file with a list or a 0/1 profile."


@dataclass
class Question:
    radius: Radius = 1
    total: Total = False
    independent: Annotated[bool, Option("--independent", help="No two members adjacent.")] = False
    connected: Annotated[bool, Option("--connected", help="The members form one piece.")] = False
    efficient: Annotated[bool, Option("--efficient", help="Dominate exactly once.")] = False
    demand: Annotated[
        str | None,
        Option(metavar="D", help="Dominators needed: one number, or a list or file of n."),
    ] = None
    forbid: Annotated[str | None, Option(metavar="SET", help=f"May not be used: {_LISTED}")] = None
    require: Annotated[str | None, Option(metavar="SET", help=f"Must be used: {_LISTED}")] = None
    cost: Annotated[str | None, Option(metavar="C", help="A list or file of n costs.")] = None
    repeats: Repeats = False
    max_repeats: MaxRepeats = None
    variant: Variant = None
    k: K = None

    def keywords(self, graph: Circulant) -> dict[str, Any]:
        chosen = {k: v for k, v in vars(self).items() if v is not None and v is not False}
        if "max_repeats" in chosen:
            chosen["repeats"] = chosen.pop("max_repeats")
        for name in chosen.keys() & {"forbid", "require"}:
            chosen[name] = values.vertices(chosen[name], name, graph)
        for name in chosen.keys() & {"demand", "cost"}:
            chosen[name] = values.per_vertex(chosen[name], name, graph.n, graph.labels or ())
        if len(chosen.get("demand", ())) == 1:
            chosen["demand"] = chosen["demand"][0]
        return chosen


@dataclass
class Effort:
    method: Annotated[str | None, Option(metavar="M", help=", ".join(METHODS) + ".")] = None
    time_limit: TimeLimit = None
    seed: Seed = 0
    threads: Threads = None
    L: Annotated[int | None, Option("--L", "-L", metavar="L", help="For method paper.")] = None

    def keywords(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}


@dataclass
class Output:
    json: Json = False
    path: Annotated[
        str | None,
        Option("-o", "--output", metavar="FILE", help="Save as JSON; a set also as .sol (PACE)."),
    ] = None
    plot: Plot = None

    def __post_init__(self) -> None:
        if self.path is not None:
            check_writable(self.path)
        if self.plot is not None:
            picture_format(self.plot)


def joined(words: list[str]) -> str:
    for word in words:
        if re.match("--?[A-Za-z]", word):
            raise InputError(f"no such option: {word}")
    return " ".join(words)


def graph_from(words: list[str], directed: bool) -> Circulant:
    text = joined(words)
    named_like_file = re.fullmatch(r"[^(\[{]*\.[A-Za-z]\w*|[^(\[{]*/[^(\[{]*|-", text)
    if len(words) == 1 and (os.path.exists(text) or named_like_file):
        return read_graph(text, directed)
    return parse_graph(text, directed)
