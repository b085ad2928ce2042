"""Loading large files, beside numpy's own reading of the same bytes.

python benchmarks/loading.py [ROWS]
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from measure import print_heading, print_row, print_versions, timed

import refmsr


def main(rows: int) -> None:
    rng = np.random.default_rng(0)
    points = rng.normal(0, 10, (rows, 10))
    grid = np.arange(rows // 5000 * 500).reshape(-1, 500)
    across = np.c_[grid[:, :-1].ravel(), grid[:, 1:].ravel()]
    roads = np.r_[across, np.c_[grid[:-1].ravel(), grid[1:].ravel()]]
    roads = np.c_[roads, rng.integers(1, 100, len(roads))]
    as_csv = partial(np.savetxt, delimiter=",")
    from_csv = partial(np.loadtxt, delimiter=",")
    files = {
        "4 places.csv": (partial(as_csv, X=points, fmt="%.4f"), from_csv),
        "17 digits.csv": (partial(as_csv, X=points, fmt="%.17g"), from_csv),
        "float64.npy": (partial(np.save, arr=points), np.load),
        "float32.npy": (partial(np.save, arr=points.astype(np.float32)), np.load),
        "edges.csv": (partial(as_csv, X=roads, fmt="%d", header="source,target,weight"), from_csv),
    }
    print_versions()
    print_heading("file", "points", "numpy, s", "refmsr.load, s", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        for name, (write, read) in files.items():
            write(path := Path(folder, name))
            theirs, ours = timed(partial(read, path)), timed(partial(refmsr.load, path))
            print_row(name, len(ours.value), theirs.cpu, ours.cpu, f"{ours.cpu / theirs.cpu:.1f}")
            path.unlink()


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2_000_000)
