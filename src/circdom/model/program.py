"""A problem as an integer program, for other solvers and for the second proof."""

from collections.abc import Iterator
from typing import NamedTuple

from circdom.model.costs import Cost
from circdom.model.problem import Problem


class Row(NamedTuple):
    name: str
    terms: list[tuple[int, int]]  # (coefficient, variable)
    sense: str
    value: int


class Program:
    """Variable z·n + v counts the pieces of kind z at v. It leaves out `connected`.

    After the pieces come the unmet demands, with `at_most`; or else, where conditions ask about
    vertices that may hold several pieces, whether each is used.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, n, pieces, conditions = (
            problem,
            problem.n,
            problem.pieces,
            problem.conditions,
        )
        self.names = _named("x", pieces.kinds, n)
        self.most = [problem.most] * len(self.names)
        each_kind = pieces.costs or (1,) * pieces.kinds
        self.costs: list[Cost] = list(conditions.cost or (c for c in each_kind for _ in range(n)))
        self.used = range(n)
        if problem.at_most is not None:
            self.costs = [*[0] * len(self.names), *[1] * (pieces.targets * n)]
            self.names += _named("unmet", pieces.targets, n)
            self.most += problem.demands.tolist()
        elif problem.most > 1 and (conditions.independent or conditions.connected):
            self.used, self.names = range(n, 2 * n), self.names + _named("used", 1, n)
            self.costs, self.most = self.costs + [0] * n, self.most + [1] * n

    def rows(self) -> Iterator[Row]:
        problem, n, conditions = self._problem, self._problem.n, self._problem.conditions
        pieces, used = problem.pieces, self.used
        demands = zip(_named("dominate", pieces.targets, n), problem.demands.tolist(), strict=True)
        givers = [
            [(w, z * n, s) for z, kind in enumerate(pieces.tiles) for s, w in kind[j].items()]
            for j in range(pieces.targets)
        ]
        for cell, (name, demand) in enumerate(demands):
            terms = [(weight, first + (cell - s) % n) for weight, first, s in givers[cell // n]]
            terms += [(1, pieces.kinds * n + cell)] * (problem.at_most is not None)
            if terms or demand:
                sense = "=" if conditions.efficient and demand else ">="
                yield Row(name, terms or [(0, 0)], sense, demand)
        for link in problem.links if conditions.independent else ():
            for v in range(n - link):
                yield Row(f"apart{v}_{v + link}", [(1, used[v]), (1, used[v + link])], "<=", 1)
        for v in conditions.forbid:
            yield Row(f"forbid{v}", [(1, z * n + v) for z in range(pieces.kinds)], "=", 0)
        for v in conditions.require:
            yield Row(f"require{v}", [(1, v)], "=" if problem.most == 1 else ">=", 1)
        for v in range(n) if used.start else ():
            yield Row(f"marked{v}", [(1, v), (-problem.most, used[v])], "<=", 0)
            yield Row(f"holds{v}", [(1, v), (-1, used[v])], ">=", 0)
        if problem.at_most is not None:
            every = [(1, i) for i in range(pieces.kinds * n)]
            yield Row("pieces", every, "<=", min(problem.at_most, problem.most * len(every)))


def _named(stem: str, rows: int, n: int) -> list[str]:
    return [f"{stem}{f'{row}_' * (rows > 1)}{v}" for row in range(rows) for v in range(n)]
