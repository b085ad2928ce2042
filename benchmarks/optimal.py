"""``optimal`` beside HiGHS's MILP, in one process: python benchmarks/optimal.py DATA

DATA holds optima.csv (columns file, points, k, flags, optimum) and the files that it names. Every
row is solved and verified, and so are the generated instances. The MILP runs on those of 96 to 280
points. The exit status is 1 if a verified optimum differs from the table's or the MILP's.
"""

import argparse
import csv
import sys
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from generated import many_ball_instances
from measure import print_heading, print_row, print_versions, timed
from milp import milp_optimum
from sympy import Rational

import refmsr
from refmsr.model.errors import InputWarning
from refmsr.model.numbers import exact_text


class Case(NamedTuple):
    name: str
    metric: refmsr.Metric
    k: int
    optimum: Rational | None = None


def listed_cases(folder: Path) -> Iterator[Case]:
    with open(folder / "optima.csv", newline="", encoding="utf-8") as table:
        for row in csv.DictReader(table):
            decimals = int(row["flags"].removeprefix("--decimals")) if row["flags"] else None
            metric = refmsr.load(folder / row["file"], decimals=decimals)
            yield Case(Path(row["file"]).stem, metric, int(row["k"]), Rational(row["optimum"]))


def compare(cases: Iterable[Case], milp_seconds: float | None) -> bool:
    """Print a table; with ``milp_seconds``, the MILP is in it. True if all optima agree."""
    ours = ("instance", "points", "k", "optimum", "balls", "leaves", "optimal s", "verify s")
    print_heading(*ours, *(("MILP s", "ratio", "ratio by the clock") if milp_seconds else ()))
    agreed, ratios = True, []
    for case in cases:
        same, ratio = _compare_one(case, milp_seconds)
        agreed &= same
        ratios += [ratio] if ratio else []
    if ratios:
        cpu, wall = zip(*ratios, strict=True)
        print(f"\ngeometric mean {geometric_mean(cpu):.0f}, least {min(cpu):.0f};", end=" ")
        print(f"by the clock {geometric_mean(wall):.0f} and {min(wall):.0f}")
    return agreed


def _compare_one(case: Case, milp_seconds: float | None) -> tuple[bool, tuple[float, float] | None]:
    name, metric, k, optimum = case
    solved = timed(lambda: refmsr.solve(metric, k, method="optimal"), repeats=3)
    result = solved.value
    verified = timed(lambda: refmsr.verify(metric, result), repeats=3)
    same, ratio = verified.value.optimal and optimum in (None, result.cost), None
    balls = sum(cluster.cost != 0 for cluster in result.clusters)
    leaves = (len(result.certificate["nodes"]) + 1) // 2
    cells = [name, len(metric), k, exact_text(result.cost), balls, leaves, solved.cpu, verified.cpu]
    if milp_seconds:
        milp = timed(lambda: milp_optimum(metric.distances, k, milp_seconds))
        same &= milp.value is None or milp.value * metric.unit == result.cost
        ratio = milp.cpu / solved.cpu, milp.wall / solved.wall
        over = "> " if milp.value is None else ""
        cells += [f"{over}{milp.cpu:.1f}", *(f"{over}{each:.0f}" for each in ratio)]
    print_row(*cells, *([] if same else ["DISAGREES"]))
    return same, ratio


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument(
        "--milp-seconds",
        type=float,
        default=300,
        help="stop each MILP after so long, and count that time as its own; 0 leaves it out",
    )
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", InputWarning)
    print_versions("scipy")
    agreed = True
    for cases in (list(listed_cases(arguments.data)), [Case(*c) for c in many_ball_instances()]):
        middle = [case for case in cases if 96 <= len(case.metric) <= 280]
        agreed &= compare([case for case in cases if case not in middle], None)
        agreed &= compare(middle, arguments.milp_seconds)
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
