"""From a set of points to a ball that a result can state: decimal coordinates, a rounded radius."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Rational

from refmsr.model.free_ball import farthest
from refmsr.model.numbers import MAX_DIGITS
from refmsr.model.result import Position
from refmsr.model.roots import RootSum
from refmsr.model.rows import Space
from refmsr.oracle.enclosing import float_ball, smallest_ball
from refmsr.oracle.free_optimum import Part

_EXACT_SUPPORT = 50
"""The exact centre of more points takes too long, and floats find it to about 13 digits."""


class Priced(NamedTuple):
    points: Part
    center: Position
    radius: Rational
    """The distance from ``center`` to the farthest of ``points``, rounded up to the step."""


def priced(space: Space, points: Part, step: Rational) -> Priced:
    """The smallest ball, with the shortest coordinates that leave its rounded radius as it is."""
    center, _, support = float_ball(space.floats[points])
    if len(support) <= _EXACT_SUPPORT:
        best, square = smallest_ball(space, points, proposed=points[support])
    else:
        offsets = (center - space.floats[0]).tolist()
        best = tuple(
            (x + Rational(*offset.as_integer_ratio()) * space.span) * space.unit
            for x, offset in zip(space.exact([0])[0].tolist(), offsets, strict=True)
        )
        square = farthest(space, best, points)[1]
    least = RootSum.sqrt(square).above(step)
    for position in _spellings(best, step):
        radius = RootSum.sqrt(farthest(space, position, points)[1]).above(step)
        if radius <= least:
            break
    return Priced(points, position, radius)


def _spellings(center: Position, step: Rational) -> Iterator[Position]:
    if all(10**17 % x.q == 0 for x in center):
        yield center
    for grid in (step / 10**2, step / 10**9):
        yield tuple(
            grid * ((2 * x.p * grid.q + x.q * grid.p) // (2 * x.q * grid.p)) for x in center
        )
    if all(abs(x.p).bit_length() + x.q.bit_length() < 3 * MAX_DIGITS for x in center):
        yield center
