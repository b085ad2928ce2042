"""Exact numbers, and their text form: ``336``, ``2.987`` or ``7/3``."""

import re
from typing import TypeAlias

from sympy import Rational, multiplicity

from refmsr.model.errors import InputError

Exact: TypeAlias = int | Rational

MAX_DIGITS = 2000
"""The most characters in a written number, and the largest exponent: ``1e999999999`` is short
to write and takes gigabytes to expand."""

NUMBER = re.compile(
    r"[+-]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[0-9]+ */ *[0-9]+)"
)
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_FRACTION = re.compile(r"([+-]?[0-9]+) */ *(0*[1-9][0-9]*)")


def parse_exact(text: str, place: str) -> Rational:
    """Read an integer, a decimal or a fraction exactly; ``place`` names it in an error."""
    text = text.strip()
    if len(text) > MAX_DIGITS:
        raise InputError(f"{place}: a number of more than {MAX_DIGITS} characters")
    if fraction := _FRACTION.fullmatch(text):
        return Rational(int(fraction[1]), int(fraction[2]))
    decimal = _DECIMAL.fullmatch(text)
    if not decimal:
        raise InputError(f"{place}: {text[:40]!r} is not a number")
    sign, whole, places, exponent = decimal.groups("")
    if abs(int(exponent or 0)) > MAX_DIGITS:
        raise InputError(f"{place}: the exponent of {text[:40]!r} is beyond ±{MAX_DIGITS}")
    digits, shift = int(sign + whole + places), int(exponent or 0) - len(places)
    return Rational(digits * 10 ** max(shift, 0), 10 ** max(-shift, 0))


def exact_text(value: Exact) -> str:
    """Write a number without loss: as a decimal where that ends, otherwise as a fraction."""
    value = Rational(value)
    places = max(1, multiplicity(2, value.q), multiplicity(5, value.q))
    scaled, remainder = divmod(abs(value.p) * 10**places, value.q)
    if remainder or places > MAX_DIGITS:
        return f"{value.p}/{value.q}"
    whole, part = divmod(scaled, 10**places)
    decimals = f".{part:0{places}}".rstrip("0") if part else ""
    return f"{'-' if value.p < 0 else ''}{whole}{decimals}"


def ratio_text(value: Exact, places: int = 3) -> str:
    """Write a ratio rounded up, so that the figure shown is still a guarantee."""
    return exact_text(Rational(ceiling(value * 10**places), 10**places))


def ceiling(value: Exact) -> int:
    """The least integer that is not below ``value``."""
    value = Rational(value)
    return -(-value.p // value.q)
