"""Points in two forms: integers, which are exact, and floats, whose error is known."""

import math
from typing import Literal

import numpy as np
from sympy import Rational

from refmsr.geometry.estimates import Floats
from refmsr.geometry.repeats import without_repeats
from refmsr.geometry.scale import FLOAT_DIGITS, exactly, on_decimal_grid, ratio_of, step
from refmsr.model.matrix import MATRIX_POINTS, IntMatrix, Points
from refmsr.model.origin import Norm, Values

_SMALL_GRID = 2**52
"""While the sizes of a point's integers add up to less, int64 and floats hold any difference."""

_TAME = 1e100
"""Coordinates within this factor of 1 neither overflow nor vanish when floats scale them."""

_MOST_OFFSET = 1e4
"""Points that lie farther than so many widths from the origin would leave floats too few digits."""

_WIDTH_SAMPLE = 999
"""About so many points give that width."""

_LAST_PLACE = 18
"""A float's shortest decimal ends at most so many places after its first digit, with 2 to spare."""


class Frame:
    """Point i lies at ``exact([i])[0] * unit``. The other fields are those of a ``Space``."""

    def __init__(self, values: Values, norm: Norm) -> None:
        self.values, self.columns = values, values.shape[1]
        self.norm: Norm = "chebyshev" if self.columns == 1 else norm
        self._grid = None
        if _may_wait(values):
            self.unit, self.span, self.floats = _without_integers(values)
        else:
            scaled = exactly(values)
            small = self.columns * int(np.abs(scaled.integers).max()) < _SMALL_GRID
            self._grid = scaled.integers.astype(np.int64 if small else object, order="C")
            shifted = self._grid - self._grid.min(axis=0)
            self.unit, self.span = scaled.unit, max(int(shifted.max()), 1)
            self.floats = (shifted / self.span).astype(float, copy=False)
        self.firsts, self.copies = without_repeats(values if self._grid is None else self._grid)
        order = {"manhattan": 1, "euclidean": 2, "chebyshev": np.inf}[self.norm]
        corner = float(np.linalg.norm(self.floats.max(axis=0), order))
        self.diagonal = corner + self.columns**2 * 1e-14
        """No two points are more spans apart."""
        # Each float is off by 2⁻⁵² at most, and every operation adds 2⁻⁵³, relatively.
        self.error = (2 * self.columns + (self.columns + 8) * self.diagonal / 2) * 2.0**-51
        """Twice the most, in spans, by which a distance that floats compute can be off."""

    def exact(self, points: Points) -> IntMatrix:
        listed = np.asarray(points, dtype=np.intp)
        if self._grid is not None:
            return self._grid.take(listed, axis=0)
        once, each = np.unique(listed, return_inverse=True)
        ratios, common = map(ratio_of, self.values[once].ravel().tolist()), self.unit.q
        integers = np.array([p * common // q for p, q in ratios], dtype=object)
        return integers.reshape(-1, self.columns)[each]

    def estimates(self, first: Floats, second: Floats) -> Floats:
        """The distances between two lists of ``floats``, in spans."""
        from scipy.spatial.distance import cdist

        name: Literal["cityblock", "euclidean", "chebyshev"]
        name = "cityblock" if self.norm == "manhattan" else self.norm
        found: Floats = cdist(first, second, name)
        return found

    def squares(self, differences: IntMatrix) -> IntMatrix:
        """The squared norms, along the last axis."""
        if self.norm == "euclidean":
            found: IntMatrix = np.einsum("...i,...i", differences, differences)
        else:
            sizes = np.abs(differences)
            found = (sizes.max(axis=-1) if self.norm == "chebyshev" else sizes.sum(axis=-1)) ** 2
        return found


def _may_wait(values: Values) -> bool:
    """Whether these are many long floats, which are best spelled out only where it matters."""
    if values.dtype == object or len(values) <= MATRIX_POINTS:
        return False
    size = max(values.max(), -values.min())
    if not 1 / _TAME < size < _TAME:
        return False
    width = np.ptp(values[:: 1 + len(values) // _WIDTH_SAMPLE], axis=0).max()
    return bool(size < _MOST_OFFSET * width) and on_decimal_grid(values, FLOAT_DIGITS) is None


def _without_integers(values: Values) -> tuple[Rational, int, Floats]:
    """A unit that divides every value, a span that is a power of two long, and the floats."""
    low, high = values.min(axis=0), values.max(axis=0)
    bits = math.frexp(np.max([high - low, high, -low]))[1]
    least = np.abs(values).min(where=values != 0, initial=1)
    unit = step(max(_LAST_PLACE - math.floor(math.log10(least)), -bits))
    floats = np.subtract(values, low, order="C")
    floats /= 2.0**bits
    return unit, int(Rational(2) ** bits / unit), floats
