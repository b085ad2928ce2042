"""What a cluster costs, and what a clustering may do: the one value that every layer reads."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from sympy import Rational

from refmsr.model.matrix import IntMatrix

MAX_POWER = 64


@dataclass(frozen=True)
class Tariff:
    """A cluster of radius or diameter s costs ``opening_cost`` + s ** ``power``.

    No s may exceed ``cap``, and at most ``outliers`` points may be in no cluster.
    """

    power: int = 1
    opening_cost: Rational = Rational(0)
    cap: Rational | None = None
    outliers: int = 0

    def __post_init__(self) -> None:
        """No bound is sound otherwise. A user's values go through ``checked_tariff`` first."""
        amounts = (self.opening_cost, self.outliers, self.cap or 0)
        if not 1 <= self.power <= MAX_POWER or min(amounts) < 0:
            raise ValueError(f"a tariff has a power from 1 to {MAX_POWER}, and nothing negative")

    def price(self, size: Rational) -> Rational:
        return self.opening_cost + size**self.power

    def total(self, sizes: Iterable[Rational]) -> Rational:
        return sum(map(self.price, sizes), Rational(0))

    def allows(self, size: Rational) -> bool:
        return self.cap is None or bool(size <= self.cap)

    def in_units(self, unit: Rational) -> WholeTariff:
        """For sizes that are multiples of ``unit``. The cap is rounded down to one."""
        opening, one = self.opening_cost, unit**self.power
        first, second = opening.p * one.q, one.p * opening.q
        common = math.gcd(first, second)
        return WholeTariff(
            power=self.power,
            opening_cost=first // common,
            factor=second // common,
            cap=None if self.cap is None else self.cap.p * unit.q // (self.cap.q * unit.p),
            outliers=self.outliers,
            unit=Rational(common, opening.q * one.q),
        )


@dataclass(frozen=True)
class WholeTariff:
    """A tariff in integers: a *length* counts the metric's unit, and a *price* counts ``unit``.

    That is the largest number of which every price is a multiple.
    """

    power: int
    opening_cost: int
    factor: int
    cap: int | None
    outliers: int
    unit: Rational

    def price(self, length: int) -> int:
        priced: int = self.opening_cost + self.factor * int(length) ** self.power
        return priced

    def prices(self, lengths: IntMatrix, room: int = 1) -> IntMatrix:
        """In int64 if ``room`` times each price fits with a bit to spare, else as Python's."""
        fits = room * self.price(max(int(lengths.max(initial=0)), 1)) < 2**62
        exact = lengths.astype(np.int64 if fits else object, copy=False)
        priced: IntMatrix = self.opening_cost + self.factor * exact**self.power
        return priced

    def reaching(self, price: int) -> int:
        """The least length that costs at least ``price``."""
        wanted = max(0, -((self.opening_cost - price) // self.factor))
        if self.power == 1:
            return wanted
        low, high = -1, 1 << -(-wanted.bit_length() // self.power)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if middle**self.power >= wanted else (middle, high)
        return high

    def cutoff(self, bound: int) -> int:
        """The least length that no clustering which costs less than ``bound`` can use."""
        return self.reaching(bound) if self.cap is None else min(self.reaching(bound), self.cap + 1)

    def impossible(self, k: int) -> int | None:
        """More than any k clusters cost. A lower bound this high proves that none fit the cap."""
        return None if self.cap is None else k * self.price(self.cap) + 1

    def excused(self, weights: Iterable[int]) -> int:
        """The most weight that the outliers can take away, given the weights of *points*."""
        return sum(sorted(weights, reverse=True)[: self.outliers])


PLAIN = Tariff()
"""The paper's problem: the sum of the sizes, with every point in a cluster."""
