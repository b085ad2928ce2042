"""Balls whose centres are any rational points of space, and which points they hold, exactly.

Floats estimate each distance, with a bound on their error. Integers decide wherever that bound
leaves a doubt.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.matrix import IntMatrix
from refmsr.model.metric import Metric
from refmsr.model.result import Position
from refmsr.model.roots import RootSum
from refmsr.model.rows import Index, Points, Space, Tick

_FAR = 2**200
"""In widths of the input. Floats tell nothing about the distances from a centre so far away."""

_FLOATS_A_TICK = 2**15
_INTEGERS_A_TICK = 2**8
"""Either is a fraction of a millisecond's work."""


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
    by_norm = metric.coordinates is not None and metric.rows.slack is not None  # no mere sketch
    advice = " (see --distance euclidean)" * (by_norm and not metric.geographic)
    raise InputError(f"--centers free needs coordinates with Euclidean distances; {found}{advice}")


def farthest(
    space: Space, center: Sequence[Rational], points: Points, tick: Tick = lambda: None
) -> tuple[int, Rational]:
    """One of ``points`` that is farthest from ``center``, and the square of its distance."""
    offsets = _Offsets(space, center, tick)
    rim, _ = offsets.rim(np.asarray(points, dtype=np.intp))
    squares = np.concatenate(list(offsets.squares(rim)))
    return int(rim[squares.argmax()]), offsets.in_units(int(squares.max()))


def rounded_radius(
    space: Space, center: Sequence[Rational], points: Points, step: Rational
) -> Rational:
    """The distance to the farthest of ``points``, rounded up to a multiple of ``step``."""
    offsets, radius = _Offsets(space, center, lambda: None), Rational(0)
    rim, beyond = offsets.rim(np.asarray(points, dtype=np.intp))
    for squares in offsets.squares(rim):
        radius = max(radius, RootSum.sqrt(offsets.in_units(int(squares.max()))).above(step))
        if beyond < float(radius / (space.span * space.unit)):
            break  # no other point lies farther out, so the rest of a ring stays unread
    return radius


def inside(
    space: Space,
    center: Sequence[Rational],
    squared_radius: Rational,
    points: Points | None = None,
    tick: Tick = lambda: None,
) -> NDArray[np.bool_]:
    """For each of ``points``, by default all, whether the closed ball holds it."""
    listed = np.arange(len(space)) if points is None else np.asarray(points, dtype=np.intp)
    offsets = _Offsets(space, center, tick)
    estimates, error = offsets.estimates(listed)
    p, q = squared_radius.p * offsets.unit[1] ** 2, squared_radius.q * offsets.unit[0] ** 2
    whole = q * offsets.width**2
    radius = math.sqrt(min(p, _FAR**4 * whole) / whole)
    held = estimates <= radius
    if len(unsure := np.flatnonzero(np.abs(estimates - radius) <= error + radius * 2.0**-50)):
        held[unsure] = np.concatenate(list(offsets.squares(listed[unsure]))) <= p // q
    return held


def float_distances(
    points: NDArray[np.float64], center: NDArray[np.float64]
) -> NDArray[np.float64]:
    differences = points - center
    found: NDArray[np.float64] = np.sqrt(np.einsum("ij,ij->i", differences, differences))
    return found


def float_position(space: Space, center: Sequence[Rational]) -> NDArray[np.float64]:
    """In the frame of ``Space.floats``, for a centre near the points."""
    return _Offsets(space, center, lambda: None).position


class _Offsets:
    """The vectors from one centre to the points."""

    def __init__(self, space: Space, center: Sequence[Rational], tick: Tick) -> None:
        self._space, self._tick = space, tick
        scaled = [(x.p * space.unit.q, x.q * space.unit.p) for x in center]
        self._parts = math.lcm(*(q // math.gcd(p, q) for p, q in scaled))
        self._center = np.array([p * self._parts // q for p, q in scaled], dtype=object)
        self.unit = space.unit.p, space.unit.q * self._parts
        """The numerator and the denominator of a length that divides every coordinate."""
        self.width = width = space.span * self._parts
        from_first = self._center - space.exact([0])[0].astype(object) * self._parts
        clipped = [max(-_FAR * width, min(x, _FAR * width)) / width for x in from_first.tolist()]
        self.position: NDArray[np.float64] = space.floats[0] + np.array(clipped)

    def estimates(self, points: Index) -> tuple[NDArray[np.float64], float]:
        """The distances in the frame of ``Space.floats``, and the most that one can be off."""
        size, d = 1 + float(np.abs(self.position).max()), len(self.position)
        if size > _FAR / 2:
            return np.zeros(len(points)), math.inf
        # A coordinate of a difference is off by less than 2⁻⁴⁹·size, and each later operation
        # adds 2⁻⁵³ of the distance, which is at most √d·size.
        error = (d + 32) * math.sqrt(d) * size * 2.0**-52
        pieces = (self._space.floats[some] for some in self._pieces(points, _FLOATS_A_TICK))
        return np.concatenate([float_distances(some, self.position) for some in pieces]), error

    def rim(self, points: Index) -> tuple[Index, float]:
        """The points that may be the farthest, and an estimate that no distance reaches."""
        estimates, error = self.estimates(points)
        most = float(estimates.max())
        return points[estimates >= most - 2 * error], most + 2 * error

    def squares(self, points: Index) -> Iterator[IntMatrix]:
        """The squared distances, in squares of ``unit``, a few at a time."""
        for some in self._pieces(points, _INTEGERS_A_TICK):
            differences = self._space.exact(some).astype(object) * self._parts - self._center
            yield (differences * differences).sum(axis=1)

    def in_units(self, square: int) -> Rational:
        return Rational(square * self.unit[0] ** 2, self.unit[1] ** 2)

    def _pieces(self, points: Index, cells: int) -> Iterator[Index]:
        step = 1 + cells // len(self._center)
        yield points[:step]
        for at in range(step, len(points), step):
            self._tick()
            yield points[at : at + step]
