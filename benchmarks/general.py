"""The general cover: published constellations, and random instances against CP-SAT."""

import argparse
import json
import pickle
import tempfile
from pathlib import Path

import numpy as np
from common import heading, in_fresh_process, row
from ortools.sat.python import cp_model

import circdom

# n, kinds, targets, and the steps for which one piece serves one target
RANDOM = [
    (600, 1, 3, 40),
    (720, 2, 10, 50),
    (1440, 3, 5, 60),
    (2000, 1, 30, 120),
    (3000, 3, 12, 45),
    (4200, 2, 100, 150),
]


def instance(n: int, kinds: int, targets: int, steps: int) -> dict:
    """Tiles are a few passes, as a satellite's are. Every other target has a busy spell."""
    generator = np.random.default_rng(n)

    def passes() -> list[int]:
        lengths = generator.multinomial(steps, [0.2] * 5)
        return sorted(
            {
                int(a + i) % n
                for a, k in zip(generator.integers(n, size=5), lengths, strict=True)
                for i in range(k)
            }
        )

    def demand(target: int) -> int | list[int]:
        busy = (np.arange(n) + generator.integers(n)) % n < n // 4
        return (1 + busy).tolist() if target % 2 and kinds != 1 else 1

    return {
        "n": n,
        "tiles": [[passes() for _ in range(targets)] for _ in range(kinds)],
        "demand": [demand(target) for target in range(targets)],
        "cost": [4, 5, 6][:kinds] if kinds == 3 else None,
    }


def cp_sat(n: int, tiles: list, demand: list, cost: list | None, seconds: float) -> int | None:
    model = cp_model.CpModel()
    chosen = [[model.new_bool_var("") for _ in range(n)] for _ in tiles]
    for target, needs in enumerate(demand):
        for v, need in enumerate(np.broadcast_to(needs, n).tolist()):
            givers = [x[v - s] for x, kind in zip(chosen, tiles, strict=True) for s in kind[target]]
            model.add_bool_or(givers) if need == 1 else model.add(
                cp_model.LinearExpr.sum(givers) >= need
            )
    model.minimize(sum(c * sum(x) for c, x in zip(cost or [1] * len(tiles), chosen, strict=True)))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 8, seconds
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if found else None


def main(folder: Path) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cp-sat-seconds", type=float, default=60, help="0 leaves CP-SAT out")
    parser.add_argument(
        "--most-terms", type=float, default=2e7, help="of a model that fits in memory"
    )
    options = parser.parse_args()
    heading("design", "published", "circdom", "bound", "found at")
    for line in (Path(__file__).parent / "data" / "satellites.jsonl").read_text().splitlines():
        entry, steps = json.loads(line), []
        asked = {key: entry[key] for key in ("n", "tiles", "demand")}
        result = circdom.cover_many(**asked, time_limit=30, callback=steps.append)
        seconds = min(step.seconds for step in steps if step.size == result.size)
        row(entry["name"], entry["satellites"], result.size, result.lower_bound, f"{seconds:.1f} s")

    heading("n", "kinds", "targets", "circdom", "bound", "memory", "CP-SAT")
    for n, kinds, targets, steps in RANDOM:
        asked, given, saved = instance(n, kinds, targets, steps), folder / "asked", folder / "saved"
        given.write_bytes(pickle.dumps(asked))
        call = f"circdom.cover_many(**pickle.load(open({str(given)!r}, 'rb')), time_limit=5)"
        _, peak = in_fresh_process(f"import pickle\n{call}.save({str(saved)!r})")
        result, theirs = circdom.load(saved), "too large"
        if options.cp_sat_seconds and n * kinds * targets * steps <= options.most_terms:
            theirs = cp_sat(**asked, seconds=options.cp_sat_seconds) or "no set"
        ours = result.cost or result.size, result.cost_lower_bound or result.lower_bound
        row(n, kinds, targets, *ours, f"{peak:.0f} MiB", theirs)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
