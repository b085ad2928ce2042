"""Both objectives on large inputs: python benchmarks/large.py DATA [TABLE ...]

The tables are tsplib (from DATA/tsplib, beside kmsr's fpt-heuristic), blobs and roads. Each run has
a process of its own, so that the peak memory is that run's, and every result is verified. Times are
seconds by the clock, with processor time in brackets.
"""

import argparse
import warnings
from collections.abc import Callable
from functools import partial
from multiprocessing import TimeoutError as OutOfTime
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import numpy as np
from certified import peak_megabytes
from measure import Timed, print_heading, print_row, print_versions, timed
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

import refmsr
from refmsr.model.numbers import ratio_text

TSPLIB = ("usa13509", "d18512", "pla33810", "pla85900")
OBJECTIVES = ("radii", "diameters")
COLUMNS = ("objective", "method", "proven ratio", "load", "solve", "verify", "peak MB")

Source = Callable[[], Callable[[], refmsr.Metric]]
"""Makes the data, and returns the step that is timed as loading it."""


class Run(NamedTuple):
    cells: list[object]
    seconds: float


def tsplib(path: Path) -> Callable[[], refmsr.Metric]:
    return partial(refmsr.load, path)


def blobs(points: int, dimensions: int) -> Callable[[], refmsr.Metric]:
    """Twelve Gaussian blobs of deviation 1, with their middles in a cube of side 100."""
    random = np.random.default_rng(1)
    middles = random.uniform(0, 100, (12, dimensions))[random.integers(0, 12, points)]
    return partial(refmsr.Metric.from_points, middles + random.normal(size=middles.shape))


def roads(vertices: int) -> Callable[[], refmsr.Metric]:
    """Random places, their shortest spanning tree, and a quarter of the other short side roads."""
    random = np.random.default_rng(1)
    places = random.uniform(0, 10**6, (vertices, 2))
    corners = Delaunay(places).simplices
    ends = np.unique(np.sort(np.r_[corners[:, :2], corners[:, 1:], corners[:, ::2]]), axis=0)
    lengths = np.ceil(np.linalg.norm(places[ends[:, 0]] - places[ends[:, 1]], axis=1))
    spanning = minimum_spanning_tree(coo_array((lengths, ends.T), shape=(vertices, vertices)))
    kept = np.asarray(spanning[ends[:, 0], ends[:, 1]]).ravel() > 0
    kept |= (random.random(len(ends)) < 0.25) & (lengths < 2 * 10**6 / vertices**0.5)
    return partial(refmsr.Metric.from_edges, np.c_[ends, lengths.astype(int)][kept])


def seconds(measured: Timed[object]) -> str:
    return f"{measured.wall:.1f} ({measured.cpu:.1f})"


def run(source: Source, k: int, objective: str, method: str) -> Run:
    warnings.simplefilter("ignore", refmsr.InputWarning)
    refmsr.solve(refmsr.Metric.from_points([[0, 0], [1, 1], [3, 0]]), 2)  # for the imports
    loaded = timed(source())
    solved = timed(lambda: refmsr.solve(loaded.value, k, objective, method))
    verified = timed(lambda: refmsr.verify(loaded.value, solved.value))
    if not verified.value:
        raise AssertionError(verified.value.reasons)
    ratio = "optimal" if verified.value.optimal else ratio_text(solved.value.proven_ratio, 4)
    times = map(seconds, (loaded, solved, verified))
    return Run([objective, method, ratio, *times, round(peak_megabytes())], solved.wall)


def run_kmsr(path: Path, k: int) -> str:
    from kmsr import KMSR

    points = refmsr.load(path).coordinates
    return seconds(timed(partial(KMSR(k, algorithm="fpt-heuristic", random_state=0).fit, points)))


def apart(function: Callable[..., object], *arguments: object, patience: float | None = None):
    with get_context("spawn").Pool(1) as process:
        return process.apply_async(function, arguments).get(patience)


def tsplib_table(arguments: argparse.Namespace) -> None:
    print_heading("k = 10", *COLUMNS, "kmsr")
    for name in TSPLIB:
        path = arguments.data / "tsplib" / f"{name}.tsp"
        for objective in arguments.objectives:
            method, theirs = "optimal" if objective == "radii" else "certified", ""
            if objective == "radii" and arguments.kmsr_seconds:
                try:  # the margin is for starting the process and reading the file
                    theirs = apart(run_kmsr, path, 10, patience=arguments.kmsr_seconds + 5)
                except OutOfTime:
                    theirs = f"> {arguments.kmsr_seconds:g}"
            ours = apart(run, partial(tsplib, path), 10, objective, method)
            print_row(name, *ours.cells, theirs)


def blobs_table(arguments: argparse.Namespace) -> None:
    print_heading("12 blobs, k = 20", "dimensions", *COLUMNS, "times the row above")
    for objective in arguments.objectives:
        for dimensions in (2, 10):
            last = None
            for points in (size for size in (10**4, 10**5, 10**6) if size <= arguments.most_points):
                found = apart(run, partial(blobs, points, dimensions), 20, objective, "certified")
                growth = f"{found.seconds / last.seconds:.1f}" if last else ""
                print_row(f"{points:,}", dimensions, *found.cells, growth)
                last = found


def roads_table(arguments: argparse.Namespace) -> None:
    print_heading("roads, k = 10", *COLUMNS)
    vertices = min(10**5, arguments.most_points)
    for objective in arguments.objectives:
        found = apart(run, partial(roads, vertices), 10, objective, "certified")
        print_row(f"{vertices:,}", *found.cells)


def main() -> None:
    tables = {"tsplib": tsplib_table, "blobs": blobs_table, "roads": roads_table}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help="by default, all three")
    parser.add_argument("--objectives", nargs="+", choices=OBJECTIVES, default=OBJECTIVES)
    parser.add_argument("--most-points", type=int, default=10**6, help="of the generated inputs")
    parser.add_argument(
        "--kmsr-seconds", type=float, default=60, help="stop kmsr after so long; 0 leaves it out"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - set(tables):
        parser.error(f"there is no table {unknown.pop()}")
    print_versions("scipy")
    for name in arguments.tables or tables:
        tables[name](arguments)


if __name__ == "__main__":
    main()
