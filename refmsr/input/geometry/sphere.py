"""Great-circle distances, rounded up in the same way on every platform.

Sines differ in their last bits from one C library to the next, so floats settle only the distances
that are far from a step. mpmath, which computes with integers, settles the others.
"""

import math
from collections.abc import Sequence

import numpy as np
from mpmath import MPContext
from sympy import Rational

from refmsr.input.construct.scale import require_room
from refmsr.model.matrix import IntMatrix

Position = tuple[Rational, Rational]
"""A latitude and a longitude, in degrees."""

EARTH_RADIUS_KM = 6371

_ANGLE_ERROR = 2.0**-44
"""Radians. Some 20 times what the float formula loses if each sine is good to the last bit."""


def arcs_rounded_up(
    positions: Sequence[Position], radius: Rational, pi: Rational | None = None
) -> IntMatrix:
    """The distances on a sphere, rounded up to integers. ``pi`` replaces π in degrees × π/180."""
    index: dict[Position, int] = {}
    copies = [index.setdefault(p if pi else _canonical(p), len(index)) for p in positions]
    places, n = list(index), len(index)
    require_room(len(copies) ** 2, math.log10(radius.p) - math.log10(radius.q))
    to_radians = float(pi or math.pi) / 180
    latitude, longitude = (np.array([p[c].p / p[c].q for p in places]) * to_radians for c in (0, 1))
    vectors = np.column_stack(
        [
            np.cos(latitude) * np.cos(longitude),
            np.cos(latitude) * np.sin(longitude),
            np.sin(latitude),
        ]
    )
    fits = radius < 2**60
    stretch = radius.p / radius.q if fits else 0.0
    found = np.zeros((n, n), dtype=np.int64 if fits else object)
    context = MPContext()
    for i in range(1, n):
        chords, others = (np.linalg.norm(vectors[:i] + s * vectors[i], axis=1) for s in (-1, 1))
        estimates = 2 * np.arctan2(chords, others) * stretch
        found[i, :i] = np.ceil(estimates).astype(np.int64)
        for j in np.flatnonzero(np.abs(estimates - np.rint(estimates)) <= stretch * _ANGLE_ERROR):
            found[i, j] = _arc(context, places[i], places[j], radius, pi)
        found[:i, i] = found[i, :i]
    return found if n == len(copies) else found[np.ix_(copies, copies)]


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
    for spare in (30, 120, 480, 1920):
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
