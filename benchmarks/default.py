"""The default method beside ``optimal``, on TSPLIB files with many clusters.

    python benchmarks/default.py FOLDER

The default should reach the optimum's cost wherever ``optimal`` needs under 5 seconds, and there
take at most twice its time in the geometric mean. Both times include the triangle test.
"""

import argparse
import statistics
import warnings
from functools import partial
from pathlib import Path

from measure import print_heading, print_row, print_versions, timed

import refmsr

FILES = ("pr264", "att532", "pcb442", "p654", "pr1002", "fl1400", "vm1748")
QUICK_SECONDS = 5


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="where the .tsp files are")
    parser.add_argument("--files", nargs="+", default=FILES)
    parser.add_argument("-k", type=int, nargs="+", default=(25, 50, 100))
    parser.add_argument("--time-limit", type=float, default=20, help="for optimal")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", refmsr.InputWarning)
    refmsr.solve([[0, 1, 3], [1, 0, 2], [3, 2, 0]], 2)  # so that no row pays for the imports
    print_versions()
    print_heading("file", "k", "optimal", "s", "default", "bound", "s", "times")
    ratios, missed = [], 0
    for name in arguments.files:
        metric = refmsr.load(arguments.folder / f"{name}.tsp")
        for k in arguments.k:
            solve = partial(refmsr.solve, metric, k)
            best = timed(partial(solve, method="optimal", time_limit=arguments.time_limit))
            found = timed(solve)
            if best.value.optimal and best.cpu < QUICK_SECONDS:
                ratios.append(found.cpu / best.cpu)
                missed += found.value.cost != best.value.cost
            optimum = best.value.cost if best.value.optimal else f"≤ {best.value.cost}"
            default = found.value.cost, found.value.lower_bound, found.cpu
            print_row(name, k, optimum, best.cpu, *default, found.cpu / best.cpu)
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(
            f"\noptimal closes {len(ratios)} rows in under {QUICK_SECONDS} s. On those the default"
        )
        print(
            f"misses the optimum on {missed}, and takes {mean:.2f} times as long (geometric mean)."
        )


if __name__ == "__main__":
    main()
