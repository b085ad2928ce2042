"""Exact lengths: rationals or, with free centres, sums of square roots."""

from collections.abc import Iterable
from math import isqrt
from typing import TypeAlias

from sympy import Rational

from refmsr.model.numbers import exact_text
from refmsr.model.roots import RootSum
from refmsr.model.tariff import Tariff

Length: TypeAlias = Rational | RootSum
"""A ``RootSum`` is irrational. Lengths are added, scaled and compared, but never subtracted."""

_DIGITS = 12


def root(square: Rational) -> Length:
    top, bottom = isqrt(square.p), isqrt(square.q)
    if (top * top, bottom * bottom) == (square.p, square.q):
        return Rational(top, bottom)
    return RootSum.sqrt(square)


def total(lengths: Iterable[Length]) -> Length:
    listed = list(lengths)
    rational = sum((x for x in listed if not isinstance(x, RootSum)), Rational(0))
    squares = [square for x in listed if isinstance(x, RootSum) for square in x.squares]
    return RootSum(squares) + rational if squares else rational


def cost_of(sizes: Iterable[Length], tariff: Tariff) -> Length:
    """What clusters of these sizes cost. A size is rational, or one root."""
    return total(
        root(size.squares[0] ** tariff.power) + tariff.opening_cost
        if isinstance(size, RootSum)
        else tariff.price(size)
        for size in sizes
    )


def above(length: Length) -> Rational:
    """The length itself if it is rational, or else rounded up to about 12 digits or 3 places."""
    return length.above(_step(length)) if isinstance(length, RootSum) else length


def below(length: Length) -> Rational:
    return length.below(_step(length)) if isinstance(length, RootSum) else length


def length_text(length: Length) -> str:
    return exact_text(below(length)) + "…" * isinstance(length, RootSum)


def _step(length: RootSum) -> Rational:
    largest = max(length.squares)
    digits = (largest.p.bit_length() - largest.q.bit_length()) * 3 // 20  # 2²⁰ is about 1000²
    return Rational(10) ** min(digits + 1 - _DIGITS, -3)
