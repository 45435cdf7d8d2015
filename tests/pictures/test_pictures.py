import sys

import pytest

import circdom
from circdom.families import random

SUBJECTS = {
    "member": lambda: circdom.solve("C(20; 1, 4)", forbid=[3]),
    "the tile, times m": lambda: circdom.solve(random(10**30, 4), time_limit=0),
    "coverage": lambda: circdom.solve(random(5000, 4), method="greedy"),
    "threshold": lambda: circdom.universal_set(1009, 300, "paper"),
    "exception": lambda: circdom.formula([1, 4]),
    "γ, proved": lambda: [circdom.solve(f"C({n}; 1, 3)") for n in range(7, 20)],
}


@pytest.mark.parametrize("label", SUBJECTS)
def test_each_subject_gets_its_labelled_picture(label, tmp_path):
    figure = circdom.plot(SUBJECTS[label](), tmp_path / "picture.png")
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")
    assert figure.axes[0].get_title() and any(
        label in text.get_text() for text in figure.legends[0].texts
    )


def test_the_command_draws_a_batch(command, tmp_path):
    assert (
        command("census", 13, "--degree", 4, "-o", "out.csv", "--plot", "out.svg", "--workers", 1)[
            0
        ]
        == 0
    )
    assert "<svg" in (tmp_path / "out.svg").read_text()


def test_a_missing_extra_gets_the_install_command(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, out, err = command("solve", 10, 1, "--plot", "ring.png")
    assert (status, out) == (2, "") and 'pip install ".[plot]"' in err


def test_notebooks_get_escaped_html():
    html = circdom.solve(circdom.Circulant(1, [], labels=["<b>"]))._repr_html_()
    assert "<table>" in html and "&lt;b&gt;" in html
