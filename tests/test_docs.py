"""The examples in the README, the docs and the docstrings all run."""

import doctest
import importlib
import pkgutil
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import circdom

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize(
    "page", ["README.md", *(f"docs/{page}.md" for page in ("guide", "covers", "papers"))]
)
def test_python_examples(page):
    failed, attempted = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert attempted and not failed


def test_docstring_examples():
    names = [module.name for module in pkgutil.walk_packages(circdom.__path__, "circdom.")]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(o.attempted for o in outcomes) > 10 and not any(o.failed for o in outcomes)


def test_the_readmes_commands(command):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    lines = re.findall(
        r"(?m)(?:^|&& )circdom (.*)", "".join(re.findall(r"(?s)```sh\n(.*?)```", readme))
    )
    assert len(lines) > 5
    for line in lines:
        assert command(*shlex.split(line, comments=True))[0] == 0, line


def example(name, *arguments):
    output = subprocess.check_output(
        [sys.executable, ROOT / "examples" / name, *arguments], text=True
    )
    return output, [int(number) for number in re.findall(r"\d+", output)]


def test_memory_controllers():
    output, (size, *routers, bound) = example("memory_controllers.py")
    assert size == len(routers) >= bound == 6 and not {5, 17, 18, 40, 41} & set(routers), output


def test_satellites():
    output, (in_view, steps, ours, bound, evenly, *_) = example("satellites.py", "1")
    assert steps / in_view <= bound <= ours < evenly and "CP-SAT" in output


def test_staffing(tmp_path):
    output, (staff, *starts) = example("staffing.py", tmp_path / "roster.png")
    assert staff == sum(starts[:7]) == 23 and (tmp_path / "roster.png").exists(), output


def test_several_sites(tmp_path):
    output, (size, bound, *delays) = example("several_sites.py", tmp_path / "sites.svg")
    assert bound <= size == len(delays) and (tmp_path / "sites.svg").exists(), output


def test_every_public_name_loads():
    assert all(getattr(circdom, name) for name in circdom.__all__) and not hasattr(circdom, "other")
