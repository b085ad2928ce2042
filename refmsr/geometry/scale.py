"""Numbers as integer multiples of one unit, and the choice of that unit."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.matrix import IntMatrix, integer_matrix
from refmsr.model.origin import Value as Value
from refmsr.model.origin import Values as Values

WHOLE_FLOATS = 2**53
"""Every integer below this is a float."""

WORD_LIMIT = 2**62
"""int64 holds every integer below this, and the sum or difference of two."""

FLOAT_DIGITS = 15
"""A decimal with at most so many digits is the shortest that gives its float."""

Decimals: TypeAlias = int | Literal["exact"]

MAX_DECIMALS = 900
"""The most digits on either side of the point, so that every result can be written and read."""

_INT64_DIGITS = 14
"""A distance with so many digits is below ``INT64_LIMIT``."""

_MAX_TOTAL_DIGITS = 2 * 10**9
"""About a gigabyte of Python's integers."""

_LAST_FLOAT_POWER = 22
"""10²² is the last power of ten that is a float."""

_GLANCE = 1000
"""A test that all numbers must pass tries so many first, which is where it mostly fails."""


@dataclass(frozen=True)
class Scaled:
    """The numbers ``integers * unit``, of any sign and shape."""

    integers: IntMatrix
    unit: Rational


def step(decimals: int) -> Rational:
    """10 to the power ``-decimals``."""
    return Rational(10) ** -decimals


def ratio_of(value: Value) -> tuple[int, int]:
    """The numerator and the denominator."""
    if isinstance(value, float):
        return Decimal(repr(float(value))).as_integer_ratio()
    return (value, 1) if isinstance(value, int) else (value.p, value.q)


def exactly(values: Values) -> Scaled:
    """Finite numbers over a common denominator: a power of ten, if they are all decimals."""
    if values.dtype != object and (scaled := on_decimal_grid(values, FLOAT_DIGITS)) is not None:
        return scaled
    ratios = [ratio_of(value) for value in values.ravel().tolist()]
    common, limit = 1, 10**MAX_DECIMALS
    for denominator in {denominator for _, denominator in ratios}:
        common = math.lcm(common, denominator)
        if common > limit:
            raise InputError(f"the numbers' common denominator has over {MAX_DECIMALS} digits")
    if limit % common == 0:
        common = next(10**p for p in range(MAX_DECIMALS + 1) if 10**p % common == 0)
    largest = max((abs(p) // q for p, q in ratios), default=0)
    if largest >= limit:
        raise InputError(f"a number has more than {MAX_DECIMALS} digits")
    require_room(len(ratios), math.log10((largest + 1) * common))
    integers = np.array([p * (common // q) for p, q in ratios], dtype=object)
    return Scaled(integers.reshape(values.shape), Rational(1, common))


def approximate(scaled: Scaled) -> NDArray[np.float64] | None:
    """The nearest floats, unless a number is beyond their range."""
    try:
        return np.array(scaled.integers.astype(object) * scaled.unit.p / scaled.unit.q, float)
    except OverflowError:
        return None


def nearest_floats(values: Values) -> NDArray[np.float64] | None:
    return approximate(exactly(values)) if values.dtype == object else values


def require_room(count: int, digits: float) -> None:
    if count * digits > _MAX_TOTAL_DIGITS:
        raise InputError(f"{count} numbers of {digits:.0f} digits each need too much memory")


def on_decimal_grid(values: Values, digits: int) -> Scaled | None:
    """Floats as integers below ``10**digits`` (15 at most) over a power of ten, if they are."""
    largest = float(max(values.max(initial=0), -values.min(initial=0)))
    sample = values.flat[:: values.size // _GLANCE + 1]
    for places in range(_LAST_FLOAT_POWER + 1):
        power = float(10**places)
        if largest * power >= 10**digits:
            break
        if all((np.rint(part * power) / power == part).all() for part in (sample, values)):
            return Scaled(np.rint(values * power).astype(np.int64), step(places))
    return None


def magnitude(log10: float) -> int:
    """How many digits stand before the point: 1 for 7, 0 for 0.7, -1 for 0.07."""
    return math.floor(log10 + 1e-9) + 1


def default_decimals(largest: float, nearest: list[float]) -> int:
    """The places that give the largest distance 9 significant digits and the smallest 6.

    The arguments are logarithms to base 10: of the largest distance, and of each point's least
    positive one. A few near-duplicates do not push the matrix beyond 64-bit integers; a typical
    nearest neighbour does.
    """
    if not nearest:
        return 0
    room = _INT64_DIGITS - magnitude(largest)
    wanted = max(9 - magnitude(largest), 6 - magnitude(min(nearest)), 0)
    typical = magnitude(sorted(nearest)[(len(nearest) - 1) // 2])
    return min(wanted, room if room + typical >= 4 else 6 - typical, MAX_DECIMALS)


def rounded_up(scaled: Scaled, decimals: Decimals) -> tuple[Scaled, Rational]:
    """Non-negative numbers rounded up, and the most by which that moved one."""
    if decimals == "exact" or (ratio := scaled.unit / step(decimals)).q == 1:
        return scaled, Rational(0)
    fits = max(int(scaled.integers.max(initial=1)) * ratio.p, ratio.q) < WORD_LIMIT
    stretched = scaled.integers.astype(np.int64 if fits else object) * ratio.p
    moved = (stretched % ratio.q).any()
    return Scaled(-(-stretched // ratio.q), step(decimals)), step(decimals) * int(moved)


def simplified(scaled: Scaled) -> Scaled:
    """Non-negative numbers with no needless zeros after the point, in int64 if they fit."""
    integers, unit = scaled.integers, scaled.unit
    if unit.q > 1 and not (integers.flat[:_GLANCE] % 10).any():
        shared = int(np.gcd.reduce(integers, axis=None))
        if shared == 0:
            return Scaled(integer_matrix(integers), Rational(1))
        factor = 1
        while shared % (factor * 10) == 0 and unit.q % (factor * 10) == 0:
            factor *= 10
        if factor > 1:
            integers, unit = integers // factor, unit * factor
    return Scaled(integer_matrix(integers), unit)
