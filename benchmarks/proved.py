"""``verify --proved`` beside plain ``verify``: python benchmarks/proved.py DATA FOLDER [TABLE ...]

The tables are build, listed (optima.csv and diameters.csv), large and million. FOLDER keeps the
generated inputs and the results, which are solved only if they are not there. Each verifier runs as
a whole process, from start-up to verdict. Times are seconds of processor time.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from large import OBJECTIVES, TSPLIB, blobs, roads
from measure import print_heading, print_row, print_versions

from refmsr.proved.build import executable

REFMSR = (sys.executable, "-m", "refmsr")


class Case(NamedTuple):
    file: Path
    k: int
    objective: str
    flags: tuple[str, ...] = ("--method", "optimal")


class Usage(NamedTuple):
    seconds: float
    wall: float
    megabytes: int
    """Of the larger process, where Python starts the checker."""


def measured(*command: object, **environment: str) -> Usage:
    """Of a command that must succeed, and of all that it starts."""
    start, quiet = time.perf_counter(), subprocess.DEVNULL
    words = [str(word) for word in command]
    process = subprocess.Popen(words, stdout=quiet, stderr=quiet, env=os.environ | environment)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(words)}")
    wall = time.perf_counter() - start
    return Usage(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss // 1024)


def listed(data: Path, _: Path) -> Iterator[Case]:
    for table, objective in (("optima.csv", "radii"), ("diameters.csv", "diameters")):
        with open(data / table, newline="", encoding="utf-8") as rows:
            for row in csv.DictReader(rows):
                flags = ("--method", "optimal", *row.get("flags", "").split())
                yield Case(data / row["file"], int(row["k"]), objective, flags)


def large(data: Path, folder: Path) -> Iterator[Case]:
    for name in TSPLIB:
        yield from (Case(data / "tsplib" / f"{name}.tsp", 10, goal) for goal in OBJECTIVES)
    for dimensions in (2, 10):
        yield from in_blobs(folder, 10**5, dimensions)
    file = written(folder / "roads.edges", roads(10**5).args[0].tolist())
    yield from (Case(file, 10, goal, ()) for goal in OBJECTIVES)


def million(_: Path, folder: Path) -> Iterator[Case]:
    return in_blobs(folder, 10**6, 2)


def in_blobs(folder: Path, points: int, dimensions: int) -> Iterator[Case]:
    rows = blobs(points, dimensions).args[0].tolist()
    file = written(folder / f"blobs{points}x{dimensions}.csv", rows)
    return (Case(file, 20, goal, ()) for goal in OBJECTIVES)


def written(file: Path, rows: list[list[float]]) -> Path:
    file.write_text("".join(",".join(map(repr, row)) + "\n" for row in rows), encoding="ascii")
    return file


def compare(cases: Iterator[Case], folder: Path) -> None:
    print_heading("input", "k", "objective", "plain s", "proved s", "ratio", "by the clock", "MB")
    ratios = []
    for file, k, objective, flags in cases:
        result = folder / f"{file.stem}-{k}-{objective}.json"
        if not result.exists():
            measured(
                *REFMSR, "solve", file, "-k", k, "--objective", objective, *flags, "-o", result
            )
        plain = measured(*REFMSR, "verify", file, result)
        proved = measured(*REFMSR, "verify", file, result, "--proved")
        ratios.append(proved.seconds / plain.seconds)
        figures = (plain.seconds, proved.seconds, ratios[-1], proved.wall / plain.wall)
        print_row(file.stem, k, objective, *(f"{x:.1f}" for x in figures), proved.megabytes)
    print(f"\ngeometric mean {geometric_mean(ratios):.1f}, most {max(ratios):.1f}")


def first_build() -> None:
    with tempfile.TemporaryDirectory() as cache:
        program = "from refmsr.proved.build import executable; executable()"
        usage = measured(sys.executable, "-c", program, REFMSR_CACHE=cache)
    print(f"\nthe first build: {usage.seconds:.0f} s, and {usage.wall:.0f} s by the clock")


def main() -> None:
    tables = {"listed": listed, "large": large, "million": million}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help="by default, all four")
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - {"build", *tables}:
        parser.error(f"there is no table {unknown.pop()}")
    arguments.folder.mkdir(parents=True, exist_ok=True)
    print_versions("scipy")
    executable()
    for name in arguments.tables or ["build", *tables]:
        if name == "build":
            first_build()
        else:
            compare(tables[name](arguments.data, arguments.folder), arguments.folder)


if __name__ == "__main__":
    main()
