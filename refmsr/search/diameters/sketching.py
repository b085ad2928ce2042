"""Clusterings of all the points at once, for where a sample would have to hold too many."""

import numpy as np

from refmsr.model.matrix import Index
from refmsr.model.rows import Rows
from refmsr.search.diameters.spreading import grouped


def around(rows: Rows, centers: Index, k: int, outliers: int) -> list[Index]:
    """Each point joins the nearest centre, but the farthest are left out or are alone."""
    labels, nearest = np.zeros(len(rows), dtype=np.intp), rows.row(centers[0])
    for label, center in enumerate(centers[1:].tolist(), start=1):
        row = rows.row(center)
        labels[row < nearest], nearest = label, np.minimum(nearest, row)
    farthest = np.argsort(-nearest, kind="stable")
    alone = farthest[outliers : outliers + k - len(centers)]
    labels[alone], labels[farthest[:outliers]] = len(centers) + np.arange(len(alone)), k
    return [part for part in grouped(labels)[:k] if len(part)]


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
