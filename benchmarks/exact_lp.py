"""The exact LP against sympy's simplex (20 points) and scipy's float LP (150 points).

    python benchmarks/exact_lp.py

Points are random in the plane and every ball is a variable. Building the baselines' matrices is
not timed; everything that refmsr does is, the exact check of the answer included.
"""

import math
import random
import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import linprog as float_linprog
from scipy.sparse import csc_array
from sympy import Matrix, Rational
from sympy.solvers.simplex import linprog as sympy_linprog

from refmsr import Metric
from refmsr.lp.exact import exact_lp
from refmsr.model.matrix import IntMatrix
from refmsr.model.residual import Residual
from refmsr.model.rows import MatrixRows
from refmsr.paper.lemma5_lower_bound import check_duality

MULTIPLIERS = (Rational(15), Rational(100, 3), Rational(100), Rational(300))
SEEDS = range(3)

Job = Callable[[], float]


def random_distances(n: int, seed: int) -> IntMatrix:
    generator = random.Random(seed)
    points = [divmod(cell, 1000) for cell in generator.sample(range(1000**2), n)]
    return Metric.from_points(points, decimals=0).distances


def ours(distances: IntMatrix, multiplier: Rational) -> float:
    points = tuple(range(len(distances)))
    residual = Residual(MatrixRows(distances), points, points, 1, int(distances.max()))
    solution = exact_lp(residual)(multiplier)
    check_duality(residual, solution)
    return float(solution.value)


def full_lp(distances: IntMatrix) -> tuple[list[int], IntMatrix]:
    """Every ball's radius, and the points × balls incidence matrix."""
    balls = [(row, int(radius)) for row in distances for radius in np.unique(row)]
    return [r for _, r in balls], np.array([row <= r for row, r in balls], dtype=np.int64).T


def with_sympy(distances: IntMatrix, multiplier: Rational) -> Job:
    radii, covers = full_lp(distances)
    costs, rows = [r + multiplier for r in radii], Matrix((-covers).tolist())
    return lambda: float(sympy_linprog(costs, rows, [-1] * len(distances))[0])


def with_scipy(distances: IntMatrix, multiplier: Rational) -> Job:
    radii, covers = full_lp(distances)
    costs, rows = np.array(radii) + float(multiplier), csc_array(-covers.astype(float))
    return lambda: float(float_linprog(costs, A_ub=rows, b_ub=-np.ones(len(distances))).fun)


def timed(job: Job) -> tuple[float, float]:
    start = time.process_time()
    return job(), time.process_time() - start


def compare(name: str, n: int, baseline: Callable[[IntMatrix, Rational], Job]) -> None:
    ratios, seconds = [], []
    for seed in SEEDS:
        distances = random_distances(n, seed)
        for multiplier in MULTIPLIERS:
            expected, theirs = timed(baseline(distances, multiplier))
            value, mine = timed(partial(ours, distances, multiplier))
            if not math.isclose(value, expected, rel_tol=1e-7):
                print(f"  seed {seed}, λ = {multiplier}: {name} gives {expected}, refmsr {value}")
            ratios.append(theirs / mine)
            seconds.append(mine)
    print(
        f"{n} points, {len(ratios)} LPs: {statistics.geometric_mean(ratios):.0f} times as fast as "
        f"{name} (least {min(ratios):.0f}); median {1000 * statistics.median(seconds):.0f} ms"
    )


if __name__ == "__main__":
    ours(random_distances(5, 0), Rational(1))  # load the solvers before timing
    compare("sympy", 20, with_sympy)
    compare("scipy", 150, with_scipy)
