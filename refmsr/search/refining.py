"""The weights of HiGHS's basis to the last unit, for prices that have more digits than a float.

The basis is nearly always optimal, and only its weights are too coarse. Solving for their exact
errors in floats, a few times, is far quicker than the exact simplex method.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from refmsr.lp.highs import Marks
from refmsr.search.pool import SCALE, Outliers

_GUARD_BITS = 24
"""Below the last place of a weight, so that rounding down is the only error that is left."""

_BITS_A_PASS = 16
"""Each pass gains at least so many, unless the basis is too ill-conditioned to be of use."""


def refined(
    prices: Sequence[int], meets: Marks, tight: Marks, outliers: Outliers
) -> list[int] | None:
    """In units of 1/SCALE, for basic columns of these prices; None if they are no basis.

    ``meets`` has a line for each of them, and ``tight`` has k's row and then each demand's.
    """
    demands, out = len(tight) - 1, np.flatnonzero(outliers.basic)
    lines = np.zeros((len(prices) + len(out), demands + 2), dtype=np.int64)
    lines[: len(prices), 0], lines[: len(prices), 1:-1] = 1, meets
    lines[len(prices) + np.arange(len(out)), 1 + out] = 1
    lines[len(prices) :, -1] = outliers.shares[out]
    rows = np.append(tight, outliers.tight)
    if not 0 < len(lines) == rows.sum():
        return None
    basis = csr_array(lines[:, rows])
    try:
        factors = splu(csc_array(basis, dtype=np.float64))
    except RuntimeError:  # it is singular
        return None
    wanted = np.array([*prices, *[0] * len(out)], dtype=object) * (SCALE << _GUARD_BITS)
    duals, errors = np.zeros(len(lines), dtype=object), wanted
    for _ in range(1 + int(wanted.max()).bit_length() // _BITS_A_PASS):
        if (size := int(abs(errors).max())) <= len(lines):
            break
        steps = factors.solve(np.asarray(errors / size, dtype=float))
        duals += np.array([int(step * 2**64) * size >> 64 for step in steps], dtype=object)
        errors = wanted - np.add.reduceat(duals[basis.indices] * basis.data, basis.indptr[:-1])
    weights = np.zeros(demands + 2, dtype=object)
    weights[rows] = duals >> _GUARD_BITS
    return [max(0, weight) for weight in weights[1:-1].tolist()]
