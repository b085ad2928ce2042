"""The prices that local search goes by. It may pass the cap, but pays for each unit beyond it."""

import numpy as np

from refmsr.lp.highs import Floats
from refmsr.model.matrix import IntMatrix
from refmsr.model.tariff import WholeTariff

EMPTY = -1
"""The size of a cluster with no point, which costs nothing."""

_MOST_OPENING = 1e3
_STEEP = 1e12
"""In floats, an opening cost above the first drowns the sizes, and the second drowns both."""


class Charges:
    def __init__(self, tariff: WholeTariff, k: int, longest: int) -> None:
        self.tariff, self._fine = tariff, tariff.impossible(k) or 0
        self._longest = max(longest, 1)
        self._cap = longest if tariff.cap is None else tariff.cap
        dearest = tariff.factor * self._longest**tariff.power
        self._opening = min(tariff.opening_cost, int(_MOST_OPENING) * dearest) / dearest
        self.favour_halves = tariff.power > 1 or self._cap < longest
        """Otherwise cutting a cloud in two seldom pays."""

    def exact(self, size: int) -> int:
        """The price. Past the cap it is more than any clustering that fits can cost."""
        if size == EMPTY:
            return 0
        price = self.tariff.price(size)
        return price if size <= self._cap else price + self._fine * (int(size) - self._cap)

    def rough(self, sizes: IntMatrix) -> Floats:
        """In floats, where the longest distance costs 1 beyond its opening."""
        charges = np.asarray(np.maximum(sizes, 0) / self._longest, dtype=np.float64)
        if self.tariff.power > 1:
            charges **= self.tariff.power
        if self._opening:
            charges += self._opening * (sizes != EMPTY)
        if self._cap < self._longest:
            beyond = np.maximum(sizes - self._cap, 0) / self._longest
            charges += _STEEP * np.asarray(beyond, dtype=np.float64)
        return charges
