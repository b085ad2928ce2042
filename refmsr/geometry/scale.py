"""Numbers as integer multiples of one unit, and the choice of that unit."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, SupportsInt, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.matrix import IntMatrix, integer_matrix
from refmsr.model.numbers import ceiling, exact_text
from refmsr.model.origin import Value as Value
from refmsr.model.origin import Values as Values

WHOLE_FLOATS = 2**53
"""Every integer below this is a float."""

Decimals: TypeAlias = int | Literal["exact"]

MAX_DECIMALS = 900
"""The most digits on either side of the point, so that every result can be written and read."""

TYPED_DIGITS = 12
"""A float with more significant digits than this was computed, and its last ones are noise."""

_INT64_DIGITS = 14
_MAX_TOTAL_DIGITS = 2 * 10**9


@dataclass(frozen=True)
class Scaled:
    """The numbers ``integers * unit``, of any sign and shape."""

    integers: IntMatrix
    unit: Rational


def checked_decimals(decimals: object) -> Decimals | None:
    if decimals is None:
        return None
    if isinstance(decimals, str) and decimals == "exact":
        return "exact"
    whole = isinstance(decimals, int | np.integer) and not isinstance(decimals, bool)
    if whole and isinstance(decimals, SupportsInt) and abs(int(decimals)) <= MAX_DECIMALS:
        return int(decimals)
    raise InputError(f"decimals must be 'exact' or a whole number within ±{MAX_DECIMALS}")


def step(decimals: int) -> Rational:
    """10 to the power ``-decimals``."""
    return Rational(10) ** -decimals


def length_text(length: Rational) -> str:
    """A length for a message: exact, but with an exponent in place of a run of zeros."""
    text = exact_text(length)
    if "/" not in text and len(text) > 12:
        digits = len(text.replace(".", "").strip("-0"))
        text = min(text, f"{Decimal(text):.{digits - 1}e}", key=len)
    return text if len(text) <= 40 else f"{text[:37]}..."


def ratio_of(value: Value) -> tuple[int, int]:
    """The numerator and the denominator."""
    if isinstance(value, float):
        return Decimal(repr(float(value))).as_integer_ratio()
    return (value, 1) if isinstance(value, int) else (value.p, value.q)


def is_computed(values: Values) -> bool:
    """Whether these are floats from a computation, which need not be kept to the last digit."""
    if values.dtype == object:
        if any(isinstance(v, Rational) or abs(v) > sys.float_info.max for v in values.flat):
            return False
    elif on_decimal_grid(values, TYPED_DIGITS) is not None:
        return False
    else:
        values = (
            values[~_plainly_typed(values)] if _plainly_typed(values.flat[:9]).all() else values
        )
    return any(
        float(f"{value:.{TYPED_DIGITS}g}") != value
        for value in values.flat
        if isinstance(value, float) and not (value.is_integer() and abs(value) < WHOLE_FLOATS)
    )


def _plainly_typed(floats: Values) -> NDArray[np.bool_]:
    """Most of the floats that have at most ``TYPED_DIGITS`` digits, and no others."""
    with np.errstate(all="ignore"):
        places = np.clip(TYPED_DIGITS - 1 - np.floor(np.log10(np.abs(floats))), 0, 22)
        power = np.array([float(10**p) for p in range(23)])[places.astype(int)]
        digits = np.rint(floats * power)
    return np.asarray((digits / power == floats) & (np.abs(digits) <= 10**TYPED_DIGITS))


def exactly(values: Values) -> Scaled:
    """Finite numbers over a common denominator: a power of ten, if they are all decimals."""
    if values.dtype != object and (scaled := on_decimal_grid(values, 15)) is not None:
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
    sample = values.flat[:: values.size // 1000 + 1]
    for places in range(23):  # 10²² is the last power of ten that is a float
        power = float(10**places)
        if largest * power >= 10**digits:
            break
        if all((np.rint(part * power) / power == part).all() for part in (sample, values)):
            return Scaled(np.rint(values * power).astype(np.int64), step(places))
    return None


def magnitude(log10: float) -> int:
    """How many digits stand before the point: 1 for 7, 0 for 0.7, -1 for 0.07."""
    return math.floor(log10 + 1e-9) + 1


def whole_digits(value: Value) -> int:
    """``magnitude`` without a logarithm's error, for a positive number in the range of floats."""
    p, q = ratio_of(value)
    return len(str(p * 10**400 // q)) - 400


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
    fits = max(int(scaled.integers.max(initial=1)), 1) * ratio.p < 2**62 and ratio.q < 2**62
    stretched = scaled.integers.astype(np.int64 if fits else object) * ratio.p
    moved = (stretched % ratio.q).any()
    return Scaled(-(-stretched // ratio.q), step(decimals)), step(decimals) * int(moved)


def floats_rounded_up(values: Values, decimals: int) -> Scaled:
    """Non-negative computed floats rounded up, unless only noise lifts one above a step.

    Noise is what lies beyond the 13th digit of the largest value, and below a thousandth of a
    step. So 0.30000000000000004 becomes 0.3, and 0.1 + 0.2 still reaches it.
    """
    unit, largest = step(decimals), Rational(*ratio_of(values.item(int(values.argmax()))))
    if not largest:
        return Scaled(np.zeros(values.shape, dtype=np.int64), unit)
    digits = whole_digits(largest)
    noise = min(step(13 - digits) / unit, Rational(1, 1000))
    require_room(values.size, digits + decimals)

    def exact(value: Value) -> int:
        p, q = ratio_of(value)
        return -((noise.p * q * unit.p - p * unit.q * noise.q) // (q * unit.p * noise.q))

    if values.dtype == object or abs(decimals) > 250 or ceiling(largest / unit) >= 2**50:
        return Scaled(_mapped(exact, values), unit)
    estimates = values * float(1 / unit) - float(noise)
    integers = np.ceil(estimates).astype(np.int64)
    unsure = np.abs(estimates - np.rint(estimates)) <= (estimates + 1) * 2.0**-50
    integers[unsure] = _mapped(exact, values[unsure])
    return Scaled(integers, unit)


def _mapped(function: Callable[[Value], int], values: Values) -> IntMatrix:
    found = [function(value) for value in values.ravel().tolist()]
    return np.array(found, dtype=object).reshape(values.shape)


def simplified(scaled: Scaled) -> Scaled:
    """Non-negative numbers with no needless zeros after the point, in int64 if they fit."""
    integers, unit = scaled.integers, scaled.unit
    if unit.q > 1:
        shared = int(np.gcd.reduce(integers, axis=None))
        if shared == 0:
            return Scaled(integer_matrix(integers), Rational(1))
        factor = 1
        while shared % (factor * 10) == 0 and unit.q % (factor * 10) == 0:
            factor *= 10
        if factor > 1:
            integers, unit = integers // factor, unit * factor
    return Scaled(integer_matrix(integers), unit)


def rounding_note(rounding: Rational, decimals: Decimals) -> str:
    """The end of a description."""
    if decimals == "exact" or not rounding:
        return ""
    return f", rounded up to {length_text(step(decimals))}"
