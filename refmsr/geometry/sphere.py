"""Great-circle distances, rounded up in the same way on every platform.

Sines differ in their last bits from one C library to the next, so floats settle only the distances
that are far from a step. mpmath, which computes with integers, settles the others.
"""

import math
import sys
from threading import Lock

import numpy as np
from mpmath import MPContext
from numpy.typing import NDArray
from sympy import Rational

from refmsr.geometry.computed import ComputedRows
from refmsr.geometry.estimates import ceilings
from refmsr.geometry.farthest import FEW_POINTS, widest_pair
from refmsr.geometry.repeats import with_repeats, without_repeats
from refmsr.geometry.scale import Values, ratio_of
from refmsr.model.matrix import IntMatrix, Points
from refmsr.model.rows import Index, Pair, Rows, Tick

Position = tuple[Rational, Rational]
"""A latitude and a longitude, in degrees."""

EARTH_RADIUS_KM = 6371

_ANGLE_ERROR = 2**8
"""In radians over a float type's epsilon: some 20 times what the formula loses if each sine is
good to the last bit."""

_LARGEST_RADIUS = 2**60
"""In steps. Past this an arc does not fit int64, and no type of float can tell it."""

_SPARE_DIGITS = (30, 120, 480, 1920)
"""The places after the step that mpmath tries in turn: the last are twice the input's most."""

_CONTEXT, _CONTEXT_LOCK = MPContext(), Lock()


def arc_rows(degrees: Values, radius: Rational, pi: Rational | None = None) -> Rows:
    """The distances on a sphere from latitudes and longitudes, rounded up to integers.

    ``pi`` is TSPLIB's: it replaces π in degrees × π/180, and two points at one place are 1 apart.
    """
    firsts, places = without_repeats(degrees)
    arcs = with_repeats(_Arcs(degrees[firsts], radius, pi), places)
    return _Apart(arcs) if pi and len(firsts) < len(places) else arcs


class _Apart(ComputedRows):
    """Other distances, but at least 1 between two points."""

    def __init__(self, given: Rows) -> None:
        super().__init__(len(given), given.ceiling)
        self._given = given

    def _tile(self, rows: Index, columns: Index) -> IntMatrix:
        found: IntMatrix = np.maximum(self._given.block(rows, columns), rows[:, None] != columns)
        return found

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        if (pair := self._given.widest(points, tick)).length:
            return pair
        listed = np.asarray(points, dtype=np.intp)
        return self.widest_between(listed[:1], listed)


class _Arcs(ComputedRows):
    def __init__(self, degrees: Values, radius: Rational, pi: Rational | None) -> None:
        super().__init__(len(degrees), 22 * radius.p // (7 * radius.q) + 1)
        self._degrees, self._radius, self._pi = degrees, radius, pi
        self._vectors = _vectors(degrees.astype(float) * (float(pi or math.pi) / 180))
        self._stretch = radius.p / radius.q if radius < _LARGEST_RADIUS else 0.0

    def _tile(self, rows: Index, columns: Index) -> IntMatrix:
        angles = _angles(self._vectors[rows, None], self._vectors.take(columns, axis=0))
        found, unsure = _rounded_up(angles * self._stretch, self._stretch)
        found = found if self._stretch else found.astype(object)
        i, j = np.divmod(unsure, len(columns))
        found[i, j] = 0
        i, j = (index[rows[i] != columns[j]] for index in (i, j))
        if len(i):
            found[i, j] = self._settled(rows[i], columns[j])
        return found

    def _settled(self, first: Index, second: Index) -> IntMatrix:
        """The distances of some pairs: in long doubles if those can tell, else by mpmath."""
        exact = [ratio_of(x) for x in self._degrees[np.r_[first, second]].ravel().tolist()]
        pi = _long(self._pi.p, self._pi.q) if self._pi else 4 * np.arctan(np.longdouble(1))
        radians = np.array([_long(*ratio) for ratio in exact]).reshape(-1, 2) * (pi / 180)
        angles = _angles(*np.split(_vectors(radians), 2))
        stretch = _long(self._radius.p, self._radius.q) if self._stretch else 0
        rounded, unsure = _rounded_up(angles * stretch, self._stretch)
        found = rounded.astype(object)
        for at in unsure.tolist():
            here, there = (
                (Rational(*exact[2 * end]), Rational(*exact[2 * end + 1]))
                for end in (at, at + len(first))
            )
            if here == there or (not self._pi and _canonical(here) == _canonical(there)):
                found[at] = int(bool(self._pi))
            else:
                with _CONTEXT_LOCK:
                    found[at] = _arc(_CONTEXT, here, there, self._radius, self._pi)
        return found

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        if not self._stretch or len(points) <= FEW_POINTS:
            return super().widest(points, tick)
        return widest_pair(self, np.asarray(points, dtype=np.intp), self._vectors, self._gap, tick)

    def _gap(self, length: int) -> float:
        """Points that are more than ``length`` apart have vectors at least this far apart."""
        angle, error = length / self._stretch, _ANGLE_ERROR * sys.float_info.epsilon
        return 2 * math.sin(angle / 2) - error if angle < math.pi + error else math.inf


def _vectors(radians: NDArray[np.float64]) -> NDArray[np.float64]:
    (cos_lat, cos_lon), (sin_lat, sin_lon) = np.cos(radians.T), np.sin(radians.T)
    return np.column_stack([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat])


def _angles(first: NDArray[np.float64], second: NDArray[np.float64]) -> NDArray[np.float64]:
    """Between unit vectors along the last axis, accurately at every angle."""
    axes = [(first[..., at], np.ascontiguousarray(second[..., at])) for at in range(3)]
    chord, other = sum((a - b) ** 2 for a, b in axes), sum((a + b) ** 2 for a, b in axes)
    return np.asarray(2 * np.arctan2(np.sqrt(chord), np.sqrt(other)))


def _rounded_up(arcs: NDArray[np.floating], radius: float) -> tuple[IntMatrix, Index]:
    return ceilings(arcs, float(radius * _ANGLE_ERROR * np.finfo(arcs.dtype).eps))


def _long(numerator: int, denominator: int) -> np.longdouble:
    """A fraction as the sum of two floats."""
    p, q = (high := numerator / denominator).as_integer_ratio()
    return np.longdouble(high) + (numerator * q - p * denominator) / (denominator * q)


def _canonical(position: Position) -> Position:
    """One spelling for each place: the poles have longitude 0, and −180° is 180°."""
    latitude, longitude = position
    turned = Rational(longitude.p % (360 * longitude.q), longitude.q)
    return latitude, Rational(0) if abs(latitude) == 90 else turned


def _arc(
    context: MPContext, a: Position, b: Position, radius: Rational, pi: Rational | None
) -> int:
    """One distance, with more digits until it is clear of a step.

    With the true π that must happen: an angle whose cosine is algebraic is 0 or transcendental.
    With a rational ``pi`` an arc along a meridian can be an integer, and is taken as one.
    """
    for spare in _SPARE_DIGITS:
        context.dps = len(str(radius.p // radius.q)) + spare + 10
        degree = (context.mpf(pi.p) / pi.q if pi else +context.pi) / 180
        lat_a, lat_b, apart = (degree * x.p / x.q for x in (a[0], b[0], a[1] - b[1]))
        (cos_a, sin_a), (cos_b, sin_b), (cos, sin) = map(context.cos_sin, (lat_a, lat_b, apart))
        across = context.hypot(cos_b * sin, cos_a * sin_b - sin_a * cos_b * cos)
        arc = context.atan2(across, sin_a * sin_b + cos_a * cos_b * cos) * radius.p / radius.q
        scale: int = 10**spare
        whole, part = divmod(int(arc * scale), scale)
        if 0 < part < scale - 1:
            return whole + 1
    return max(whole + (part > 0), 1)
