"""circdom universal"""

from typing import Annotated

from typer import Argument, Option

import circdom
from circdom.cli.options import Output, Seed, TimeLimit
from circdom.cli.report import solve_and_deliver


def command(
    n: Annotated[int, Argument(metavar="N")],
    k: Annotated[int, Argument(metavar="K")],
    *,
    method: Annotated[
        str, Option(metavar="M", help="best; paper, for a fraction set; or explicit, with no FFT.")
    ] = "best",
    share: Annotated[
        float | None, Option(metavar="X", help="Instead dominate at radius 1, all but this share.")
    ] = None,
    seed: Seed = 0,
    time_limit: TimeLimit = None,
    output: Output,
) -> int:
    """One set that 2-dominates every circulant of degree K or more.

    \b
    Examples:
      circdom universal 10007 2000 -o universal.json
      circdom universal 10007 500 --share 0.05
      circdom universal 2^64 2^54
    """
    options = {"n": n, "k": k, "method": method, "seed": seed, "time_limit": time_limit}
    if share is None:
        return solve_and_deliver(circdom.universal_set, output, **options)
    return solve_and_deliver(circdom.almost_universal_set, output, share=share, **options)
