"""HiGHS proposes a basis for LP(λ), by generating balls and points. Nothing here is trusted.

A ball enters the model when the dual overpays it, and a point when the primal leaves it short. The
points that never enter have their surplus in the basis, which keeps the exact systems small.
"""

from collections.abc import Callable

import highspy
import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.lp.basis import Basis
from refmsr.lp.highs import (
    Floats,
    add_columns,
    add_covering_rows,
    first_distinct,
    quiet_highs,
)
from refmsr.lp.pricing import nearest_first
from refmsr.model.ball import Ball
from refmsr.model.matrix import Index, IntMatrix
from refmsr.model.numbers import ceiling
from refmsr.model.residual import Residual

_ALL_AT_ONCE = 400
"""Up to this many pairs of centre and point, listing every ball is faster than pricing."""

_TOLERANCE = 1e-9


class Proposer:
    """One HiGHS model for a residual instance; its columns and basis carry over between λs."""

    def __init__(self, residual: Residual, tick: Callable[[], None]) -> None:
        self._residual = residual
        self._tick = tick
        self._all_centers = residual.center_array
        self._points = self._centers = np.zeros(0, dtype=np.intp)
        self._radii: IntMatrix = self._zeros(0)
        self._listed: set[tuple[int, int]] = set()
        self._highs = quiet_highs()
        self._highs.setOptionValue("dual_feasibility_tolerance", _TOLERANCE)
        self._highs.setOptionValue("primal_feasibility_tolerance", _TOLERANCE)
        self._complete = len(residual.centers) * len(residual.points) <= _ALL_AT_ONCE
        if self._complete:
            self._points = residual.point_array
            add_covering_rows(self._highs, np.zeros((len(self._points), 0), dtype=bool))
            radii = residual.between(self._all_centers, self._points)
            rows, columns = np.nonzero(radii <= residual.radius_cap)
            self._add_balls(self._all_centers[rows], radii[rows, columns])
        else:
            self._add_points(self._spread(residual.point_array, 2 * residual.budget + 20))

    def propose(self, multiplier: Rational) -> Basis | None:
        """A basis that is optimal for λ > 0 as far as floats can tell, or None."""
        while True:
            self._tick()
            columns = np.arange(len(self._centers), dtype=np.int32)
            self._highs.changeColsCost(len(columns), columns, self._costs(self._radii, multiplier))
            self._highs.run()
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return None
            if self._complete or not (self._add_overpaid(multiplier) or self._add_short()):
                return self._basis()

    def _costs(self, radii: IntMatrix, multiplier: Rational) -> Floats:
        """(r + λ) / λ, which suits floats at any scale: a useful ball costs from 1 to |X′|."""
        useless = ceiling(multiplier * len(self._residual.points))
        radii = np.minimum(radii, min(useless, self._residual.radius_cap))
        if radii.dtype == object:
            return np.asarray(1 + radii * multiplier.q / multiplier.p, dtype=np.float64)
        return np.asarray(1 + radii / float(multiplier), dtype=np.float64)

    def _add_overpaid(self, multiplier: Rational) -> bool:
        """For each centre, the ball that the dual overpays most; of those, the best few."""
        weights = np.array(self._highs.getSolution().row_dual)
        support = np.flatnonzero(weights > _TOLERANCE)
        radii, order = nearest_first(self._residual, self._points[support])
        paid = weights[support][order].cumsum(axis=1)
        gains = np.where(
            radii <= self._residual.radius_cap, paid - self._costs(radii, multiplier), 0
        )
        edge, gain = gains.argmax(axis=1), gains.max(axis=1)
        rows = np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > _TOLERANCE)]
        centers, radii = self._all_centers[rows], radii[rows, edge[rows]]
        held = self._holds(centers, radii, self._points[support])
        best = first_distinct(held, 50 + len(support) // 2)
        return self._add_balls(centers[best], radii[best])

    def _add_short(self) -> bool:
        """Some of the points that the primal does not cover."""
        amounts = np.array(self._highs.getSolution().col_value)
        used = np.flatnonzero(amounts > 0)
        others = np.setdiff1d(self._residual.point_array, self._points)
        covered = (
            self._holds(self._centers[used], self._radii[used], others).T * amounts[used]
        ).sum(1)
        short = others[covered < 1 - _TOLERANCE]
        if len(short):
            self._add_points(self._spread(short, 10 + len(self._points) // 4))
        return bool(len(short))

    def _spread(self, points: Index, count: int) -> Index:
        """At most ``count`` of the points, far from each other and from those in the model."""
        if len(points) <= count:
            return points
        between, chosen = self._residual.between, []
        gaps = between([*self._points, points[0]], points).min(axis=0)
        for _ in range(count):
            chosen.append(points[gaps.argmax()])
            gaps = np.minimum(gaps, between(chosen[-1:], points)[0])
        return np.unique(chosen)

    def _add_points(self, points: Index) -> None:
        add_covering_rows(self._highs, self._holds(self._centers, self._radii, points).T)
        self._points = np.concatenate([self._points, points])
        self._add_balls(points, self._zeros(len(points)))

    def _zeros(self, count: int) -> IntMatrix:
        return np.zeros(count, dtype=self._residual.between([], []).dtype)

    def _add_balls(self, centers: Index, radii: IntMatrix) -> bool:
        """False if none of the balls is new."""
        places = {
            ball: at for at, ball in enumerate(zip(centers.tolist(), radii.tolist(), strict=True))
        }
        new = [at for ball, at in places.items() if ball not in self._listed]
        self._listed.update(places)
        centers, radii = centers[new], radii[new]
        add_columns(self._highs, np.zeros(len(new)), self._holds(centers, radii, self._points))
        self._centers = np.concatenate([self._centers, centers])
        self._radii = np.concatenate([self._radii, radii])
        return bool(new)

    def _holds(self, centers: Index, radii: IntMatrix, points: Index) -> NDArray[np.bool_]:
        return np.asarray(self._residual.between(centers, points) <= radii[:, None])

    def _basis(self) -> Basis:
        _, basic = self._highs.getBasicVariables()  # column c as c, the surplus of row j as -1 - j
        columns = basic[basic >= 0]
        balls = map(Ball, self._centers[columns].tolist(), self._radii[columns].tolist())
        tight = np.delete(self._points, -1 - basic[basic < 0])
        return Basis(tuple(balls), tuple(sorted(tight.tolist())))
