"""How many of a user's digits count, and how the precision is stated."""

import sys
from collections.abc import Callable
from decimal import Decimal
from typing import SupportsInt

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.geometry.scale import (
    MAX_DECIMALS,
    WHOLE_FLOATS,
    Decimals,
    Scaled,
    on_decimal_grid,
    ratio_of,
    require_room,
    step,
)
from refmsr.model.errors import InputError
from refmsr.model.matrix import IntMatrix
from refmsr.model.numbers import ceiling, exact_text
from refmsr.model.origin import Value, Values

TYPED_DIGITS = 12
"""A float with more significant digits than this was computed, and its last ones are noise."""


def checked_decimals(decimals: object) -> Decimals | None:
    if decimals is None:
        return None
    if isinstance(decimals, str) and decimals == "exact":
        return "exact"
    whole = isinstance(decimals, int | np.integer) and not isinstance(decimals, bool)
    if whole and isinstance(decimals, SupportsInt) and abs(int(decimals)) <= MAX_DECIMALS:
        return int(decimals)
    raise InputError(f"decimals must be 'exact' or a whole number within ±{MAX_DECIMALS}")


def length_text(length: Rational) -> str:
    """A length for a message: exact, but with an exponent in place of a run of zeros."""
    text = exact_text(length)
    if "/" not in text and len(text) > 12:
        digits = len(text.replace(".", "").strip("-0"))
        text = min(text, f"{Decimal(text):.{digits - 1}e}", key=len)
    return text if len(text) <= 40 else f"{text[:37]}..."


def rounding_note(rounding: Rational, decimals: Decimals) -> str:
    """The end of a description."""
    if decimals == "exact" or not rounding:
        return ""
    return f", rounded up to {length_text(step(decimals))}"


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


def whole_digits(value: Value) -> int:
    """``magnitude`` without a logarithm's error, for a positive number in the range of floats."""
    p, q = ratio_of(value)
    return len(str(p * 10**400 // q)) - 400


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
