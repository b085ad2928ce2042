"""Distances that count the work of whoever reads them, so that no step of a search goes unseen."""

from collections.abc import Callable
from threading import Lock

import numpy as np

from refmsr.model.matrix import INT64_LIMIT, IntMatrix, Points
from refmsr.model.metric import Metric
from refmsr.model.rows import Distinct, MatrixRows, Pair, Rows, Tick

_STEPS_A_BLOCK = 600
"""For the calls into numpy that fetch a block and use it, however small it is."""

_DISTANCES_A_STEP = 8
_COORDINATES_A_DISTANCE = 4
"""A distance that is computed counts once more for every so many coordinates."""

SLOWER_IF_LONG = 20
"""Python's integers against int64."""

_STEPS_A_VERTEX = 3
"""In a run of shortest paths. A graph keeps the rows that it has computed."""


class CountedRows(Rows):
    """A metric's rows. Work on anything else is added with ``count``."""

    def __init__(self, metric: Metric, spend: Callable[[int], None] = lambda _: None) -> None:
        """``spend`` hears each count."""
        self._rows = rows = metric.rows
        self.slack, self.whole_rows, self.work = rows.slack, rows.whole_rows, 0
        stored = isinstance(rows.distinct().rows, MatrixRows)
        computed = 0 if stored or metric.coordinates is None else metric.coordinates.shape[1]
        self.slowness = 1 if rows.ceiling < INT64_LIMIT else SLOWER_IF_LONG
        """Of any pass over these distances."""
        self._effort = self.slowness * (1 + computed // _COORDINATES_A_DISTANCE)
        self.work_of_a_search = len(rows) * _STEPS_A_VERTEX if rows.whole_rows else 0
        """What the first distance from a point costs, in a graph."""
        self._searched, self._counting = set[int](), Lock()
        self._spend = spend

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def ceiling(self) -> int:
        return self._rows.ceiling

    def distinct(self) -> Distinct:
        return self._rows.distinct()

    def block(self, rows: Points, columns: Points | None = None) -> IntMatrix:
        size = len(rows) * len(self if columns is None else columns)
        steps = _STEPS_A_BLOCK + size * self._effort // _DISTANCES_A_STEP
        if self.whole_rows:
            with self._counting:
                new = set(np.asarray(rows).tolist()) - self._searched
                self._searched |= new
            steps += len(new) * self.work_of_a_search
        self.count(steps)
        return self._rows.block(rows, columns)

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        """Each of its ticks stands for about a row."""
        row = self.work_of_a_search or len(points) * self._effort

        def counted() -> None:
            tick()
            self.count(_STEPS_A_BLOCK + row)

        return self._rows.widest(points, counted)

    def count(self, steps: int) -> None:
        with self._counting:
            self.work += steps
        self._spend(steps)
