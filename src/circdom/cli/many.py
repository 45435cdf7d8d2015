"""What `batch` and `census` share: where the work runs, and how it is reported."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Annotated, Any

from typer import Option

import circdom
from circdom.batching.api import Summary
from circdom.cli.cluster import cluster
from circdom.cli.options import Plot, Scheduler
from circdom.cli.report import BAD_INPUT, INTERRUPTED, NO, UNKNOWN, progress_line, say
from circdom.pictures import picture_format


@dataclass
class Many:
    path: Annotated[
        str, Option("-o", "--output", metavar="FILE", help="JSON Lines, or CSV if it ends in .csv.")
    ]
    workers: Annotated[
        int | None, Option(metavar="N", help="Local processes. Default: all cores.")
    ] = None
    scheduler: Scheduler = None
    plot: Plot = None

    def run(self, work: Callable[..., Summary], **options: Any) -> int:
        if self.plot is not None:
            picture_format(self.plot)
        try:
            with ExitStack() as stack:
                options["workers"] = self.workers
                options["executor"] = stack.enter_context(cluster(self.scheduler))
                update = stack.enter_context(progress_line("solving", bar=True))

                def show(summary: Summary) -> None:
                    update(completed=summary.done, total=summary.rows)
                    if summary.message:
                        say(summary.message)

                summary = work(output=self.path, progress=show, **options)
        except KeyboardInterrupt:
            say("interrupted; run the same command again to resume")
            return INTERRUPTED
        print(f"{summary}; results are in {self.path}")
        if self.plot is not None:
            circdom.plot(self.path, self.plot)
        return (
            BAD_INPUT
            if summary.bad
            else UNKNOWN
            if summary.unknown
            else NO
            if summary.infeasible
            else 0
        )
