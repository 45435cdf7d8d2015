"""Values from the literature. Each row says what it rests on: only `published` and `derived` rows
have been checked against a source."""

import csv
from pathlib import Path

import pytest

import circdom

with open(Path(__file__).parents[1] / "data" / "known_values.csv") as file:
    ROWS = list(csv.DictReader(file))


@pytest.mark.parametrize(
    "row", ROWS, ids=lambda row: f"{row['variant']}-{row['family']}-{row['n']}"
)
def test_known_value(row):
    graph = circdom.Circulant(int(row["n"]), map(int, row["steps"].split()), directed=True)
    words = row["variant"].split("_")
    asked = {name: name in words for name in ("total", "independent", "connected", "efficient")}
    asked |= {"radius": int(row["radius"]), "demand": int(words[1]) if "tuple" in words else 1}
    if row["value"] == "none":
        with pytest.raises(circdom.Infeasible):
            circdom.solve(graph, method="exact", **asked)
    elif "count" in words:
        assert circdom.count(graph, **asked) == int(row["value"])
    else:
        result = circdom.solve(graph, method="exact", **asked)
        assert (result.size, result.optimal) == (int(row["value"]), True)
