"""Exact values out of JSON, or out of the Python objects that stand for it."""

import math
import numbers
import operator
from collections.abc import Iterable, Mapping, Set
from typing import SupportsIndex, TypeVar

import numpy as np
from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.numbers import MAX_DIGITS, exact_text, parse_exact

_Word = TypeVar("_Word", bound=str)


def is_number(value: object) -> bool:
    try:
        number(value, "")
    except InputError:
        return False
    return True


def scalar(value: object) -> object:
    return value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value


def number(value: object, place: str) -> Rational:
    """An integer, a rational or a string exactly; a float as the decimal that it prints as."""
    value = scalar(value)
    if isinstance(value, bool | np.bool_):
        raise InputError(f"{place}: must be a number, not {str(value).lower()}")
    if isinstance(value, Rational):
        return value
    if isinstance(value, numbers.Rational):
        top, bottom = int(value.numerator), int(value.denominator)
        if max(abs(top), bottom).bit_length() > 4 * MAX_DIGITS:
            raise InputError(f"{place}: a number of more than {MAX_DIGITS} digits")
        return Rational(top, bottom)
    if isinstance(value, float | np.floating) and math.isfinite(value) and value == int(value):
        return Rational(int(value))
    if isinstance(value, str | numbers.Number):
        return parse_exact(str(value), place)
    raise InputError(f"{place}: must be a number, not {described(value)}")


def integer(value: object, place: str) -> int:
    """A whole number, however it is written: R and MATLAB print 3 as ``3.0``."""
    if type(value) is int and value.bit_length() < 64:
        return value
    if (exact := number(value, place)).q != 1:
        raise InputError(f"{place}: must be a whole number, not {exact_text(exact)[:40]}")
    return exact.p


def is_list(value: object) -> bool:
    """A graph's view of its nodes is a set, though it is a mapping too."""
    alone = getattr(value, "ndim", None) == 0 or isinstance(value, str | bytes | Mapping)
    return isinstance(value, Set) or (isinstance(value, Iterable) and not alone)


def items(value: object, place: str) -> list[object]:
    if not (is_list(value) and isinstance(value, Iterable)):
        raise InputError(f"{place}: must be a list, not {described(value)}")
    rows = value.to_numpy() if hasattr(value, "to_numpy") else value  # a frame by its rows
    return list(rows.tolist() if isinstance(rows, np.ndarray) and rows.dtype.kind in "iu" else rows)


def integers(value: object, place: str) -> tuple[int, ...]:
    return tuple(integer(item, place) for item in items(value, place))


def one_of(what: str, value: object, choices: tuple[_Word, ...]) -> _Word:
    for choice in choices:
        if isinstance(value, str) and value == choice:
            return choice
    raise InputError(f"{what} must be {' or '.join(choices)}, not {described(value)}")


def fields(value: object, place: str) -> dict[str, object]:
    """An object's entries. One that is null counts as absent."""
    if not isinstance(value, Mapping):
        raise InputError(f"{place}: must be an object, not {described(value)}")
    return {str(key): entry for key, entry in value.items() if entry is not None}


def described(value: object) -> str:
    if value is None:
        return "null"
    if isinstance(value, str):
        return repr(value[:40])
    if isinstance(value, Mapping):
        return "an object"
    return "a list" if is_list(value) else f"a value of type {type(value).__name__}"


def within(what: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise InputError(f"{what} must be an integer, not {value!r}")
    if not least <= (number := operator.index(value)) <= most:
        raise InputError(f"{what} must be from {least:,} to {most:,}, not {number}")
    return number
