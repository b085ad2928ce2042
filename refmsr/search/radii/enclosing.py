"""The least ball that holds all but a few of some points, with its centre at any point."""

import numpy as np

from refmsr.model.ball import Ball
from refmsr.model.matrix import Index, IntMatrix
from refmsr.model.rows import Tick
from refmsr.search.radii.cells import Cells

_ALL_AT_ONCE = 2**15
"""So few distances are read sooner than a rim is found."""

_RIM, _RIM_IF_FEW = 4, 32
"""The points that join the rim at a time, beside the outliers. With few centres a row is cheap."""

_AT_ONCE = 2**16
"""So many distances at a time stay in the cache."""


def least_ball(cells: Cells, points: Index, outliers: int, near: int, tick: Tick) -> Ball:
    """A *rim* of the points bounds every centre's radius from below, and rules most centres out.

    The centre of least bound is tried in turn, and its farthest points join the rim. The first
    tried is ``near``, and the cells' pivots come before their members. A point may be listed
    more than once, so the rim is of places in the list.
    """
    rows, rim = cells.rows, points[:0]
    if len(points) <= outliers + 1:
        return Ball(int(points[0]), 0)
    if len(points) * len(cells.points) <= _ALL_AT_ONCE:
        radii = _largest(rows.block(points, cells.points), outliers)[0]
        return Ball(int(cells.points[radii.argmin()]), int(radii.min()))
    joining = min(len(points), 2 * outliers + _RIM_IF_FEW if cells.few else outliers + _RIM)

    def tried(center: int) -> tuple[Ball, Index]:
        row = rows.block([center], points)[0]
        farthest = np.argpartition(row, -joining)[-joining:]
        return Ball(center, int(_largest(row[farthest], outliers)[0])), farthest

    best, farthest = tried(near)
    for stage in ["all"] if cells.few else ["pivots", "members"]:
        if stage == "members":
            farthest, rim = rim, rim[:0]
            centers = cells.members[
                _largest(cells.bounds(points[farthest])[0], outliers)[0] < best.radius
            ].ravel()
        else:
            centers = cells.points if cells.few else cells.pivots
        largest = rows.block([], centers)
        while len(centers) and len(new := np.setdiff1d(farthest, rim, assume_unique=True)):
            rim = np.concatenate([rim, new])
            for at in range(0, len(new), step := outliers + _RIM + _AT_ONCE // len(centers)):
                tick()
                block = rows.block(points[new[at : at + step]], centers)
                largest = _largest(np.concatenate([largest, block]), outliers)
                hopeful = largest[0] < best.radius
                centers, largest = centers[hopeful], largest[:, hopeful]
            if len(centers):
                ball, farthest = tried(int(centers[largest[0].argmin()]))
                best = ball if ball.radius < best.radius else best
    return best


def _largest(table: IntMatrix, outliers: int) -> IntMatrix:
    """The ``outliers`` + 1 largest entries of each column, the least of them first."""
    if outliers:
        return np.partition(table, -outliers - 1, axis=0)[-outliers - 1 :]
    return np.asarray(table.max(axis=0, keepdims=True))
