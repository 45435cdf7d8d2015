"""circdom census"""

from typing import Annotated

from typer import Argument, Option

import circdom
from circdom.cli.many import Many
from circdom.cli.options import Directed, Effort, Question


def command(
    n: Annotated[int, Argument(metavar="N")],
    *,
    degree: Annotated[int, Option(metavar="K", help="The number of steps.")],
    many: Many,
    directed: Directed = False,
    question: Question,
    effort: Effort,
) -> int:
    """Solve every circulant of one order and degree, exactly.

    One graph stands for each class under multipliers. Run it again to resume.

    \b
    Example:
      circdom census 29 --degree 6 -o census.csv
    """
    options = question.keywords(circdom.Circulant(n, [])) | effort.keywords()
    return many.run(circdom.census, n=n, degree=degree, directed=directed, **options)
