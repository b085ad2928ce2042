"""Which points can be an end of the widest pair, from a few rows and the triangle inequality.

A pair that is more than L apart is that far apart by way of any pivot too. So each pivot's row
rules out the points that have no partner far enough. All of it is exact.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from refmsr.model.matrix import Index, IntMatrix

_PATIENCE = 6
"""So many pivots in a row, two of each kind, may rule out little before we give up."""

_LITTLE = 0.05
"""The share of the points that counts as little."""


class Ends:
    """``best`` is a length and its two points. Both ends of any wider pair are ``alive``."""

    def __init__(self, n: int, slack: int) -> None:
        self.best, self.alive = (0, 0, 0), np.arange(n)
        self._slack = slack
        self._last_row: IntMatrix | None = None

    def narrow(self, pivot: int, row: IntMatrix) -> None:
        """One pivot alone leaves every point of a cycle a partner, so two are tested at once."""
        if row.max() > self.best[0]:
            self.best = (int(row.max()), pivot, int(row.argmax()))
        last_row = row if self._last_row is None else self._last_row
        alive, length = self.alive[self.alive != pivot], self.best[0] - self._slack
        self.alive = alive[_has_partner(row[alive], last_row[alive], length)]
        self._last_row = row


def pruned(
    row_of: Callable[[int], IntMatrix], n: int, slack: int, enough: int, may_give_up: bool
) -> Ends:
    """Narrow n points down to ``enough``. They obey the triangle inequality up to ``slack``."""
    ends, sizes = Ends(n, slack), [n]
    pivots = _pivots(row_of, ends)
    while len(ends.alive) > enough and not (may_give_up and _has_stalled(sizes)):
        ends.narrow(*next(pivots))
        sizes.append(len(ends.alive))
    return ends


def _pivots(row_of: Callable[[int], IntMatrix], ends: Ends) -> Iterator[tuple[int, IntMatrix]]:
    """With their rows: two outlying points, to find a wide pair, then a central one, to prune."""
    row = reach = np.zeros(len(ends.alive), dtype=np.int64)
    while True:
        for _ in range(2):
            outlying = int(ends.alive[row[ends.alive].argmax()])
            yield outlying, (row := row_of(outlying))
            reach = np.maximum(reach, row)
        central = int(reach.argmin())
        yield central, (row := row_of(central))


def _has_stalled(sizes: list[int]) -> bool:
    return len(sizes) > _PATIENCE and sizes[-1] > (1 - _LITTLE) * sizes[-1 - _PATIENCE]


def _has_partner(first: IntMatrix, second: IntMatrix, length: int) -> NDArray[np.bool_]:
    """For each i, whether some j has both first[i] + first[j] and second[i] + second[j] longer."""
    order: Index = np.argsort(first)
    rising = first[order]
    most_from = np.r_[np.maximum.accumulate(second[order][::-1])[::-1], 0]
    start = np.searchsorted(rising, length - rising, side="right")
    found = np.empty(len(first), dtype=bool)
    found[order] = (start < len(first)) & (second[order] + most_from[start] > length)
    return found
