"""circdom formula"""

from typing import Annotated

from typer import Argument, Option

import circdom
from circdom.base.text import some
from circdom.cli.options import Directed, Output, Radius, TimeLimit, Total, joined
from circdom.cli.report import deliver, progress_line
from circdom.formats.numbers import jump_list


def command(
    words: Annotated[list[str], Argument(metavar="JUMPS")],
    *,
    directed: Directed = False,
    radius: Radius = 1,
    total: Total = False,
    time_limit: TimeLimit = None,
    latex: Annotated[bool, Option("--latex", help="Print LaTeX.")] = False,
    output: Output,
) -> int:
    """Prove the domination number of C(n; JUMPS) for every n.

    \b
    Examples:
      circdom formula 1 3
      circdom formula 1 4 --total --latex
    """
    with progress_line("proving"):
        found = circdom.formula(jump_list(joined(words)), directed, radius, total, time_limit)
    pattern = some(found.pattern, len(found.pattern), 40)
    text = (
        f"γ = {found}\ncovering density {found.density}, "
        f"reached by {{{pattern}}} repeated every {found.pattern_period}"
    )
    deliver(found, output, found.latex() if latex else text)
    return 0
