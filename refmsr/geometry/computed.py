"""Distances that are computed when they are asked for, and the choice of their unit."""

import math
from abc import abstractmethod
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from sympy import Rational

from refmsr.geometry.scale import (
    Decimals,
    Scaled,
    require_room,
    rounded_up,
    simplified,
    step,
)
from refmsr.model.matrix import INT64_LIMIT, MATRIX_POINTS, IntMatrix, Points
from refmsr.model.origin import Edges, Origin
from refmsr.model.rows import Index, MatrixRows, Pair, RepeatedRows, Rows, Tick

STORED_POINTS = 1500
"""Up to here it is quicker to store all distances than to compute those that a search reads."""

_TILE = 2**15
"""So many distances are computed at a time, which keeps every pass over them in the cache."""

_LEAST_WIDTH = 2**11
"""With fewer columns, gathering the points of a tile would cost more than measuring them."""


class Measured(NamedTuple):
    """Distances, their unit, and the most by which one was rounded."""

    rows: Rows
    unit: Rational
    rounding: Rational


class ComputedRows(Rows):
    def __init__(self, points: int, ceiling: int, slack: int | None = 0) -> None:
        self._points, self._ceiling, self.slack = points, ceiling, slack

    def __len__(self) -> int:
        return self._points

    @property
    def ceiling(self) -> int:
        return self._ceiling

    def block(self, rows: Points, columns: Points | None = None) -> IntMatrix:
        chosen = np.asarray(rows, dtype=np.intp)
        others = np.arange(len(self)) if columns is None else np.asarray(columns, dtype=np.intp)
        kind = np.int64 if self.ceiling < INT64_LIMIT else object
        found = np.empty((len(chosen), len(others)), dtype=kind)
        width = len(others) if self.whole_rows else max(_TILE // max(len(chosen), 1), _LEAST_WIDTH)
        width = max(min(width, len(others)), 1)
        height = 1 + _TILE // width
        for left in range(0, len(others), width):
            for top in range(0, len(chosen), height):
                down, across = slice(top, top + height), slice(left, left + width)
                found[down, across] = self._tile(chosen[down], others[across])
        return found

    @abstractmethod
    def _tile(self, rows: Index, columns: Index) -> IntMatrix: ...


class _Rescaled(ComputedRows):
    """Other distances times a ratio, rounded up."""

    def __init__(self, given: Rows, ratio: Rational) -> None:
        self._given, self._ratio, self.whole_rows = given, ratio, given.whole_rows
        slack = None if given.slack is None else self._scaled(given.slack)
        super().__init__(len(given), self._scaled(given.ceiling), slack)

    def _scaled(self, length: int) -> int:
        return -(-length * self._ratio.p // self._ratio.q)

    def _tile(self, rows: Index, columns: Index) -> IntMatrix:
        block = Scaled(self._given.block(rows, columns), self._ratio)
        return rounded_up(block, 0)[0].integers

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        pair = self._given.widest(points, tick)
        return pair._replace(length=self._scaled(pair.length))


def finished(rows: Rows, unit: Rational, decimals: Decimals = "exact") -> Measured:
    """Distances in ``unit``, rounded up to ``decimals`` places, with no needless zeros after those.

    Past ``MATRIX_POINTS`` distinct points nobody looks at every distance: the zeros stay, and
    rounding is taken to have moved some distance.
    """
    origin, given_unit = rows.origin(), unit
    if isinstance(rows, RepeatedRows):
        once, unit, rounding = finished(rows.once, unit, decimals)
        found: Rows = RepeatedRows(once, rows.copies)
    elif len(rows) <= MATRIX_POINTS and _better_stored(rows, unit, decimals):
        require_room(len(rows) ** 2, math.log10(rows.ceiling + 1))
        scaled, rounding = rounded_up(Scaled(rows.matrix(), unit), decimals)
        scaled = simplified(scaled)
        found, unit = MatrixRows(scaled.integers), scaled.unit
        found.slack = rows.slack  # a coarser unit makes it no larger
    elif decimals != "exact" and (unit / step(decimals)).q > 1:
        found = _Rescaled(rows, unit / step(decimals))
        unit = rounding = step(decimals)
    else:
        found, rounding = rows, Rational(0)
    found.lying_in(rows.space()).defined_by(_in_steps(origin, given_unit, unit))
    return Measured(found, unit, rounding)


def _in_steps(origin: Origin | None, unit: Rational, step: Rational) -> Origin | None:
    """What defines distances that counted ``unit``, once they are rounded up to ``step``.

    They were exact, or ``step`` is a multiple of ``unit``: then rounding up twice is rounding up
    once. Rounding to the nearest and then up is neither.
    """
    if isinstance(origin, Edges):
        return replace(origin, unit=unit, step=step)
    if origin is None or (origin.nearest and step != unit):
        return None
    return replace(origin, step=step)


def _better_stored(rows: Rows, unit: Rational, decimals: Decimals) -> bool:
    """Whether the distances are few, or their final form depends on every one of them."""
    return (
        len(rows) <= STORED_POINTS
        or rows.ceiling >= INT64_LIMIT
        or (decimals != "exact" and (unit / step(decimals)).q > 1)
        or (unit.q > 1 and not (rows.row(0) % 10).any())
    )
