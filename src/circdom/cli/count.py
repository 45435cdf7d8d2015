"""circdom count"""

from decimal import Decimal
from json import dumps
from typing import Annotated

from typer import Option

import circdom
from circdom.api.count import least_and_count
from circdom.cli.options import Directed, Effort, GraphWords, Json, Question, graph_from
from circdom.cli.report import progress_line


def command(
    words: GraphWords,
    *,
    directed: Directed = False,
    question: Question,
    effort: Effort,
    listing: Annotated[bool, Option("--list", help="Print each set, one to a line.")] = False,
    up_to_symmetry: Annotated[
        bool, Option("--up-to-symmetry", help="List one set of each class.")
    ] = False,
    json: Json = False,
) -> int:
    """Count the dominating sets of the least size.

    \b
    Examples:
      circdom count moebius:100
      circdom count "C(19; 1, 3)" --up-to-symmetry
    """
    graph = graph_from(words, directed)
    options = question.keywords(graph) | effort.keywords()
    if listing or up_to_symmetry:
        for members in circdom.minimum_sets(graph, up_to_symmetry=up_to_symmetry, **options):
            print(dumps(members) if json else " ".join(map(str, members)))
        return 0
    with progress_line("counting"):
        least, count = least_and_count(graph, **options)
    digits, measure = (
        Decimal(count),
        "cost" if "cost" in options else "size",
    )  # str(int) has a limit
    print(f'{{"n": {graph.n}, "{measure}": {least}, "count": {digits}}}' if json else digits)
    return 0
