"""Counting the search's work, in the steps of ``search/budget.py``."""

from collections.abc import Callable

from refmsr.certificate.diameters.cliques import Work
from refmsr.model.control import Control
from refmsr.model.matrix import INT64_LIMIT, IntMatrix, Points
from refmsr.model.rows import Pair, Rows, Tick

CALL = 40
"""The steps in one call to NumPy on a small array."""

CELLS_A_STEP = 20
"""Of an array of machine numbers, in one pass over it."""

VERIFIER_STEP = 14
"""Our steps in one of the search for cliques."""

_LONG = 10
"""Distances that are Python's integers take about so many times as long."""

_CALLS_A_BLOCK = 10
_CELLS_A_TICK = 30_000
_DISTANCES_A_STEP = 5
"""Of computed distances. A run of shortest paths takes a step for each vertex."""


class Meter:
    def __init__(self, control: Control, rows: Rows) -> None:
        self.control, self.work = control, 0
        self.long_sample = rows.ceiling >= INT64_LIMIT
        """Whether the lengths that are scanned are Python's integers."""
        self._slowness = _LONG if self.long_sample else 1

    def spend(self, steps: int) -> None:
        """May raise ``Stopped``."""
        self.work += steps
        self.control.tick()

    def scan(self, cells: int, calls: int) -> None:
        """Count some calls to NumPy, which pass over so many lengths in all."""
        self.spend(calls * CALL + (_LONG if self.long_sample else 1) * cells // CELLS_A_STEP)

    def scan_input(self, cells: int, calls: int) -> None:
        """The same for lengths that come straight from the input."""
        self.spend(calls * CALL + self._slowness * cells // CELLS_A_STEP)

    def row_steps(self, rows: Rows, columns: int) -> int:
        """What the distances from one point to so many others take."""
        if rows.whole_rows:
            return self._slowness * len(rows)
        return self._slowness * columns // _DISTANCES_A_STEP


class MeteredWork(Work):
    """The verifier's count of its own steps, which it passes on as ours."""

    def __init__(self, limit: int, spend: Callable[[int], None]) -> None:
        super().__init__(limit)
        self._spend = spend

    def spend(self, steps: int) -> None:
        self._spend(VERIFIER_STEP * steps)
        super().spend(steps)


class MeteredRows(Rows):
    """The input's distances, counted as they are read."""

    def __init__(self, rows: Rows, meter: Meter) -> None:
        self._rows, self._meter = rows, meter
        self.slack, self.whole_rows = rows.slack, rows.whole_rows

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def ceiling(self) -> int:
        return self._rows.ceiling

    def block(self, rows: Points, columns: Points | None = None) -> IntMatrix:
        each = self._meter.row_steps(self, len(self if columns is None else columns))
        self._meter.spend(_CALLS_A_BLOCK * CALL + len(rows) * each)
        return self._rows.block(rows, columns)

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        """The search ticks once for a row of the points, or for a block of their pairs."""
        cells = max(len(points), min(len(points) ** 2, _CELLS_A_TICK))

        def counted() -> None:
            self._meter.spend(_CALLS_A_BLOCK * CALL + self._meter.row_steps(self, cells))

        return self._rows.widest(points, counted)
