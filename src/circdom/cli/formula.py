"""circdom formula"""

from typing import Annotated

from typer import Argument, Option

import circdom
from circdom.base.text import some
from circdom.cli.options import (
    Directed,
    Efficient,
    Independent,
    K,
    MaxRepeats,
    Output,
    Radius,
    Repeats,
    TimeLimit,
    Total,
    Variant,
    joined,
)
from circdom.cli.report import deliver, progress_line
from circdom.results.wording import label_text


def command(
    words: Annotated[list[str], Argument(metavar="JUMPS")],
    *,
    directed: Directed = False,
    radius: Radius = 1,
    total: Total = False,
    variant: Variant = None,
    k: K = None,
    independent: Independent = False,
    efficient: Efficient = False,
    demand: Annotated[int, Option(metavar="N", help="Dominators that each vertex needs.")] = 1,
    repeats: Repeats = False,
    max_repeats: MaxRepeats = None,
    time_limit: TimeLimit = None,
    latex: Annotated[bool, Option("--latex", help="Print LaTeX.")] = False,
    output: Output,
) -> int:
    """Prove the domination number of C(n; JUMPS) for every n.

    \b
    Examples:
      circdom formula 1 3
      circdom formula 1 4 --total --latex
      circdom formula "C(n; 1, 3)" --variant roman
    """
    with progress_line("proving"):
        found = circdom.formula(
            joined(words),
            directed,
            radius,
            total,
            time_limit,
            variant=variant,
            k=k,
            independent=independent,
            efficient=efficient,
            demand=demand,
            repeats=repeats if max_repeats is None else max_repeats,
        )
    labelled = set(found.pattern_labels) - {1}
    pairs = zip(found.pattern, found.pattern_labels, strict=False)
    held = (f"{vertex}: {label_text(label)}" for vertex, label in pairs)
    pattern = some(held if labelled else found.pattern, len(found.pattern), 40)
    text = (
        f"γ = {found}\ncovering density {found.density}, "
        f"reached by {{{pattern}}} repeated every {found.pattern_period}"
    )
    deliver(found, output, found.latex() if latex else text)
    return 0
