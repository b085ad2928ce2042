"""Which points lie at given coordinates. Floats choose them, and the answer is held to those."""

import numpy as np
from numpy.typing import NDArray

from refmsr.model.matrix import Index
from refmsr.model.metric import Metric

Floats = NDArray[np.float64]

_PRINTED = 1e-5
"""Of the largest coordinate: what six digits or single precision may lose."""
_SMALL = 1e-3
"""Of an axis's width. More than that is another place, however few digits were printed."""


def room_on(given: Floats) -> Floats:
    """For each axis, how far a copy of a coordinate may be from it."""
    printed, width = _PRINTED * np.abs(given).max(axis=0), np.ptp(given, axis=0)
    room = np.where(width > 0, np.minimum(printed, _SMALL * width), printed)
    return np.where(room > 0, room, room.max() or _PRINTED)


def points_at(metric: Metric, rows: Floats, alone: bool = False) -> Index | None:
    """The point at each row; rows at one place take its copies in turn. None if one is missing.

    With ``alone``, a row that is not exact may have only one place within reach.
    """
    given = metric.coordinates
    if given is None or rows.shape[1:] != given.shape[1:] or not np.isfinite(given).all():
        return None
    if np.array_equal(rows, given):
        return np.arange(len(given))
    if (found := _reordered(metric, given, rows)) is None:
        found = _nearest(metric, given, rows, alone)
    if found is None and metric.geographic:  # longitude first, as on a map
        return _nearest(metric, given, rows[:, ::-1], alone)
    return found


def _reordered(metric: Metric, given: Floats, rows: Floats) -> Index | None:
    """What ``_nearest`` finds, but sooner, if the rows are exactly the input's in another order."""
    if rows.shape != given.shape:
        return None
    ours, theirs = np.lexsort(given.T), np.lexsort(rows.T)
    if not np.array_equal(in_order := given[ours], rows[theirs]):
        return None
    places = 1 + (in_order[1:] != in_order[:-1]).any(axis=1).sum()
    return ours[np.argsort(theirs)] if places == len(metric.rows.distinct().rows) else None


def _nearest(metric: Metric, given: Floats, rows: Floats, alone: bool) -> Index | None:
    from scipy.spatial import KDTree

    room = room_on(given)
    if not (np.abs(rows) - room <= np.abs(given).max(axis=0)).all():
        return None
    places, place_of = np.unique(given / room, axis=0, return_inverse=True)
    two = KDTree(places).query(rows / room, k=2, p=np.inf, distance_upper_bound=1)
    gaps, nearest = np.asarray(two[0]), np.asarray(two[1])
    if np.isinf(gaps[:, 0]).any() or (alone and (gaps[gaps[:, 0] > 0, 1] <= 1).any()):
        return None
    place_of, wanted = place_of.ravel(), nearest[:, 0]
    copies, counts = np.argsort(place_of, kind="stable"), np.bincount(place_of)
    starts = np.cumsum(counts) - counts
    if len(places) < len(given):  # floats may not tell apart points that differ
        site = metric.rows.distinct()[2]
        if np.isin(wanted, place_of[site != site[copies[starts]][place_of]]).any():
            return None
    found: Index = copies[starts[wanted] + _turns(wanted) % counts[wanted]]
    return found


def _turns(values: Index) -> Index:
    """For each entry, how many earlier ones are equal to it."""
    order, turns = np.argsort(values, kind="stable"), np.empty_like(values)
    turns[order] = np.arange(len(values)) - np.searchsorted(values[order], values[order])
    return turns
