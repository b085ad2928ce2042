"""Points under a norm, and the ways in which their distances become integers."""

import math
from dataclasses import replace

import numpy as np
from sympy import Rational

from refmsr.geometry.frame import Frame
from refmsr.geometry.norm_rows import DoubleRows, ExactRows, RoundedRows
from refmsr.geometry.repeats import with_repeats
from refmsr.geometry.scale import default_decimals, exactly, nearest_floats
from refmsr.model.matrix import MATRIX_POINTS, Index
from refmsr.model.origin import Coordinates, Values
from refmsr.model.origin import Norm as Norm
from refmsr.model.rows import Rows, Space

_DOUBLES_LIMIT = 2**40
"""Past this a C program's integers have long overflowed, so there is no rounding to follow."""

_NEIGHBOUR_SAMPLE = 500
"""Past ``MATRIX_POINTS``, about so many points give the typical distance to a neighbour."""

_NEIGHBOUR_ROWS = 32
"""So many points look for their nearest neighbours at a time, which keeps that in the cache."""

_CLOSE = 1e-6
"""In spans. Floats have too few digits of a shorter distance to give its logarithm."""


class Cloud(Frame, Space):
    """Points with exact coordinates, under one norm. Only a Euclidean one serves as a ``Space``."""

    def __init__(self, values: Values, norm: Norm) -> None:
        self.coordinates = nearest_floats(values)
        super().__init__(values, norm)

    @property
    def rational(self) -> bool:
        """Whether the distances need no square root."""
        return self.norm != "euclidean"

    def exact_distances(self) -> tuple[Rows, Rational]:
        """The distances themselves, if they are ``rational``, and their unit."""
        grid = exactly(self.values[self.firsts])
        origin = Coordinates(self.values, self.norm, grid.unit)
        return self._for_all(ExactRows(self, grid.integers), origin), grid.unit

    def rows(self, step: Rational) -> Rows:
        origin = Coordinates(self.values, self.norm, step)
        return self._for_all(RoundedRows(self, step**2, nearest=False), origin)

    def is_moved(self, step: Rational) -> bool:
        """Whether some distance is no multiple of ``step``; assumed, where they are too many."""
        n = len(self.firsts)
        return n > MATRIX_POINTS or RoundedRows(self, step**2, nearest=False).moves_any()

    def whole(self, nearest: bool, divisor: int = 1, in_doubles: bool = False) -> Rows:
        """TSPLIB's whole numbers: the distances over √``divisor``, up or to the nearest.

        ``in_doubles`` follows a C program's every rounding, as far as its integers could reach.
        """
        doubles = self.coordinates if in_doubles else None
        origin = Coordinates(self.values, self.norm, Rational(1), nearest, divisor)
        if doubles is not None and np.abs(doubles).max() < _DOUBLES_LIMIT / self.columns:
            once = DoubleRows(self, doubles, divisor, nearest)
            rows = self._for_all(once, replace(origin, in_doubles=True))
        else:
            rows = self._for_all(RoundedRows(self, Rational(divisor), nearest), origin)
        return rows if divisor == 1 else rows.lying_in(None)

    def default_decimals(self) -> int:
        """By the largest and nearest distances; past ``MATRIX_POINTS``, by those of a sample."""
        n = len(self.firsts)
        if n == 1:
            return 0
        if n <= MATRIX_POINTS:
            largest, logs = self._extent(self.firsts)
        else:
            logs = self._extent(self.firsts[:: 1 + n // _NEIGHBOUR_SAMPLE])[1]
            largest, logs = self.diagonal, [float(np.median(logs))]
        return default_decimals(math.log10(largest) + _log(self.span * self.unit), logs)

    def _extent(self, points: Index) -> tuple[float, list[float]]:
        """The largest distance in spans, and the logarithm of each point's least as a length."""
        floats, largest, logs = self.floats[points], 0.0, []
        log_span, log_unit = _log(self.span * self.unit), _log(self.unit)
        for start in range(0, len(points), _NEIGHBOUR_ROWS):
            estimates = self.estimates(floats[start : start + _NEIGHBOUR_ROWS], floats)
            largest = max(largest, estimates.max())
            np.fill_diagonal(estimates[:, start:], np.inf)
            for point, row in zip(points[start:], estimates, strict=False):
                if (least := row.min()) > _CLOSE:
                    logs.append(math.log10(least) + log_span)
                else:
                    close = self.exact(points[row <= 2 * _CLOSE]).astype(object)
                    square = self.squares(close - self.exact([point])).min()
                    logs.append(math.log10(square) / 2 + log_unit)
        return largest, logs

    def _for_all(self, once: Rows, origin: Coordinates) -> Rows:
        euclidean = self.norm == "euclidean" or self.columns == 1
        rows = with_repeats(once, self.copies).defined_by(origin)
        return rows.lying_in(self if euclidean else None)


def _log(length: Rational) -> float:
    return math.log10(length.p) - math.log10(length.q)
