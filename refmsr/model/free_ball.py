"""Balls whose centres are any rational points of space, and which points they hold, exactly.

Floats estimate each distance, with a bound on their error. Integers decide wherever that bound
leaves a doubt.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.matrix import IntMatrix
from refmsr.model.metric import Metric
from refmsr.model.result import Position
from refmsr.model.roots import RootSum
from refmsr.model.rows import Points, Space

_FAR = 2**200
"""In widths of the input. Floats tell nothing about the distances from a centre so far away."""

_CELLS_AT_ONCE = 2**17


class FreeBall(NamedTuple):
    """In the input's units."""

    center: Position
    squared_radius: Rational

    @property
    def radius(self) -> RootSum:
        return RootSum.sqrt(self.squared_radius)


def space_of(metric: Metric) -> Space:
    """The metric's points. Raises ``InputError`` unless they lie in Euclidean space."""
    if (space := metric.rows.space()) is not None:
        return space
    found = f"the input is: {metric.description}" if metric.description else "the input has none"
    advice = ""
    if metric.coordinates is not None and not metric.geographic and "EXPLICIT" not in found:
        advice = " (see --distance euclidean)"
    raise InputError(f"--centers free needs coordinates with Euclidean distances; {found}{advice}")


def farthest(space: Space, center: Sequence[Rational], points: Points) -> tuple[int, Rational]:
    """One of ``points`` that is farthest from ``center``, and the square of its distance."""
    listed = np.asarray(points, dtype=np.intp)
    offsets = _Offsets(space, center)
    estimates, error = offsets.estimates(listed)
    unsure = listed[estimates >= estimates.max() - 2 * error]
    squares = offsets.squares(unsure)
    at = int(squares.argmax())
    return int(unsure[at]), Rational(int(squares[at]) * offsets.unit[0] ** 2, offsets.unit[1] ** 2)


def inside(
    space: Space, center: Sequence[Rational], squared_radius: Rational, points: Points | None = None
) -> NDArray[np.bool_]:
    """For each of ``points``, by default all, whether the closed ball holds it."""
    listed = np.arange(len(space)) if points is None else np.asarray(points, dtype=np.intp)
    offsets = _Offsets(space, center)
    estimates, error = offsets.estimates(listed)
    p, q = squared_radius.p * offsets.unit[1] ** 2, squared_radius.q * offsets.unit[0] ** 2
    whole = q * offsets.width**2
    radius = math.sqrt(min(p, _FAR**4 * whole) / whole)
    held = estimates <= radius
    unsure = np.flatnonzero(np.abs(estimates - radius) <= error + radius * 2.0**-50)
    held[unsure] = offsets.squares(listed[unsure]) <= p // q
    return held


def float_distances(
    points: NDArray[np.float64], center: NDArray[np.float64]
) -> NDArray[np.float64]:
    differences = points - center
    found: NDArray[np.float64] = np.sqrt(np.einsum("ij,ij->i", differences, differences))
    return found


def float_position(space: Space, center: Sequence[Rational]) -> NDArray[np.float64]:
    """In the frame of ``Space.floats``, for a centre near the points."""
    return _Offsets(space, center).position


class _Offsets:
    """The vectors from one centre to the points."""

    def __init__(self, space: Space, center: Sequence[Rational]) -> None:
        self._space = space
        scaled = [(x.p * space.unit.q, x.q * space.unit.p) for x in center]
        self._parts = math.lcm(*(q // math.gcd(p, q) for p, q in scaled))
        self._center = np.array([p * self._parts // q for p, q in scaled], dtype=object)
        self.unit = space.unit.p, space.unit.q * self._parts
        """The numerator and the denominator of a length that divides every coordinate."""
        self.width = width = space.span * self._parts
        from_first = self._center - space.exact([0])[0].astype(object) * self._parts
        clipped = [max(-_FAR * width, min(x, _FAR * width)) / width for x in from_first.tolist()]
        self.position: NDArray[np.float64] = space.floats[0] + np.array(clipped)

    def estimates(self, points: NDArray[np.intp]) -> tuple[NDArray[np.float64], float]:
        """The distances in the frame of ``Space.floats``, and the most that one can be off."""
        size, d = 1 + float(np.abs(self.position).max()), len(self.position)
        if size > _FAR / 2:
            return np.zeros(len(points)), math.inf
        # A coordinate of a difference is off by less than 2⁻⁴⁹·size, and each later operation
        # adds 2⁻⁵³ of the distance, which is at most √d·size.
        error = (d + 32) * math.sqrt(d) * size * 2.0**-52
        return float_distances(self._space.floats[points], self.position), error

    def squares(self, points: NDArray[np.intp]) -> IntMatrix:
        """The squared distances, in squares of ``unit``."""
        found = np.zeros(len(points), dtype=object)
        step = 1 + _CELLS_AT_ONCE // len(self._center)
        for at in range(0, len(points), step):
            exact = self._space.exact(points[at : at + step]).astype(object)
            differences = exact * self._parts - self._center
            found[at : at + step] = (differences * differences).sum(axis=1)
        return found
