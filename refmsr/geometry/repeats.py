"""Points that are given more than once."""

import numpy as np

from refmsr.model.matrix import Index, IntMatrix
from refmsr.model.origin import Values
from refmsr.model.rows import RepeatedRows, Rows

_MIXER = 0x9E3779B97F4A7C15
"""2⁶⁴ over the golden ratio. Sorting one key for each row is far quicker than sorting the rows."""


def without_repeats(table: IntMatrix | Values) -> tuple[Index, Index]:
    """The first of each set of equal rows, in order, and for every row the place of its first."""
    first = None if table.dtype == object else _first_with_same_key(table)
    if first is None:
        seen: dict[tuple[object, ...], int] = {}
        first = np.array([seen.setdefault(tuple(row), i) for i, row in enumerate(table.tolist())])
    is_first = first == np.arange(len(table))
    return np.flatnonzero(is_first), (is_first.cumsum() - 1)[first]


def with_repeats(once: Rows, copies: Index) -> Rows:
    return once if len(once) == len(copies) else RepeatedRows(once, copies)


def _first_with_same_key(table: IntMatrix | Values) -> Index | None:
    """For each row the first that equals it, or None if two different rows share a key."""
    key = np.zeros(len(table), dtype=np.uint64)
    for column in table.T:
        key ^= (column + 0).view(np.uint64)  # adding 0 turns −0.0 into 0.0
        for shift in (32, 29):
            key = (key ^ (key >> shift)) * _MIXER
    if np.diff(np.sort(key)).all():
        return np.arange(len(table))
    _, at, inverse = np.unique(key, return_index=True, return_inverse=True)
    return at[inverse] if (table[at[inverse]] == table).all() else None
