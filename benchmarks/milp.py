"""The baseline: the compact integer program for minimum sum of radii, solved by HiGHS."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from refmsr.certificate.radii.bound import PLAIN_LENGTHS
from refmsr.model.matrix import IntMatrix
from refmsr.model.tariff import WholeTariff

_OPTIMAL, _INFEASIBLE = 0, 2


class Outcome(NamedTuple):
    """In the tariff's prices. The cost is infinite if no solution was found."""

    cost: float
    bound: float
    finished: bool


def solve_milp(
    distances: IntMatrix, k: int, time_limit: float, tariff: WholeTariff = PLAIN_LENGTHS
) -> Outcome:
    """The binary u[i, t] says that centre i reaches its t-th distinct distance.

    No radius exceeds the cap, or that of the best single ball. With outliers, each point has a
    binary that leaves it out.
    """
    n = len(distances)
    cap = min(distances.max(axis=1).min(), math.inf if tariff.cap is None else tariff.cap)
    radii = [np.unique(row[row <= cap]) for row in distances]
    first = np.cumsum([0, *map(len, radii)])
    left_out = np.arange(n if tariff.outliers else 0)
    size = first[-1] + len(left_out)
    steps = [np.diff(tariff.prices(lengths), prepend=0) for lengths in radii]
    costs = np.concatenate([*steps, 0 * left_out]).astype(float)

    points = np.r_[np.nonzero(distances <= cap)[1], left_out]
    levels = [first[i] + radii[i].searchsorted(row[row <= cap]) for i, row in enumerate(distances)]
    reached = (points, np.concatenate([*levels, first[-1] + left_out]))
    cover = coo_array((np.ones(len(points)), reached), shape=(n, size))

    later = np.setdiff1d(np.arange(first[-1]), first)
    pairs = (np.tile(np.arange(len(later)), 2), np.concatenate([later, later - 1]))
    nested = coo_array((np.repeat([1.0, -1.0], len(later)), pairs), shape=(len(later), size))

    budgets = np.zeros((2, size))
    budgets[0, first[:-1]] = budgets[1, first[-1] :] = 1
    found = milp(
        costs,
        integrality=np.ones(size),
        bounds=Bounds(0, 1),
        constraints=[
            LinearConstraint(cover, lb=1),
            LinearConstraint(nested, ub=0),
            LinearConstraint(budgets, ub=[k, tariff.outliers]),
        ],
        options={"mip_rel_gap": 0, "time_limit": time_limit},
    )
    if found.status == _INFEASIBLE:
        return Outcome(math.inf, math.inf, True)
    cost = math.inf if found.x is None else round(costs @ found.x.round())
    finished = found.status == _OPTIMAL
    return Outcome(cost, cost if finished else max(0, found.mip_dual_bound or 0), finished)


def milp_optimum(distances: IntMatrix, k: int, time_limit: float) -> int | None:
    """The least sum of radii, or None if the time runs out."""
    found = solve_milp(distances, k, time_limit)
    return int(found.cost) if found.finished else None
