"""circdom cover"""

from typing import Annotated

from typer import Argument

import circdom
from circdom.cli.options import Effort, Output, Question, joined
from circdom.cli.report import solve_and_deliver
from circdom.formats import values


def command(
    n: Annotated[int, Argument(metavar="N")],
    words: Annotated[
        list[str], Argument(metavar="TILE", help="A list, or a file with a list or a 0/1 profile.")
    ],
    *,
    question: Question,
    effort: Effort,
    output: Output,
) -> int:
    """Cover Z_N with few translates of a tile.

    \b
    Examples:
      circdom cover 100 0 1 3
      circdom cover 720 visibility.txt --demand 2
    """
    ring = circdom.Circulant(n, [])
    tile = values.vertices(joined(words), "the tile", ring)
    options = question.keywords(ring) | effort.keywords()
    return solve_and_deliver(circdom.cover, output, n=n, tile=tile, **options)
