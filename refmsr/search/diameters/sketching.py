"""Clusterings of all the points at once, for where a sample would have to hold too many."""

import numpy as np

from refmsr.model.matrix import Index
from refmsr.model.rows import Rows


def around(rows: Rows, middle: int, k: int, outliers: int) -> list[Index]:
    """One cluster, less the points farthest from its middle: those are left out, or are alone."""
    kept = np.argsort(-rows.row(middle), kind="stable")[outliers:]
    return np.split(kept, np.arange(1, min(k, len(kept))))


def cut_to_fit(rows: Rows, k: int, cap: int) -> list[Index] | None:
    """Halve each part that is past the cap, for as long as k allows."""
    waiting, parts = [np.arange(len(rows))], list[Index]()
    while waiting and len(waiting) + len(parts) <= k:
        size, *ends = rows.widest(part := waiting.pop())
        if size <= cap:
            parts.append(part)
        else:
            first, second = rows.block(ends, part)
            waiting += [part[first < second], part[first >= second]]
    return None if waiting else parts
