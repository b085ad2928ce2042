"""From a set of points to a ball that a result can state: decimal coordinates, a rounded radius."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from sympy import Rational

from refmsr.model.free_ball import rounded_radius
from refmsr.model.numbers import MAX_DIGITS
from refmsr.model.result import Position
from refmsr.model.rows import Index, Space
from refmsr.oracle.enclosing import float_ball, smallest_ball

_EXACT_PRODUCTS = 10_000
"""In a support's Gram matrix. Past that, floats find the centre, to about 13 digits."""

_EXACT_POINTS = 1000


class Priced(NamedTuple):
    points: Index
    center: Position
    radius: Rational
    """The distance from ``center`` to the farthest of ``points``, rounded up to the step."""


def priced(space: Space, points: Index, step: Rational, center: Position | None = None) -> Priced:
    """A ball with the shortest coordinates that keep the rounded radius that ``center`` gives.

    By default that is the centre of the smallest ball, or one that floats cannot tell from it.
    """
    center = center or _center(space, points)
    least = rounded_radius(space, center, points, step)
    for position in _spellings(center, step):
        radius = least if position is center else rounded_radius(space, position, points, step)
        if radius <= least:
            break
    return Priced(points, position, radius)


def _center(space: Space, points: Index) -> Position:
    center, _, support = float_ball(space.floats[points])
    if len(support) ** 2 * len(center) <= _EXACT_PRODUCTS:
        some = np.union1d(points[support], points[:: 1 + len(points) // _EXACT_POINTS])
        return smallest_ball(space, some, proposed=points[support]).center
    offsets = (center - space.floats[0]).tolist()
    return tuple(
        (x + Rational(*offset.as_integer_ratio()) * space.span) * space.unit
        for x, offset in zip(space.exact([0])[0].tolist(), offsets, strict=True)
    )


def _spellings(center: Position, step: Rational) -> Iterator[Position]:
    if all(10**17 % x.q == 0 for x in center):
        yield center
    for grid in (step / 10**2, step / 10**9):
        yield tuple(
            grid * ((2 * x.p * grid.q + x.q * grid.p) // (2 * x.q * grid.p)) for x in center
        )
    if all(abs(x.p).bit_length() + x.q.bit_length() < 3 * MAX_DIGITS for x in center):
        yield center
