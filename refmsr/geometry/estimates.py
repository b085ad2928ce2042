"""What floats can tell of a distance that is to be rounded up."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from refmsr.model.matrix import Index, IntMatrix

Floats: TypeAlias = NDArray[np.float64]


def ceilings(estimates: NDArray[np.floating], error: float) -> tuple[IntMatrix, Index]:
    """The estimates rounded up, and the flat positions of those within ``error`` of an integer."""
    off = np.rint(estimates)
    off -= estimates
    return np.ceil(estimates).astype(np.int64), np.flatnonzero(np.abs(off, out=off) <= error)
