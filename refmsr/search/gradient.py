"""A linear program solved roughly, by steps that each cost two products with its matrix.

The simplex method takes a few pivots for each row of a cover by many balls, and each pivot solves
with a basis that is nearly dense. These steps come within a thousandth in a fraction of that time.
They are the primal-dual hybrid gradient method with Pock and Chambolle's step sizes, reflected and
pulled towards their start as in Halpern's iteration.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

Singles: TypeAlias = NDArray[np.float32]

STEPS = 50
"""Then the caller adds and drops columns, and the iteration starts anew from where it is."""

_BALANCE_RANGE = 10
"""The balance stays within this factor of the ratio of the two solutions' sizes."""


class Iterate(NamedTuple):
    amounts: Singles
    weights: Singles
    balance: float = 0.0
    """How far the weights step for each step of the amounts; 0 if that is yet to be found."""


def stepped(
    columns: "csr_array[np.float32]", costs: Singles, needs: Singles, start: Iterate
) -> Iterate:
    """Towards the least ``costs`` · x with x ≥ 0 and x · ``columns`` ≥ ``needs``, and its dual."""
    rows, sizes = columns.T, abs(columns)
    of_columns: Singles = sizes.sum(axis=1)
    of_rows: Singles = np.maximum(sizes.sum(axis=0), 1)

    def ratio(amounts: Singles, weights: Singles) -> float:
        above, below = float(weights**2 @ of_rows), float(amounts**2 @ of_columns)
        return float(np.sqrt(above / below)) if above and below else start.balance or 1.0

    amounts, weights, balance = start
    usual = ratio(amounts, weights)
    balance = min(max(balance or usual, usual / _BALANCE_RANGE), usual * _BALANCE_RANGE)
    primal_step, dual_step = 1 / (of_columns * balance), balance / of_rows
    for step in range(STEPS):
        new_amounts = np.maximum(amounts + primal_step * (columns @ weights - costs), 0)
        amounts = 2 * new_amounts - amounts
        new_weights = np.maximum(weights + dual_step * (needs - rows @ amounts), 0)
        weights = 2 * new_weights - weights
        amounts += (start.amounts - amounts) / (step + 2)
        weights += (start.weights - weights) / (step + 2)
    moved = ratio(new_amounts - start.amounts, new_weights - start.weights)
    return Iterate(new_amounts, new_weights, float(np.sqrt(balance * moved)))
