"""Sums of square roots of rationals, compared exactly. A sum of free radii is one."""

from __future__ import annotations

from collections.abc import Iterable
from functools import total_ordering
from math import isqrt

from sympy import Rational

from refmsr.model.numbers import Exact

_FIRST_BITS = 64
"""So many places part nearly all unequal sums, before the dearer test for a tie."""


@total_ordering
class RootSum:
    """√q₁ + √q₂ + … for rationals that are not negative."""

    def __init__(self, squares: Iterable[Exact] = ()) -> None:
        self.squares = tuple(Rational(square) for square in squares if square)

    @staticmethod
    def sqrt(square: Exact) -> RootSum:
        return RootSum([square])

    @staticmethod
    def of(value: Exact) -> RootSum:
        return RootSum([1]) * value

    def __add__(self, other: RootSum | Exact) -> RootSum:
        added = other if isinstance(other, RootSum) else RootSum.of(other)
        return RootSum(self.squares + added.squares)

    def __mul__(self, factor: Exact) -> RootSum:
        if factor < 0:
            raise ValueError("a sum of roots is never negative")
        return RootSum(square * factor * factor for square in self.squares)

    __radd__ = __add__
    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RootSum | Rational | int) and self._sign(other) == 0

    def __lt__(self, other: RootSum | Exact) -> bool:
        return self._sign(other) < 0

    def __bool__(self) -> bool:
        return bool(self.squares)

    def __repr__(self) -> str:
        return " + ".join(f"√({square})" for square in self.squares) or "0"

    def steps(self, step: Rational) -> int:
        """How many whole steps fit into the sum."""
        terms = len(self.squares) or 1
        steps = self._floors(terms * step.q, step.p) // terms  # too low by at most one
        return steps + bool(terms > 1 and self >= (steps + 1) * step)

    def below(self, step: Rational) -> Rational:
        """The largest multiple of ``step`` that is not above the sum."""
        return self.steps(step) * step

    def above(self, step: Rational) -> Rational:
        """The least multiple of ``step`` that is not below the sum."""
        floor = self.below(step)
        return floor if self == floor else floor + step

    def _floors(self, times: int, over: int = 1) -> int:
        """The sum of the roots ``times / over``, each rounded down, so losing less than 1."""
        return sum(isqrt(q.p * times**2 // (q.q * over**2)) for q in self.squares)

    def _sign(self, other: RootSum | Exact) -> int:
        """Of self − other. Enclosures of unequal sums part in the end, so a tie is tested once."""
        if not isinstance(other, RootSum):
            return 1 if other < 0 else self._sign(RootSum.of(other))
        bits = _FIRST_BITS
        while True:
            ours, theirs = self._floors(2**bits), other._floors(2**bits)
            if ours > theirs + len(other.squares):
                return 1
            if theirs > ours + len(self.squares):
                return -1
            if bits == _FIRST_BITS and _cancel(self.squares, other.squares):
                return 0
            bits *= 2


def _cancel(added: Iterable[Rational], taken: Iterable[Rational]) -> bool:
    """Roots of integers, no two of which multiply to a square, are linearly independent."""
    coefficients: dict[int, Rational] = {}
    for sign, squares in ((1, added), (-1, taken)):
        for square in squares:
            whole = square.p * square.q
            like = next((m for m in coefficients if isqrt(m * whole) ** 2 == m * whole), whole)
            share = Rational(sign * isqrt(like * whole), like * square.q)
            coefficients[like] = coefficients.get(like, 0) + share
    return not any(coefficients.values())
