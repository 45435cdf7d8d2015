"""circdom universal"""

from typing import Annotated

from typer import Argument, Option

import circdom
from circdom.cli.options import Output, Seed
from circdom.cli.report import deliver, progress_line


def command(
    n: Annotated[int, Argument(metavar="N")],
    k: Annotated[int, Argument(metavar="K")],
    *,
    method: Annotated[str, Option(metavar="M", help="best, or paper for a fraction set.")] = "best",
    share: Annotated[
        float | None, Option(metavar="X", help="Instead dominate at radius 1, all but this share.")
    ] = None,
    seed: Seed = 0,
    output: Output,
) -> int:
    """One set that 2-dominates every circulant of degree K or more.

    \b
    Examples:
      circdom universal 10007 2000 -o universal.json
      circdom universal 10007 500 --share 0.05
    """
    with progress_line("searching"):
        if share is None:
            found = circdom.universal_set(n, k, method, seed)
        else:
            found = circdom.almost_universal_set(n, k, share, method, seed)
    deliver(found, output)
    return 0
