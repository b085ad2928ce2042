"""Diameters, beside CP-SAT and beside radii: python benchmarks/diameters.py DATA

DATA holds diameters.csv (columns file, points, k, cost) and the files that it names. Every row is
solved by `optimal` and by the default method, and verified. CP-SAT runs on the rows of up to 175
points. The exit status is 1 if a result fails, or contradicts the table or CP-SAT.
"""

import argparse
import csv
import sys
import warnings
from pathlib import Path
from statistics import geometric_mean

from generated import blob_instances, many_ball_instances
from measure import Timed, print_heading, print_row, print_versions, timed

import refmsr
from refmsr.model.numbers import exact_text, ratio_text

_SECONDS = 120


def solved(metric: refmsr.Metric, k: int, method: str) -> tuple[Timed[refmsr.Result], float]:
    """The timed result, and the time to verify it."""
    found = timed(lambda: refmsr.solve(metric, k, "diameters", method, time_limit=_SECONDS))
    verified = timed(lambda: refmsr.verify(metric, found.value))
    if not verified.value:
        sys.exit(f"a result fails: {verified.value.reasons}")
    return found, verified.cpu


def cells_of(found: Timed[refmsr.Result], verifying: float) -> list[object]:
    result = found.value
    proven = "" if result.optimal else f" (ratio {ratio_text(result.proven_ratio, 4)})"
    leaves = (len(result.certificate["nodes"]) + 1) // 2
    return [exact_text(result.cost) + proven, leaves, found.cpu, verifying]


def public_rows(folder: Path, seconds: float) -> bool:
    ours = ("instance", "points", "k", "optimum", "leaves", "optimal s", "verify s")
    print_heading(*ours, "CP-SAT s", "default: cost / best", "proven ratio", "default s")
    agreed, ratios = True, []
    for row in csv.DictReader((folder / "diameters.csv").read_text("utf-8").splitlines()):
        metric, k = refmsr.load(folder / row["file"]), int(row["k"])
        (found, verifying), (default, _) = (
            solved(metric, k, "optimal"),
            solved(metric, k, "certified"),
        )
        best, baseline = min(found.value.cost, int(row["cost"])), ""
        same = found.value.lower_bound <= int(row["cost"])
        if seconds and len(metric) <= 175:
            from cp_sat import cp_sat_optimum

            optimum, took = cp_sat_optimum(metric.distances.tolist(), k, seconds)
            took = seconds if optimum is None else took
            same &= optimum is None or optimum * metric.unit == found.value.cost
            baseline = f"{'> ' * (optimum is None)}{took:.1f}"
            ratios.append(took / found.cpu)
        print_row(
            *(Path(row["file"]).stem, len(metric), k, *cells_of(found, verifying), baseline),
            *(ratio_text(default.value.cost / best, 4), ratio_text(default.value.proven_ratio, 4)),
            *(default.cpu, *([] if same else ["DISAGREES"])),
        )
        agreed &= same
    if ratios:
        print(f"\nCP-SAT: geometric mean {geometric_mean(ratios):.0f}, least {min(ratios):.1f}")
    return agreed


def generated_rows() -> None:
    print_heading(
        "instance", "points", "k", "optimum", "leaves", "optimal s", "verify s", "radii s"
    )
    ratios = []
    for name, metric, k in (*many_ball_instances(), *blob_instances()):
        radii = timed(lambda m=metric, k=k: refmsr.solve(m, k, "radii", "optimal")).cpu
        found, verifying = solved(metric, k, "optimal")
        print_row(name, len(metric), k, *cells_of(found, verifying), radii)
        ratios.append(found.cpu / radii)
    print(
        f"\ntimes radii's time: geometric mean {geometric_mean(ratios):.0f}, most {max(ratios):.0f}"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument(
        "--cp-sat-seconds",
        type=float,
        default=60,
        help="stop CP-SAT after so long, and count that time as its own; 0 leaves it out",
    )
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", refmsr.InputWarning)
    print_versions(*["ortools"] * bool(arguments.cp_sat_seconds))
    solved(
        refmsr.Metric.from_points([0, 1, 3, 7]), 2, "certified"
    )  # so that no row pays for imports
    agreed = public_rows(arguments.data, arguments.cp_sat_seconds)
    generated_rows()
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
