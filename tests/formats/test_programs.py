"""Exported programs, solved by other people's readers and solvers."""

import re

import pytest

import circdom
from circdom import InputError

QUESTIONS = [
    lambda: circdom.solve("C(23; 1, 5)", method="exact"),
    lambda: circdom.solve("C(14; 1, 4)", independent=True, forbid=[0], cost=[1.5, 2] * 7),
    lambda: circdom.solve("C(11; 1, 3)", variant="double-roman"),
    lambda: circdom.solve("C(11; 1, 3)", variant="identifying"),
    lambda: circdom.solve("C(9; 1)", demand=3, repeats=True, independent=True, require=[2]),
    lambda: circdom.cover(7, range(5), demand=[17, 13, 15, 19, 14, 16, 11], repeats=True),
    lambda: circdom.cover_many(8, [[[0, 1], {0: 2}], [[3], [0, 4]]], [1, 2], [2, 3]),
    lambda: circdom.max_cover(10, [0, 1, 3], 3, demand=[2, 1, 0, 1, 1] * 2),
]


def objective(answer):
    assert answer.optimal
    if isinstance(answer, circdom.MaxCover):
        return answer.total_demand - answer.covered
    return answer.size if answer.cost is None else answer.cost


@pytest.mark.parametrize("question", QUESTIONS)
def test_opb_with_the_exact_solver(question, tmp_path):
    exact = pytest.importorskip("exact")
    circdom.export(answer := question(), tmp_path / "model.opb")
    text, solver = (tmp_path / "model.opb").read_text(), exact.Exact([("verbosity", "0")])
    variables, constraints = map(int, re.findall(r"\d+", text.splitlines()[0]))
    goal, *rows = (line for line in text.splitlines() if not line.startswith("*"))
    assert len(rows) == constraints

    def terms(line):
        return [(int(a), x) for a, x in re.findall(r"([-+]\d+) (x\d+)", line)]

    for i in range(1, variables + 1):
        solver.addVariable(f"x{i}")
    for row in rows:
        sense, value = re.fullmatch(r"(?:[-+]\d+ x\d+ )+(>?=) (-?\d+) ;", row).groups()
        solver.addConstraint(terms(row), True, int(value), sense == "=", int(value))
    solver.setObjective(terms(goal))
    state, least = solver.toOptimum()
    halves = 2 if "times 1/2" in text else 1
    assert (state, least) == ("SAT", halves * objective(answer))


def test_lp_costs_stay_where_solvers_can_read_them(tmp_path):
    circdom.export("C(3; 1)", tmp_path / "model.lp", cost=[1e40, 2e40, 3e35])
    text = (tmp_path / "model.lp").read_text()
    assert f"times {10**29}." in text and "100000000000 x0 + 200000000000 x1 + 3000000 x2" in text
    with pytest.raises(InputError, match="too far apart"):
        circdom.export("C(3; 1)", tmp_path / "model.lp", cost=[1e40, 1, 1])


def test_lp_bounds_repeats(tmp_path):
    circdom.export("C(3; 1)", tmp_path / "model.lp", demand=5, repeats=2)
    text = (tmp_path / "model.lp").read_text()
    assert "x0 + x2 + x1 >= 5" in text and "0 <= x2 <= 2\nGeneral\n x0 x1 x2\nEnd" in text
