"""Free centres beside the ``kmsr`` package: python benchmarks/beside_kmsr.py DATA

kmsr gets the cheapest of its four algorithms. Each of its clusters is priced by its smallest
enclosing ball, which is never larger than the ball that kmsr reports if that holds the cluster.
"""

import argparse
from functools import partial
from pathlib import Path

import numpy as np
from kmsr import KMSR
from measure import print_heading, print_row, print_versions, timed

import refmsr
from refmsr.certificate.free import step_for
from refmsr.model.free_ball import space_of
from refmsr.model.numbers import ratio_text
from refmsr.search.free.pricing import priced

ALGORITHMS = ("fpt-heuristic", "heuristic", "gonzalez", "kmeans")
FILES = (
    *(f"uci/{name}.csv" for name in ("iris", "wine")),
    *(f"tsplib/{name}.tsp" for name in ("berlin52", "kroA100", "pr107", "pr152", "tsp225")),
    *(f"tsplib/{name}.tsp" for name in ("a280", "pcb442")),
)


def best_of_kmsr(metric: refmsr.Metric, k: int) -> tuple[object, str, float]:
    """The least cost, the algorithm that found it, and the time that all four took."""
    space, step, runs, seconds = space_of(metric), step_for(metric), [], 0.0
    for algorithm in ALGORITHMS:
        model = KMSR(n_clusters=k, algorithm=algorithm, random_state=0)
        seconds += timed(partial(model.fit, metric.coordinates)).cpu
        parts = (np.flatnonzero(model.labels_ == label) for label in np.unique(model.labels_))
        runs.append((sum(priced(space, part, step).radius for part in parts), algorithm))
    return *min(runs), seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("files", nargs="*", default=FILES, help="within DATA")
    arguments = parser.parse_args()
    print_versions("kmsr")
    print_heading(
        "data", "k", "cost", "proven ratio", "optimal by", "s", "verify s", "kmsr / ours", "kmsr s"
    )
    proven, dearer = [], 0
    for file in arguments.files:
        metric = refmsr.load(arguments.data / file)
        for k in (3, 5, 10):
            ours = timed(partial(refmsr.solve, metric, k, centers="free"))
            result = ours.value
            verified = timed(partial(refmsr.verify, metric, result))
            assert verified.value, verified.value.reasons
            cost, algorithm, seconds = best_of_kmsr(metric, k)
            proven.append(bool(100 * result.cost <= 102 * result.lower_bound))
            dearer += bool(result.cost > cost)
            print_row(
                *(Path(file).stem, k, float(result.cost), ratio_text(result.proven_ratio)),
                *(result.optimal_by or "", ours.cpu, verified.cpu),
                *(f"{float(cost / result.cost):.3f} ({algorithm})", seconds),
            )
    print(f"\nOf {len(proven)} rows, the certificate proves {sum(proven)} within 2%.")
    print(f"{dearer} are dearer than kmsr's best.")


if __name__ == "__main__":
    main()
