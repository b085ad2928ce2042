"""Points of Euclidean space, held exactly."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.matrix import IntMatrix
from refmsr.model.rows import Points, Rows


class Space(ABC):
    """Point i lies at ``exact([i])[0] * unit``."""

    unit: Rational
    span: int
    """At least 1, and at least the difference of any two integers in one column of ``exact``."""
    floats: NDArray[np.float64]
    """(``exact`` − one fixed origin) / ``span``: within [0, 1], and each off by at most 2⁻⁵¹."""

    def __len__(self) -> int:
        return len(self.floats)

    @abstractmethod
    def exact(self, points: Points) -> IntMatrix:
        """The integer coordinates of these points, a row each."""

    @abstractmethod
    def rows(self, step: Rational) -> Rows:
        """The Euclidean distances in multiples of ``step``, rounded up."""
