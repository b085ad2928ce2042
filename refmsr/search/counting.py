"""Distances that count the work of whoever reads them, so that no step of a search goes unseen."""

from threading import Lock

import numpy as np

from refmsr.model.matrix import INT64_LIMIT, IntMatrix, Points
from refmsr.model.metric import Metric
from refmsr.model.rows import Distinct, MatrixRows, Rows

_STEPS_A_BLOCK = 600
"""For the calls into numpy that fetch a block and use it, however small it is."""

_DISTANCES_A_STEP = 8
_COORDINATES_A_DISTANCE = 4
"""A distance that is computed counts once more for every so many coordinates."""

_SLOWER_IF_LONG = 20
"""Python's integers against int64."""

_STEPS_A_VERTEX = 3
"""In a run of shortest paths. A graph keeps the rows that it has computed."""


class CountedRows(Rows):
    """A metric's rows. Work on anything else is added with ``count``."""

    def __init__(self, metric: Metric) -> None:
        self._rows = rows = metric.rows
        self.slack, self.whole_rows, self.work = rows.slack, rows.whole_rows, 0
        stored = isinstance(rows.distinct().rows, MatrixRows)
        computed = 0 if stored or metric.coordinates is None else metric.coordinates.shape[1]
        self._effort = 1 + computed // _COORDINATES_A_DISTANCE
        self._effort *= 1 if rows.ceiling < INT64_LIMIT else _SLOWER_IF_LONG
        self._searched, self._counting = set[int](), Lock()

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def ceiling(self) -> int:
        return self._rows.ceiling

    def distinct(self) -> Distinct:
        return self._rows.distinct()

    def block(self, rows: Points, columns: Points | None = None) -> IntMatrix:
        found = self._rows.block(rows, columns)
        with self._counting:
            self.work += _STEPS_A_BLOCK + found.size * self._effort // _DISTANCES_A_STEP
            if self.whole_rows:
                new = set(np.asarray(rows).tolist()) - self._searched
                self._searched |= new
                self.work += len(new) * len(self) * _STEPS_A_VERTEX
        return found

    def count(self, steps: int) -> None:
        with self._counting:
            self.work += steps
