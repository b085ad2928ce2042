"""First partitions, from the distances alone."""

import numpy as np

from refmsr.model.matrix import Index, IntMatrix
from refmsr.search.linkage import linkage_parts
from refmsr.search.radii.cells import Cells

_LINKED_A_CLUSTER, _LEAST_LINKED, _MOST_LINKED = 4, 20, 400
"""Of many points, a few for each cluster show the wide gaps. Each costs a row of distances."""

_CENTERS, _FOLLOWERS = 600, 20_000
"""About so many pivots and so many points tell the radius of a part closely enough."""


def linked_parts(cells: Cells, k: int) -> list[Index]:
    """By single linkage. Of many points, far-apart ones are linked and the others follow them."""
    rows, tick = cells.rows, cells.tick
    if cells.few:
        table = rows.block(cells.points, cells.points)
        return [cells.points[part] for part in linkage_parts(table, k, "radii", tick)]
    sample = cells.far_apart(min(_LINKED_A_CLUSTER * k + _LEAST_LINKED, _MOST_LINKED))
    parts = linkage_parts(rows.block(sample, sample), k, "radii", tick, _reach(cells, sample))
    part_of = np.empty(len(sample), dtype=np.intp)
    for at, part in enumerate(parts):
        part_of[part] = at
    by_pivot = part_of[rows.block(sample, cells.pivots).argmin(axis=0)]
    label = np.full(len(rows), -1)
    label[cells.members] = by_pivot[:, None]
    lower, upper = cells.bounds(sample)
    may_be_nearest = lower <= upper.min(axis=0)
    mixed = cells.members[(may_be_nearest & (part_of[:, None] != by_pivot)).any(axis=0)].ravel()
    label[mixed] = part_of[cells.nearest_of(sample, mixed)]
    return [np.flatnonzero(label == at) for at in range(len(parts))]


def even_parts(cells: Cells, k: int) -> list[Index]:
    """Around far-apart points, so that on a metric none is over twice as wide as it must be."""
    centers = cells.far_apart(k)
    nearest = cells.nearest_of(centers, cells.points)
    return [cells.points[nearest == at] for at in range(len(centers))]


def _reach(cells: Cells, sample: list[int]) -> IntMatrix:
    """From each of some centres, about how far the followers of each sampled point reach."""
    rows = cells.rows
    centers = np.r_[sample, cells.pivots[:: 1 + len(cells.pivots) // _CENTERS]]
    reach = rows.block(sample, centers)
    if not rows.whole_rows:
        points = cells.outlying[:: 1 + len(cells.outlying) // _FOLLOWERS]
        followed = cells.nearest_of(sample, points)
        for at, line in enumerate(reach):
            cells.tick()
            farthest = rows.block(points[followed == at], centers).max(axis=0, initial=0)
            np.maximum(line, farthest, out=line)
    return reach
