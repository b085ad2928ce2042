"""The baseline for diameters: a Boolean for each point and cluster, in OR-Tools' CP-SAT."""

import time
from itertools import combinations, pairwise

from ortools.sat.python import cp_model


def cp_sat_optimum(distances: list[list[int]], k: int, seconds: float) -> tuple[int | None, float]:
    """The optimum if it was proved in time, and the solver's processor time without the model's."""
    model, n = cp_model.CpModel(), len(distances)
    inside = [[model.new_bool_var("") for _ in range(k)] for _ in range(n)]
    widths = [model.new_int_var(0, max(map(max, distances)), "") for _ in range(k)]
    for choices in inside:
        model.add_exactly_one(choices)
    for i, j in combinations(range(n), 2):
        for c, width in enumerate(widths):
            model.add(width >= distances[i][j]).only_enforce_if(inside[i][c], inside[j][c])
    for wider, narrower in pairwise(widths):
        model.add(wider >= narrower)
    model.minimize(sum(widths))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, seconds
    start = time.process_time()
    proved = solver.solve(model) == cp_model.OPTIMAL
    return (round(solver.objective_value) if proved else None), time.process_time() - start
