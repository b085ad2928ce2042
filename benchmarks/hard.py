"""The default method on input that no single cluster dominates: python benchmarks/hard.py DATA

DATA holds hard.csv (columns file, points, k, objective, cost_today, proven_today, seconds_today,
optimum) and the files that it names. The columns that end in "today" are those of release 0.2.0.
The exit status is 1 if a result fails, contradicts a listed optimum or costs more than it did.
"""

import argparse
import csv
import sys
import warnings
from decimal import Decimal
from pathlib import Path

from measure import print_heading, print_row, print_versions, timed
from sympy import Rational

import refmsr
from refmsr.model.numbers import exact_text, ratio_text


def is_dearer(cost: Rational, listed: str) -> bool:
    """Beyond the last digit that the table gives."""
    if listed == "none":
        return False
    return bool(
        cost > Rational(listed) + Rational(10) ** int(Decimal(listed).as_tuple().exponent) / 2
    )


def measured(folder: Path, row: dict[str, str]) -> bool:
    metric, k = refmsr.load(folder / row["file"]), int(row["k"])
    found = timed(lambda: refmsr.solve(metric, k, row["objective"]))
    result = found.value
    verified = timed(lambda: refmsr.verify(metric, result))
    faults = [] if verified.value else ["FAILS"]
    if row["optimum"] and not result.lower_bound <= Rational(row["optimum"]) <= result.cost:
        faults.append("DISAGREES")
    if is_dearer(result.cost, row["cost_today"]):
        faults.append("DEARER")
    proven = "optimal" if result.optimal else ratio_text(result.proven_ratio, 4)
    print_row(
        *(Path(row["file"]).stem, len(metric), k, row["objective"], exact_text(result.cost)),
        *(proven, f"{found.cpu:.1f}", f"{verified.cpu:.1f}"),
        *(row["cost_today"], row["proven_today"], row["seconds_today"], *faults),
    )
    return not faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--objective", choices=("radii", "diameters"), help="only these rows")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", refmsr.InputWarning)
    print_versions()
    refmsr.solve(refmsr.Metric.from_points([0, 1, 3, 7]), 2)  # so that no row pays for imports
    ours = ("instance", "points", "k", "objective", "cost", "proven ratio", "solve s", "verify s")
    print_heading(*ours, "0.2.0: cost", "proven ratio", "solve s")
    rows = csv.DictReader((arguments.data / "hard.csv").read_text("utf-8").splitlines())
    chosen = [row for row in rows if arguments.objective in (None, row["objective"])]
    sound = [measured(arguments.data, row) for row in chosen]
    return 0 if all(sound) else 1


if __name__ == "__main__":
    sys.exit(main())
