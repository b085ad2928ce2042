"""Radii under a tariff, beside HiGHS's MILP in one process: python benchmarks/priced.py DATA

DATA holds priced.csv (columns file, points, k, flags, cost, status) and the files that it names. On
the rows of up to 400 points both prove the optimum, and their times are compared. On the others the
default method runs, the MILP gets ten times its time, and their costs and bounds are compared.
Every result is verified. The exit status is 1 if one contradicts the table or the MILP.
"""

import argparse
import csv
import math
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing import TimeoutError as OutOfTime
from operator import call
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from large import apart
from measure import print_heading, print_row, print_versions, timed
from milp import Outcome, solve_milp

import refmsr
from refmsr.model.errors import InputWarning

SMALL_POINTS = 400
TIMES_OURS = 10
OPTIMAL_SECONDS = 120
MILP_TOLERANCE = 1e-9
GRACE_SECONDS = 20
"""HiGHS's presolve can overrun a time limit by many minutes. It is ended so long after it."""


class Case(NamedTuple):
    name: str
    metric: refmsr.Metric
    k: int
    flags: str
    listed: float
    """The table's cost, which is infinite if no clustering fits."""
    proven: bool

    def solve(self, method: str, time_limit: float | None = None) -> refmsr.Result:
        words = self.flags.replace("--", "").replace("-", "_").split()
        terms = {name: int(value) for name, value in zip(words[::2], words[1::2], strict=True)}
        return refmsr.solve(self.metric, self.k, method=method, time_limit=time_limit, **terms)

    def by_milp(self, result: refmsr.Result, seconds: float, run: Callable = call) -> Outcome:
        """Under the result's tariff, and in the input's units."""
        tariff = result.tariff.in_units(self.metric.unit)
        cost, bound, finished = run(solve_milp, self.metric.distances, self.k, seconds, tariff)
        return Outcome(cost * float(tariff.unit), bound * float(tariff.unit), finished)

    def agrees(self, result: refmsr.Result, *others: Outcome) -> bool:
        """Whether it verifies, and no bound is above a cost."""
        known = [
            outcome(result),
            *others,
            Outcome(self.listed, self.listed if self.proven else 0, True),
        ]
        least = min(each.cost for each in known) * (1 + MILP_TOLERANCE)
        return bool(refmsr.verify(self.metric, result)) and all(e.bound <= least for e in known)

    @property
    def cells(self) -> list[object]:
        return [self.name, "" if self.k == len(self.metric) else self.k, f"`{self.flags}`"]


def cases(folder: Path, files: list[str] | None) -> Iterator[Case]:
    with open(folder / "priced.csv", newline="", encoding="utf-8") as table:
        for row in csv.DictReader(table):
            if (name := Path(row["file"]).stem) in (files or [name]):
                metric = refmsr.load(folder / row["file"])
                k, cost = int(row["k"] or len(metric)), float(row["cost"] or math.inf)
                yield Case(name, metric, k, row["flags"], cost, row["status"] != "known")


def outcome(result: refmsr.Result) -> Outcome:
    if result.feasible is False:
        return Outcome(math.inf, math.inf, True)
    cost = float(result.cost) if result.feasible else math.inf
    return Outcome(cost, float(result.lower_bound), result.optimal)


def text(cost: float) -> str:
    return "none" if cost == math.inf else f"{cost:.0f}"


def compare_times(small: list[Case], milp_seconds: float) -> bool:
    ours = ("instance", "k", "flags", "optimum", "leaves", "optimal s")
    print_heading(*ours, *(("MILP s", "ratio") if milp_seconds else ()))
    agreed, ratios = True, []
    for case in small:
        result, seconds, _ = timed(partial(case.solve, "optimal"), repeats=3)
        leaves = (len(result.certificate["nodes"]) + 1) // 2
        cells, others = [*case.cells, text(outcome(result).cost), leaves, seconds], []
        if milp_seconds:
            theirs, their_seconds, _ = timed(partial(case.by_milp, result, milp_seconds))
            others, over = [theirs], "" if theirs.finished else "> "
            ratios.append(their_seconds / seconds)
            cells += [f"{over}{their_seconds:.1f}", f"{over}{ratios[-1]:.0f}"]
        agreed &= (same := outcome(result).finished and case.agrees(result, *others))
        print_row(*cells, *([] if same else ["DISAGREES"]))
    if ratios:
        print(f"\ngeometric mean {geometric_mean(ratios):.0f}, least {min(ratios):.0f}")
    return agreed


def compare_answers(large: list[Case], milp_seconds: float) -> bool:
    ours = ("instance", "k", "flags", "cost", "of listed", "proven ratio", "s", "optimal s")
    print_heading(*ours, *(("MILP s", "MILP's cost", "MILP's bound") if milp_seconds else ()))
    agreed = True
    for case in large:
        result, seconds, _ = timed(partial(case.solve, "certified"))
        (cost, bound, _), others, proving = outcome(result), [], ""
        if case.proven:
            best, best_seconds, _ = timed(partial(case.solve, "optimal", OPTIMAL_SECONDS))
            proving = f"{'' if best.optimal else '> '}{best_seconds:.1f}"
            agreed &= case.agrees(best)
        shares = f"{cost / case.listed:.4f}", f"{cost / bound:.4f}"
        cells = [*case.cells, text(cost), *shares, f"{seconds:.1f}", proving]
        if milp_seconds:
            allowed = min(TIMES_OURS * seconds, milp_seconds)
            try:
                run = partial(apart, patience=allowed + GRACE_SECONDS)
                others = [theirs := case.by_milp(result, allowed, run)]
                cells += [f"{allowed:.0f}", text(theirs.cost), text(theirs.bound)]
            except OutOfTime:
                cells += [f"{allowed:.0f}", "overran", ""]
        agreed &= (same := case.agrees(result, *others))
        print_row(*cells, *([] if same else ["DISAGREES"]))
    return agreed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--rows", choices=("small", "large", "all"), default="all")
    parser.add_argument("--files", nargs="+", help="only their rows, such as kroA100")
    parser.add_argument(
        "--milp-seconds",
        type=float,
        default=300,
        help="stop each MILP after so long, and count that time as its own; 0 leaves it out",
    )
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", InputWarning)
    print_versions("scipy")
    listed, agreed = list(cases(arguments.data, arguments.files)), True
    small = [case for case in listed if len(case.metric) <= SMALL_POINTS]
    large = [case for case in listed if len(case.metric) > SMALL_POINTS]
    if small and arguments.rows != "large":
        agreed &= compare_times(small, arguments.milp_seconds)
    if large and arguments.rows != "small":
        agreed &= compare_answers(large, arguments.milp_seconds)
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
