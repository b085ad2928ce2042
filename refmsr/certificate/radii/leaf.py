"""A leaf's bound from its table of radii, in integers. The table has a line for each centre."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from refmsr.certificate.radii.nodes import Leaf
from refmsr.model.matrix import Index, IntMatrix
from refmsr.model.tariff import WholeTariff

_KEY_LIMIT = 2**63
"""A radius and its place are sorted as one integer if they stay below this together."""

_SUM_LIMIT = 2**62
"""Sums of weights and prices are int64 if they stay below this, and Python's integers otherwise."""

Steps: TypeAlias = tuple[IntMatrix, IntMatrix]
"""Rising radii from 0, and a vector's excess from each of them on."""


@dataclass(frozen=True)
class Weighing:
    """A leaf with the terms under which it is read. Its results are prices times ``leaf.scale``."""

    leaf: Leaf
    k: int
    tariff: WholeTariff
    totals: Sequence[int]
    """Each vector's Y."""
    cutoff: int
    """No radius in a table is larger, and one that is as large makes no ball."""

    def guesses(
        self, table: IntMatrix, steps: Sequence[Steps] | None = None
    ) -> tuple[IntMatrix, IntMatrix]:
        """Each centre's radii in order, and what a solution costs at least if that ball is largest.

        ``table`` has every centre, unless the ``steps`` of all are given.
        """
        radii, order = self._sorted(table)
        bounds = prices = self._prices(radii, self.k)
        for at, (starts, excess) in enumerate(steps or self.steps(table)):
            excess = excess.astype(prices.dtype)[np.searchsorted(starts, radii, side="right") - 1]
            surplus = self._held(at, order, self.k) - prices
            bounds = np.maximum(bounds, self.totals[at] - surplus - (self.k - 1) * excess)
        return radii, bounds

    def steps(self, table: IntMatrix, known: Sequence[Steps] | None = None) -> list[Steps]:
        """The ``known`` steps of each vector, raised by the balls of these centres."""
        radii, order = self._sorted(table)
        prices, found, zero = self._prices(radii, 1), [], np.zeros(1, dtype=np.int64)
        for at, before in enumerate(known or [(zero, zero)] * len(self.totals)):
            surplus = self._held(at, order, 1) - prices
            paid = surplus > 0
            starts, excess = np.r_[before[0], radii[paid]], np.r_[before[1], surplus[paid]]
            rising = np.argsort(starts, kind="stable")
            excess = np.maximum.accumulate(excess[rising])
            rises = np.r_[True, excess[1:] > excess[:-1]]
            found.append((starts[rising][rises], excess[rises]))
        return found

    def least_by_steps(self, table: IntMatrix, steps: Sequence[Steps], known: int) -> int:
        """The least bound of a ball of these centres, or ``known`` if that is less."""
        radii, bounds = self.guesses(table, steps)
        return _least(bounds[radii < self.cutoff], known)

    def least_by_one(self, table: IntMatrix, known: int) -> int:
        """The same with one vector, where the ball that sets a guess's excess has no greater bound.

        So each ball may count its own surplus as the excess, and one look at it is enough.
        """
        (radii, order), (total,) = self._sorted(table), self.totals
        balls = radii < self.cutoff
        if self._kind(1) is object:
            balls = self._doubtful(radii, order, known)
            lines = balls.any(axis=1)
            radii, order, balls = radii[lines], order[lines], balls[lines]
        prices = self._prices(radii[balls], 1)
        surplus = self._held(0, order, 1)[balls] - prices
        excess = np.clip(surplus, 0, total // max(self.k - 1, 1) + 1)  # more leaves no rest either
        excess *= self.k - 1
        return _least(np.maximum(total - surplus - excess, prices), known)

    def _doubtful(self, radii: IntMatrix, order: Index, known: int) -> NDArray[np.bool_]:
        """The balls that floats cannot show to have a greater bound than another, or ``known``.

        Every figure is a share of ``whole``, so that each operation errs by at most 2⁻⁵³ of it. A
        surplus takes one for each weight and about three for each power, and counts k times.
        """
        (whole, weights), scale, tariff = self._shares, self.leaf.scale, self.tariff
        prices = np.asarray(radii / self.cutoff, dtype=np.float64) ** tariff.power
        prices *= scale * tariff.factor * self.cutoff**tariff.power / whole
        prices += scale * tariff.opening_cost / whole
        surplus = weights.take(order).cumsum(axis=1) - prices
        bounds = self.totals[0] / whole - surplus - (self.k - 1) * np.maximum(surplus, 0)
        bounds = np.where(radii < self.cutoff, np.maximum(bounds, prices), np.inf)
        error = (self.k + 1) * (2 * len(weights) + 4 * tariff.power + 16) * 2.0**-52
        return np.asarray(bounds <= min(bounds.min(), min(known, whole) / whole) + 2 * error)

    def _sorted(self, table: IntMatrix) -> tuple[IntMatrix, Index]:
        """Each centre's radii in order, and the places that they came from."""
        bits = table.shape[1].bit_length()
        if (self.cutoff + 1) << bits > _KEY_LIMIT:
            order = np.argsort(table, axis=1)
            return np.take_along_axis(table, order, axis=1), order
        keys = np.left_shift(table.astype(np.int64, copy=False), bits, order="C")
        keys |= np.arange(table.shape[1])
        keys.sort(axis=1)  # several times as quick as argsort
        return keys >> bits, keys & (2**bits - 1)

    def _held(self, vector: int, order: Index, k: int) -> IntMatrix:
        """Where a centre's radii tie, the last has the ball's weight and the others no more."""
        held: IntMatrix = self._vectors[vector].astype(self._kind(k), copy=False).take(order)
        return np.cumsum(held, axis=1, out=held)

    def _prices(self, radii: IntMatrix, k: int) -> IntMatrix:
        tariff, scale = self.tariff, self.leaf.scale
        prices: IntMatrix = radii.astype(self._kind(k)) ** tariff.power
        prices *= scale * tariff.factor
        prices += scale * tariff.opening_cost
        return prices

    def _kind(self, k: int) -> type:
        """The integers that hold a price together with k + 2 sums of weights."""
        return np.int64 if (k + 2) * self._heaviest + self._dearest < _SUM_LIMIT else object

    @cached_property
    def _heaviest(self) -> int:
        return max(map(sum, self.leaf.weights), default=0)

    @cached_property
    def _dearest(self) -> int:
        return self.leaf.scale * self.tariff.price(self.cutoff)

    @cached_property
    def _vectors(self) -> IntMatrix:
        return np.array(self.leaf.weights, dtype=self._kind(1))

    @cached_property
    def _shares(self) -> tuple[int, NDArray[np.float64]]:
        """A number that no weight or price exceeds, and the first vector as shares of it."""
        whole = self._heaviest + self._dearest
        return whole, np.array([y / whole for y in self.leaf.weights[0]])


def _least(bounds: IntMatrix, known: int) -> int:
    return min(known, int(bounds.min())) if bounds.size else known
