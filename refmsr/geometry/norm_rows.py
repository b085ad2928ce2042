"""The Euclidean, Manhattan and Chebyshev distances between a frame's distinct points.

Floats estimate every distance, with a bound on their error. Only where an estimate is too near a
step to tell do integers decide, so the result is that of exact arithmetic on every platform.
"""

import math

import numpy as np
from sympy import Rational

from refmsr.geometry.computed import ComputedRows
from refmsr.geometry.estimates import Floats, ceilings
from refmsr.geometry.extremes import extreme_pair, has_few_projections
from refmsr.geometry.farthest import FEW_POINTS, widest_pair
from refmsr.geometry.frame import Frame
from refmsr.geometry.scale import WORD_LIMIT
from refmsr.model.matrix import Index, IntMatrix, Points
from refmsr.model.rows import Pair, Tick, every_pair

_MOST_ERROR = 0.4
"""In steps. Estimates that are worse leave nearly every distance in doubt, so none is made."""


class _NormRows(ComputedRows):
    def __init__(self, frame: Frame, ceiling: int, slack: int) -> None:
        super().__init__(len(frame.firsts), ceiling, slack)
        self._frame = frame

    def _extreme_pair(self, points: Index) -> Pair:
        """The widest pair, if a longer distance is never rounded to a shorter one."""
        ends = points[extreme_pair(self._frame, self._frame.firsts[points])]
        return self.widest_between(ends[:1], ends[1:])


class ExactRows(_NormRows):
    """Manhattan or Chebyshev distances. ``grid`` has the distinct points, in the rows' unit."""

    def __init__(self, frame: Frame, grid: IntMatrix) -> None:
        shifted = grid - grid.min(axis=0)
        fits = frame.columns * int(shifted.max()) < WORD_LIMIT
        self._axes = shifted.T.astype(np.int64 if fits else object, order="C")
        self._join = np.add if frame.norm == "manhattan" else np.maximum
        super().__init__(frame, int(self._join.reduce(self._axes.max(axis=1))), slack=0)

    def _tile(self, rows: Index, columns: Index) -> IntMatrix:
        found = np.zeros((len(rows), len(columns)), dtype=self._axes.dtype)
        for axis in self._axes:
            self._join(found, np.abs(axis[rows, None] - axis[columns]), out=found)
        return found

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        if len(points) > FEW_POINTS and has_few_projections(self._frame):
            return self._extreme_pair(np.asarray(points, dtype=np.intp))
        return super().widest(points, tick)


class _SteppedRows(_NormRows):
    """Distances in whole steps: rounded up, or to the nearest."""

    def __init__(self, frame: Frame, squared_step: Rational, nearest: bool, slack: int) -> None:
        self._nearest = nearest
        self._error: float = frame.error
        self._floats = frame.floats[frame.firsts if len(frame.firsts) < len(frame.floats) else ...]
        self._squared_span = (frame.span * frame.unit) ** 2 / squared_step
        """In steps."""
        diagonal = self._squared_span * Rational(*frame.diagonal.as_integer_ratio()) ** 2
        super().__init__(frame, math.isqrt(diagonal.p // diagonal.q) + 2, slack)

    def _euclidean_pair(self, points: Index, tick: Tick) -> Pair:
        return widest_pair(self, points, self._floats, self._gap, tick)

    def _gap(self, length: int) -> float:
        """Points that are more than ``length`` apart have floats at least this far apart."""
        span = self._squared_span
        p, q = (2 * length + self._nearest) ** 2 * span.q, 4 * span.p
        return math.sqrt(min(p, q * self._frame.columns) / q) - self._error


class RoundedRows(_SteppedRows):
    """Rounded as exact arithmetic rounds them."""

    def __init__(self, frame: Frame, squared_step: Rational, nearest: bool) -> None:
        super().__init__(frame, squared_step, nearest, slack=int(nearest))
        self._ratio = frame.unit**2 / squared_step
        """Turns a square of the frame's integers into one of steps."""
        span = self._squared_span
        self._is_estimated = bool(span < (_MOST_ERROR / frame.error) ** 2)
        self._stretch = math.sqrt(span.p / span.q) if self._is_estimated else math.inf

    def moves_any(self) -> bool:
        """Whether some distance is no whole number of steps."""
        everyone = np.arange(len(self))
        if self._moves(everyone[:1], everyone):
            return True
        if _are_collinear(self._apart(everyone, everyone[:1])):
            return False  # each distance is a sum or a difference of two from the first point
        return any(self._moves(some, others) for some, others in every_pair(everyone))

    def _moves(self, rows: Index, columns: Index) -> bool:
        apart = self._apart(rows[:, None], columns)
        return bool(self._excess(apart, 2 * self.block(rows, columns)).any())

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        listed = np.asarray(points, dtype=np.intp)
        if len(listed) > FEW_POINTS and has_few_projections(self._frame):
            return self._extreme_pair(listed)
        if len(listed) <= FEW_POINTS or self._frame.norm != "euclidean":
            return super().widest(listed, tick)
        if self._is_estimated:
            return self._euclidean_pair(listed, tick)
        best, alive = self._pruned(listed, tick)  # first, for points that floats cannot tell apart
        return max(best, self._euclidean_pair(alive, tick)) if len(alive) else best

    def _tile(self, rows: Index, columns: Index) -> IntMatrix:
        if not self._is_estimated:
            return self._by_roots(rows, columns)
        floats, frame = self._floats, self._frame
        estimates = frame.estimates(floats.take(rows, axis=0), floats.take(columns, axis=0))
        estimates *= self._stretch
        if self._nearest:
            estimates -= 0.5
        found, unsure = ceilings(estimates, frame.error * self._stretch + 2.0**-51)
        i, j = np.divmod(unsure, len(columns))
        i, j = (index[rows[i] != columns[j]] for index in (i, j))  # floats get d(i, i) right
        if len(i):
            near = np.rint(estimates[i, j]).astype(np.int64)
            excess = self._excess(self._apart(rows[i], columns[j]), 2 * near + self._nearest)
            found[i, j] = near + (excess >= 0 if self._nearest else excess > 0)
        return found

    def _by_roots(self, rows: Index, columns: Index) -> IntMatrix:
        squares = self._frame.squares(self._apart(rows[:, None], columns).astype(object))
        p, q = self._ratio.p, self._ratio.q
        if self._nearest:
            return (_roots(squares * (4 * p) // q) + 1) // 2
        # The least root that reaches a positive square is one more than the last that stays below.
        return _roots(np.maximum(squares * p - 1, 0) // q) + (squares > 0)

    def _apart(self, first: Index, second: Index) -> IntMatrix:
        """The differences of the exact coordinates. The shapes broadcast."""
        frame = self._frame
        here, there = (
            frame.exact(frame.firsts[some.ravel()]).reshape(*some.shape, -1)
            for some in (first, second)
        )
        return here - there

    def _excess(self, apart: IntMatrix, half_steps: IntMatrix) -> IntMatrix:
        """Numbers with the signs of distance − ``half_steps`` / 2, which must be within ±1.

        The two squares are then close, so int64 gives their difference even where both wrap around.
        """
        p, q = 4 * self._ratio.p, self._ratio.q
        if apart.dtype != object and 8 * q * self.ceiling < WORD_LIMIT:
            p, half_steps = (p + 2**63) % 2**64 - 2**63, half_steps.astype(np.int64)
        else:
            apart, half_steps = apart.astype(object), half_steps.astype(object)
        found: IntMatrix = self._frame.squares(apart) * p - half_steps * half_steps * q
        return found


class DoubleRows(_SteppedRows):
    """Rounded as TSPLIB's C program rounds them.

    It is one correctly rounded operation at a time, which gives the same bits on every platform.
    """

    def __init__(self, frame: Frame, doubles: Floats, divisor: int, nearest: bool) -> None:
        super().__init__(frame, Rational(divisor), nearest, slack=1)
        self._axes, self._divisor = np.ascontiguousarray(doubles[frame.firsts].T), divisor
        # Reading a coordinate, and each of a few operations, loses up to 2⁻⁵³ of the largest.
        lost = (float(np.abs(doubles).max()) + 1) * frame.columns * 2.0**-48
        self._error += lost * float(1 / (frame.span * frame.unit))

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        if len(points) > FEW_POINTS and self._frame.norm == "euclidean":
            return self._euclidean_pair(np.asarray(points, dtype=np.intp), tick)
        return super().widest(points, tick)

    def _tile(self, rows: Index, columns: Index) -> IntMatrix:
        norm = self._frame.norm
        join = np.maximum if norm == "chebyshev" else np.add
        size = np.square if norm == "euclidean" else np.abs
        found, *others = (axis[rows, None] - axis[columns] for axis in self._axes)
        size(found, out=found)
        for apart in others:
            join(found, size(apart, out=apart), out=found)
        if norm == "euclidean":
            np.sqrt(found if self._divisor == 1 else found / self._divisor, out=found)
        whole: IntMatrix = (found + 0.5 if self._nearest else np.ceil(found)).astype(np.int64)
        return whole


def _roots(squares: IntMatrix) -> IntMatrix:
    """Of Python's integers, rounded down."""
    return np.asarray(np.frompyfunc(math.isqrt, 1, 1)(squares))


def _are_collinear(vectors: IntMatrix) -> bool:
    """Whether all are multiples of the last, which is zero only if it is the only one."""
    exact = vectors.astype(object)
    axis = np.abs(exact[-1]).argmax()
    return bool((exact * exact[-1, axis] == exact[:, [axis]] * exact[-1]).all())
