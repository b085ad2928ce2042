"""Euclidean, Manhattan and Chebyshev distances, rounded exactly.

Floats estimate every distance, with a bound on their error. Only where an estimate is too near a
step to tell do integers decide, so the result is that of exact arithmetic on every platform.
"""

import math
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.geometry.computed import ComputedRows, with_repeats, without_repeats
from refmsr.geometry.farthest import FEW_COLUMNS, FEW_POINTS, extreme_pair, widest_pair
from refmsr.geometry.scale import (
    Values,
    default_decimals,
    exactly,
    nearest_floats,
    on_decimal_grid,
    ratio_of,
    step,
)
from refmsr.model.matrix import MATRIX_POINTS, IntMatrix, Points
from refmsr.model.origin import Coordinates
from refmsr.model.origin import Norm as Norm
from refmsr.model.rows import Index, Pair, Rows, Space, Tick

Floats: TypeAlias = NDArray[np.float64]


class Cloud(Space):
    """Points with exact coordinates, under one norm. Only a Euclidean one serves as a ``Space``."""

    def __init__(self, values: Values, norm: Norm) -> None:
        self.columns = values.shape[1]
        self.norm: Norm = "chebyshev" if self.columns == 1 else norm
        self.coordinates = nearest_floats(values)
        self._values, self._grid = values, None
        if _may_wait(values):
            low, high = values.min(axis=0), values.max(axis=0)
            bits = math.frexp(np.max([high - low, high, -low]))[1]
            least = np.abs(values).min(where=values != 0, initial=1)
            self.unit = step(max(18 - math.floor(math.log10(least)), -bits))
            self.span = int(Rational(2) ** bits / self.unit)
            self.floats = np.subtract(values, low, order="C")
            self.floats /= 2.0**bits
        else:
            scaled = exactly(values)
            fits = self.columns * int(np.abs(scaled.integers).max()) < 2**52
            self._grid = scaled.integers.astype(np.int64 if fits else object, order="C")
            shifted = self._grid - self._grid.min(axis=0)
            self.unit, self.span = scaled.unit, max(int(shifted.max()), 1)
            self.floats = (shifted / self.span).astype(float, copy=False)
        self.firsts, self._copies = without_repeats(values if self._grid is None else self._grid)
        order = {"manhattan": 1, "euclidean": 2, "chebyshev": np.inf}[self.norm]
        corner = float(np.linalg.norm(self.floats.max(axis=0), order))
        self.diagonal = corner + self.columns**2 * 1e-14
        """No two points are more spans apart."""

    def exact(self, points: Points) -> IntMatrix:
        listed = np.asarray(points, dtype=np.intp)
        if self._grid is not None:
            return self._grid[listed]
        ratios = map(ratio_of, self._values[listed].ravel().tolist())
        integers = np.array([p * self.unit.q // q for p, q in ratios], dtype=object)
        return integers.reshape(-1, self.columns)

    @property
    def rational(self) -> bool:
        """Whether the distances need no square root."""
        return self.norm != "euclidean"

    def exact_distances(self) -> tuple[Rows, Rational]:
        """The distances themselves, if they are ``rational``, and their unit."""
        grid = exactly(self._values[self.firsts])
        origin = Coordinates(self._values, self.norm, grid.unit)
        return self._for_all(_ExactRows(grid.integers, self.norm), origin), grid.unit

    def rows(self, step: Rational) -> Rows:
        origin = Coordinates(self._values, self.norm, step)
        return self._for_all(_RoundedRows(self, step**2, nearest=False), origin)

    def is_moved(self, step: Rational) -> bool:
        """Whether some distance is no multiple of ``step``; assumed, where they are too many."""
        n = len(self.firsts)
        return n > MATRIX_POINTS or _RoundedRows(self, step**2, nearest=False).moves_any()

    def whole(self, nearest: bool, divisor: int = 1, in_doubles: bool = False) -> Rows:
        """TSPLIB's whole numbers: the distances over √``divisor``, up or to the nearest.

        ``in_doubles`` follows a C program's every rounding, as far as its integers could reach.
        """
        doubles = self.coordinates
        origin = Coordinates(self._values, self.norm, Rational(1), nearest, divisor)
        if in_doubles and doubles is not None and np.abs(doubles).max() * self.columns < 2**40:
            once = _DoubleRows(self, doubles[self.firsts], divisor, nearest)
            rows = self._for_all(once, replace(origin, in_doubles=True))
        else:
            rows = self._for_all(_RoundedRows(self, Rational(divisor), nearest), origin)
        return rows if divisor == 1 else rows.lying_in(None)

    def _for_all(self, once: Rows, origin: Coordinates) -> Rows:
        euclidean = self.norm == "euclidean" or self.columns == 1
        rows = with_repeats(once, self._copies).defined_by(origin)
        return rows.lying_in(self if euclidean else None)

    def default_decimals(self) -> int:
        """By the largest and nearest distances; past ``MATRIX_POINTS``, by those of a sample."""
        n, shift = len(self.firsts), _log(self.span * self.unit)
        if n == 1:
            return 0
        chosen = self.firsts[:: 1 if n <= MATRIX_POINTS else 1 + n // 500]
        floats, largest, logs = self.floats[chosen], 0.0, []
        for start in range(0, len(chosen), 32):
            estimates = self.estimates(floats[start : start + 32], floats)
            largest = max(largest, estimates.max())
            np.fill_diagonal(estimates[:, start:], np.inf)
            for at, least in enumerate(estimates.min(axis=1).tolist()):
                if least > 1e-6:
                    logs.append(math.log10(least) + shift)
                else:  # floats cannot tell
                    close = self.exact(chosen[estimates[at] <= 2e-6]).astype(object)
                    square = _squares(close - self.exact([chosen[start + at]]), self.norm).min()
                    logs.append(math.log10(square) / 2 + _log(self.unit))
        if n > MATRIX_POINTS:
            largest, logs = self.diagonal, [float(np.median(logs))]
        return default_decimals(math.log10(largest) + shift, logs)

    def estimates(self, first: Floats, second: Floats) -> Floats:
        from scipy.spatial.distance import cdist

        name: Literal["cityblock", "euclidean", "chebyshev"]
        name = "cityblock" if self.norm == "manhattan" else self.norm
        found: Floats = cdist(first, second, name)
        return found


def _may_wait(values: Values) -> bool:
    """Whether these are many long floats, which are best spelled out only where it matters."""
    if values.dtype == object or len(values) <= MATRIX_POINTS:
        return False
    size = max(values.max(), -values.min())
    tame = 1e-100 < size < 1e100 and size < 1e4 * np.ptp(values[:: 1 + len(values) // 999], 0).max()
    return bool(tame) and on_decimal_grid(values, 15) is None


class _ExactRows(ComputedRows):
    """Manhattan or Chebyshev distances between integer points."""

    def __init__(self, grid: IntMatrix, norm: Norm) -> None:
        shifted = grid - grid.min(axis=0)
        fits = grid.shape[1] * int(shifted.max()) < 2**62
        self._axes = shifted.T.astype(np.int64 if fits else object, order="C")
        self._join = np.add if norm == "manhattan" else np.maximum
        super().__init__(len(grid), int(self._join.reduce(self._axes.max(axis=1))))

    def _tile(self, rows: Index, columns: Index) -> IntMatrix:
        found = np.zeros((len(rows), len(columns)), dtype=self._axes.dtype)
        for axis in self._axes:
            self._join(found, np.abs(axis[rows, None] - axis[columns]), out=found)
        return found

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        listed, manhattan = np.asarray(points, dtype=np.intp), self._join is np.add
        if manhattan and len(self._axes) > FEW_COLUMNS:
            return super().widest(listed, tick)
        length, *ends = extreme_pair(self._axes[:, listed], manhattan)
        return Pair(int(length), *listed[ends].tolist())


class _EstimatedRows(ComputedRows):
    """Distances that are within ``error`` of ``stretch`` times the floats', before rounding."""

    def __init__(self, cloud: Cloud, squared_step: Rational, nearest: bool, slack: int) -> None:
        self._cloud, self._nearest = cloud, nearest
        self._floats = (
            cloud.floats if len(cloud.firsts) == len(cloud) else cloud.floats[cloud.firsts]
        )
        squared = (cloud.span * cloud.unit) ** 2 / squared_step
        self._fits = bool(squared * cloud.columns**2 < 2**120)
        self._stretch = math.sqrt(squared.p / squared.q) if self._fits else 0.0
        # Each float is off by 2⁻⁵² at most, and every operation adds 2⁻⁵³, relatively.
        spans = 2 * cloud.columns + (cloud.columns + 8) * cloud.diagonal / 2
        self._error = (spans * self._stretch + 1) * 2.0**-51
        diagonal = squared * Rational(*cloud.diagonal.as_integer_ratio()) ** 2
        super().__init__(len(self._floats), math.isqrt(diagonal.p // diagonal.q) + 2, slack)

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        listed, manhattan = np.asarray(points, dtype=np.intp), self._cloud.norm == "manhattan"
        if self._stretch and len(listed) > FEW_POINTS:
            if not self._cloud.rational:
                return widest_pair(self, listed, self._floats, self._gap, tick)
            if not manhattan or self._cloud.columns <= FEW_COLUMNS:
                width, *ends = extreme_pair(self._floats[listed].T, manhattan)
                first, second = listed[ends].tolist()
                length = self.radius(first, [second])
                if width + self._cloud.columns**2 * 2.0**-50 <= self._gap(length):
                    return Pair(length, first, second)
        return super().widest(listed, tick)

    def _gap(self, length: int) -> float:
        """Floats that are no farther apart than this are at most ``length`` apart here."""
        return float((length + self._nearest / 2 - self._error) / self._stretch)


class _RoundedRows(_EstimatedRows):
    def __init__(self, cloud: Cloud, squared_step: Rational, nearest: bool) -> None:
        super().__init__(cloud, squared_step, nearest, slack=int(nearest))
        self._ratio = cloud.unit**2 / squared_step

    def moves_any(self) -> bool:
        return any(
            self._settled(np.full(i, i), np.arange(i), self._estimates([i], np.arange(i))[0])[1]
            for i in range(1, len(self))
        )

    def _estimates(self, rows: Points, columns: Index) -> Floats:
        floats = self._floats
        found = self._cloud.estimates(floats.take(rows, axis=0), floats.take(columns, axis=0))
        found *= self._stretch
        return found

    def _tile(self, rows: Index, columns: Index) -> IntMatrix:
        estimates = self._estimates(rows, columns)
        if self._nearest:
            estimates -= 0.5
        above = np.ceil(estimates + self._error)
        found: IntMatrix = above.astype(np.int64)
        found = found if self._fits else found.astype(object)
        above -= estimates
        unsure = np.flatnonzero(above >= (1 - self._error - 2.0**-50) * self._fits)
        i, j = np.divmod(unsure, len(columns))
        found[i, j] = 0
        i, j = (index[rows[i] != columns[j]] for index in (i, j))
        if len(i):
            found[i, j] = self._settled(rows[i], columns[j], estimates[i, j])[0]
        return found

    def _settled(self, first: Index, second: Index, estimates: Floats) -> tuple[IntMatrix, bool]:
        """The distances of some pairs in integers, and whether rounding moved one."""
        cloud, ratio = self._cloud, self._ratio
        apart = cloud.exact(cloud.firsts[first]) - cloud.exact(cloud.firsts[second])
        quick = self._fits and self._error < 0.4 and apart.dtype != object
        if quick and not self._nearest and ratio.q * self.ceiling < 2**60:
            # The root is within 1 of the estimate's nearest integer, so the two squares are
            # close, and arithmetic modulo 2⁶⁴ gives their difference.
            near = np.rint(estimates).astype(np.int64)
            factor = (ratio.p + 2**63) % 2**64 - 2**63
            beyond = _squares(apart, cloud.norm) * factor - near * near * ratio.q
            return near + (beyond > 0), bool(beyond.any())
        squares = (_squares(apart.astype(object), cloud.norm) * ratio.p).tolist()
        roots = [_root(square, ratio.q, self._nearest) for square in squares]
        return np.array(roots, dtype=object), [root * root * ratio.q for root in roots] != squares


class _DoubleRows(_EstimatedRows):
    """One correctly rounded operation at a time, which gives the same bits on every platform."""

    def __init__(self, cloud: Cloud, doubles: Floats, divisor: int, nearest: bool) -> None:
        super().__init__(cloud, Rational(divisor), nearest, slack=1)
        self._axes, self._divisor = np.ascontiguousarray(doubles.T), divisor
        self._error += float(np.abs(doubles).max()) * cloud.columns * 2.0**-48

    def _tile(self, rows: Index, columns: Index) -> IntMatrix:
        norm = self._cloud.norm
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


def _squares(differences: IntMatrix, norm: Norm) -> IntMatrix:
    """The squared norm of each row."""
    sizes = np.abs(differences)
    if norm == "euclidean":
        found: IntMatrix = (sizes * sizes).sum(axis=1)
    else:
        found = (sizes.max(axis=1) if norm == "chebyshev" else sizes.sum(axis=1)) ** 2
    return found


def _root(numerator: int, denominator: int, nearest: bool) -> int:
    """The root of a positive fraction, rounded up, or to the nearest with halves going up."""
    if nearest:
        return (math.isqrt(4 * numerator // denominator) + 1) // 2
    return math.isqrt(-(-numerator // denominator) - 1) + 1


def _log(length: Rational) -> float:
    return math.log10(length.p) - math.log10(length.q)
