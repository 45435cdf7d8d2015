"""circdom verify"""

from json import dumps
from typing import Annotated

from typer import Argument, Option

import circdom
from circdom.cli.options import Directed, Json, Question, graph_from, joined
from circdom.cli.report import NO
from circdom.formats.values import read_set


def command(
    words: Annotated[list[str], Argument(metavar="RESULT | GRAPH SETFILE")],
    *,
    directed: Directed = False,
    question: Question,
    set_format: Annotated[str, Option(metavar="F", help="auto, list, or pace (from 1).")] = "auto",
    json: Json = False,
) -> int:
    """Check a saved result, a batch's output, or a set.

    \b
    Examples:
      circdom verify result.json
      circdom verify "C(10; 1, 2)" set.txt
      circdom verify graph.gr answer.sol
    """
    joined(words)
    if len(words) > 1:
        graph = graph_from(words[:-1], directed)
        vertices = read_set(words[-1], graph, set_format)
        verdict = circdom.verify(graph, vertices, **question.keywords(graph))
    elif directed or question != Question():
        raise circdom.InputError("a saved result holds its own conditions, so give it alone")
    else:
        verdict = _verify_file(words[0])
    print(dumps(verdict.to_dict()) if json else verdict)
    return 0 if verdict else NO


def _verify_file(path: str) -> circdom.Verdict:
    overall, sets, unproved, errors = circdom.Verdict(), 0, 0, 0
    for record in circdom.load_batch(path):
        if "row" not in record:
            return circdom.verify(record)
        if "error" in record:
            errors += 1
            continue
        verdict = circdom.verify(record)
        sets, unproved = sets + 1, unproved + bool(verdict.unchecked)
        overall.failures += [f"row {record['row']}: {failure}" for failure in verdict.failures]
    overall.checked.append(f"the sets and sizes of {sets} rows")
    overall.unchecked += [f"the lower bounds of {unproved} rows"] * bool(unproved)
    overall.unchecked += [f"{errors} rows that hold no set"] * bool(errors)
    return overall
