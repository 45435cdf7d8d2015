"""Time for the second proof of each optimum, with the stored witness and without."""

from common import heading, instances, row, timed

import circdom

if __name__ == "__main__":
    heading("graph", "γ", "with its witness", "without")
    for entry, graph in instances("exact"):
        saved = circdom.solve(graph, method="exact").to_dict()
        times = []
        for record in [saved, saved | {"witness": {}}][: 1 + ("witness" in saved)]:
            verdict, seconds = timed(circdom.verify, record, recheck=True)
            assert "optimality" in verdict.checked
            times.append(f"{seconds:.2f} s")
        row(entry["name"], saved["size"], times[0], times[-1])
