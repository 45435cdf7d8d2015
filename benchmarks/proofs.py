"""Time to a proof, against CP-SAT run beside it on the plain model."""

import argparse
from statistics import geometric_mean

from common import heading, instances, row, timed
from ortools.sat.python import cp_model

import circdom


def cp_sat(graph: circdom.Circulant, seconds: float) -> int | None:
    """One clause for each vertex, 0 in the set, eight workers."""
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(graph.n)]
    for vertex in range(graph.n):
        model.add_bool_or([chosen[vertex - step] for step in (0, *graph.steps)])
    model.add(chosen[0] == 1)
    model.minimize(sum(chosen))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 8, seconds
    return round(solver.objective_value) if solver.solve(model) == cp_model.OPTIMAL else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cp-sat-seconds", type=float, default=60, help="0 leaves CP-SAT out")
    patience = parser.parse_args().cp_sat_seconds
    circdom.solve("C(29; 1, 3)", method="exact")  # neither side is charged for its imports
    heading("graph", "γ", "circdom", "CP-SAT", "ratio")
    ratios = []
    for entry, graph in instances("exact"):
        result, ours = timed(circdom.solve, graph, method="exact")
        gamma, theirs = timed(cp_sat, graph, patience) if patience else (None, 0)
        assert result.optimal and {result.size, gamma or result.size} == {int(entry["gamma"])}
        ratios += [theirs / ours] if gamma else []
        versus = (f"{theirs:.2f} s", f"{theirs / ours:.0f}") if gamma else (f"> {patience:g} s", "")
        row(entry["name"], result.size, f"{ours:.3f} s", *versus)
    if ratios:
        print(f"\nGeometric mean where CP-SAT finished: {geometric_mean(ratios):.0f} ×")

    heading("question", "answer", "time")
    questions = [
        ("Paley tournament, 1163", "paley-tournament:1163"),
        ("C(10¹⁸ + 4; 1, 3)", f"{10**18 + 4} 1 3"),
    ]
    for name, signature in questions:
        result, seconds = timed(circdom.solve, signature, method="exact")
        row(name, f"γ = {result.size}, proved: {result.optimal}", f"{seconds:.2f} s")
    seconds = max(timed(circdom.formula, [1, s])[1] for s in range(2, 10))
    row("`formula([1, s])`, slowest s ≤ 9", "proved", f"{seconds:.2f} s")


if __name__ == "__main__":
    main()
