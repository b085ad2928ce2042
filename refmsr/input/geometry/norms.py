"""Euclidean, Manhattan and Chebyshev distances, rounded exactly.

Floats estimate every distance, with a bound on their error. Only where an estimate is too near a
step to tell do integers decide, so the result is that of exact arithmetic on every platform.
"""

import math
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.input.construct.scale import Scaled, default_decimals, require_room
from refmsr.model.matrix import IntMatrix

Norm: TypeAlias = Literal["euclidean", "manhattan", "chebyshev"]


class Cloud:
    """Points with exact coordinates, under one norm."""

    def __init__(self, coordinates: Scaled, norm: Norm) -> None:
        shifted = coordinates.integers - coordinates.integers.min(axis=0)
        position: dict[tuple[int, ...], int] = {}
        self._copies = [position.setdefault(tuple(row), len(position)) for row in shifted.tolist()]
        self._norm: Norm = "chebyshev" if shifted.shape[1] == 1 else norm
        self._unit = coordinates.unit
        self._span = max(int(shifted.max()), 1)
        self._columns = shifted.shape[1]
        fits = self._columns * self._span ** (2 if self._norm == "euclidean" else 1) < 2**62
        self._exact: IntMatrix = np.array(list(position), dtype=np.int64 if fits else object)
        self._floats = np.array([[x / self._span for x in row] for row in position])

    @property
    def rational(self) -> bool:
        """Whether the distances need no square root."""
        return self._norm != "euclidean"

    def exact_distances(self) -> Scaled:
        """The distances themselves, if they are ``rational``."""
        n = len(self._exact)
        require_room(len(self._copies) ** 2, math.log10(self._span))
        found = np.zeros((n, n), dtype=self._exact.dtype)
        for i in range(1, n):
            found[i, :i] = found[:i, i] = self._measure(self._exact[:i] - self._exact[i])
        return Scaled(self._with_copies(found), self._unit)

    def default_decimals(self) -> int:
        shift = math.log10(self._span * self._unit.p) - math.log10(self._unit.q)
        n = len(self._exact)
        if n == 1:
            return 0
        largest, nearest = 0.0, np.full(n, np.inf)
        for i in range(1, n):
            estimates = self._estimates(i)
            largest = max(largest, estimates.max())
            np.minimum(nearest[:i], estimates, out=nearest[:i])
            nearest[i] = estimates.min()
        logs = [
            math.log10(least) if least > 1e-6 else self._log_nearest(i)
            for i, least in enumerate(nearest)
        ]
        return default_decimals(math.log10(largest) + shift, [log + shift for log in logs])

    def rounded(self, squared_step: Rational, nearest: bool = False) -> tuple[IntMatrix, bool]:
        """The distances in steps, rounded up or to the nearest, and whether any was changed."""
        ratio = self._unit**2 / squared_step
        squared_span = ratio * self._span**2
        n, fits = len(self._exact), squared_span * self._columns**2 < 2**120
        digits = (math.log10(squared_span.p) - math.log10(squared_span.q)) / 2
        require_room(len(self._copies) ** 2, digits)
        stretch = math.sqrt(squared_span.p / squared_span.q) if fits else 0.0
        found = np.zeros((n, n), dtype=np.int64 if fits else object)
        changed = False
        for i in range(1, n):
            estimates = self._estimates(i) * stretch
            # Coordinates in [0, 1] are off by 2⁻⁵³ each; every operation adds as much, relatively.
            error = (self._columns * stretch + (self._columns + 8) * estimates + 1) * 2.0**-51
            estimates -= 0.5 * nearest
            unsure = np.flatnonzero((np.abs(estimates - np.rint(estimates)) <= error) | (not fits))
            found[i, :i] = np.ceil(estimates).astype(np.int64)
            changed = changed or len(unsure) < i
            if len(unsure):
                squares = [square * ratio.p for square in self._squares(i, unsure)]
                roots = [_root(square, ratio.q, nearest) for square in squares]
                found[i, unsure] = roots
                changed = changed or [root * root * ratio.q for root in roots] != squares
            found[:i, i] = found[i, :i]
        return self._with_copies(found), changed

    def _measure(self, differences: NDArray[np.generic]) -> IntMatrix:
        """The norm of each row; for the Euclidean norm, its square."""
        sizes = np.abs(differences)
        if self._norm == "euclidean":
            sizes = sizes * sizes
        found: IntMatrix = sizes.max(axis=1) if self._norm == "chebyshev" else sizes.sum(axis=1)
        return found

    def _estimates(self, i: int) -> NDArray[np.float64]:
        """From point i to the points before it, as fractions of the widest column."""
        from scipy.spatial.distance import cdist

        name: Literal["cityblock", "euclidean", "chebyshev"]
        name = "cityblock" if self._norm == "manhattan" else self._norm
        found: NDArray[np.float64] = cdist(self._floats[i : i + 1], self._floats[:i], name)[0]
        return found

    def _squares(self, i: int, others: NDArray[np.intp]) -> list[int]:
        measures: list[int] = self._measure(self._exact[others] - self._exact[i]).tolist()
        return [measure * measure for measure in measures] if self.rational else measures

    def _log_nearest(self, i: int) -> float:
        """Where floats cannot tell: the logarithm of i's least distance, in spans."""
        close = np.flatnonzero(np.abs(self._floats - self._floats[i]).max(axis=1) <= 2e-6)
        return math.log10(min(self._squares(i, close[close != i]))) / 2 - math.log10(self._span)

    def _with_copies(self, distances: IntMatrix) -> IntMatrix:
        if len(distances) == len(self._copies):
            return distances
        return distances[np.ix_(self._copies, self._copies)]


def _root(numerator: int, denominator: int, nearest: bool) -> int:
    """The square root of a fraction, rounded up, or to the nearest with halves going up."""
    if nearest:
        return (math.isqrt(4 * numerator // denominator) + 1) // 2
    return math.isqrt(-(-numerator // denominator) - 1) + 1
