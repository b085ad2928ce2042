"""The triangle inequality: finding a breach, repairing it, and merging collocated points.

The first two take n³/2 steps. They work on the upper triangle, a few rows at a time so that these
stay in the cache, in the narrowest integers that hold a sum of two distances. ``tick`` is called
every few milliseconds and may raise to stop the work.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from refmsr.model.matrix import IntMatrix

_ROWS = 32
"""So many rows of a large matrix stay in the cache."""

_LEADING_BITS = 30
"""A sum of two numbers with so many bits fits int32."""


def violating_triple(
    distances: IntMatrix, tick: Callable[[], None] = lambda: None
) -> tuple[int, int, int] | None:
    """Points (i, via, j) with d(i, j) > d(i, via) + d(via, j), if there are any."""
    narrow = _narrowed(distances)
    if narrow.dtype == object:
        shortcuts = _wide_shortcuts(narrow, tick)
        return next(((int(i[0]), via, int(j[0])) for via, i, j in shortcuts), None)
    for start in range(0, len(narrow), _ROWS):
        given = narrow[start : start + _ROWS, start:]
        shortest = given.copy()
        for first in range(0, len(narrow), _ROWS):
            tick()
            _shorten(shortest, narrow[first : first + _ROWS, start:])
        if (broken := shortest < given).any():
            i, j = (start + np.argwhere(broken)[0]).tolist()
            return i, int((narrow[i] + narrow[j]).argmin()), j
    return None


def closure(distances: IntMatrix, tick: Callable[[], None] = lambda: None) -> IntMatrix:
    """The shortest-path distances: the largest metric that is nowhere above ``distances``."""
    closed = _narrowed(distances)
    if closed.dtype == object:
        for via, i, j in _wide_shortcuts(closed, tick):
            closed[i, j] = closed[via, i] + closed[via, j]
        return closed
    # Floyd and Warshall's method, with a block of intermediate points at a time.
    starts = range(0, len(closed), _ROWS)
    blocks = [closed[start : start + _ROWS, start:].copy() for start in starts]
    for at, first in enumerate(starts):
        above = [
            block[:, first - s :][:, :_ROWS].T
            for s, block in zip(starts, blocks[:at], strict=False)
        ]
        vias = np.ascontiguousarray(np.hstack([*above, blocks[at]]))
        for via, row in enumerate(vias, start=first):
            np.minimum(vias, vias[:, via, None] + row, out=vias)
        for start, block in zip(starts, blocks, strict=True):
            tick()
            _shorten(block, vias[:, start:])
    for start, block in zip(starts, blocks, strict=True):
        closed[start : start + _ROWS, start:] = block
        closed[start:, start : start + _ROWS] = block.T
    return closed.astype(distances.dtype)


def representatives(distances: IntMatrix) -> tuple[int, ...]:
    """For each point, the first point with the same row: itself, unless it is a duplicate."""
    found = list(range(len(distances)))
    first_with: dict[bytes | tuple[int, ...], int] = {}
    for point in np.flatnonzero((distances == 0).sum(axis=1) > 1).tolist():
        row = distances[point]
        key = tuple(row) if row.dtype == object else row.tobytes()
        found[point] = first_with.setdefault(key, point)
    return tuple(found)


def _narrowed(distances: IntMatrix) -> IntMatrix:
    """A copy in the narrowest type that holds twice the largest entry."""
    return distances.astype(np.min_scalar_type(2 * int(distances.max(initial=0))), order="C")


def _shorten(block: IntMatrix, vias: IntMatrix) -> None:
    """Lower the block to the paths through each row of ``vias``. Both begin at one column."""
    detour = np.empty_like(block)
    for row, column in zip(vias, vias[:, : len(block), None], strict=True):
        np.add(column, row, out=detour)
        np.minimum(block, detour, out=block)


def _wide_shortcuts(
    distances: IntMatrix, tick: Callable[[], None]
) -> Iterator[tuple[int, NDArray[np.intp], NDArray[np.intp]]]:
    """For Python integers: each point in turn, with the pairs whose way it shortens.

    The caller may lower those entries in between. The leading bits rule out most pairs.
    """
    shift = int(distances.max()).bit_length() - _LEADING_BITS
    leading = (distances >> shift).astype(np.int32)
    for via, row in enumerate(distances):
        tick()
        i, j = np.nonzero(leading[via, :, None] + leading[via] <= leading)
        shorter = row[i] + row[j] < distances[i, j]
        if shorter.any():
            i, j = i[shorter], j[shorter]
            yield via, i, j
            leading[i, j] = distances[i, j] >> shift
