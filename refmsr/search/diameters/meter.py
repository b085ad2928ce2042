"""Counting the search's work, in the steps of ``search/budget.py``."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from refmsr.certificate.diameters.bound import STEPS_PER_DEMAND
from refmsr.certificate.diameters.cliques import Work
from refmsr.model.control import Control
from refmsr.model.matrix import IntMatrix
from refmsr.search.counting import SLOWER_IF_LONG

_CALL = 40
"""The steps in one call to NumPy on a small array."""

_CELLS_A_STEP = 20
"""Of an array of machine numbers, in one pass over it."""

_VERIFIER_STEP, _DEMANDS_A_STEP = 9, 100
"""Our steps in one of the search for cliques: so many, and one more for so many demands."""


class Meter:
    def __init__(self, control: Control) -> None:
        self.control, self.work = control, 0

    def spend(self, steps: int) -> None:
        """May raise ``Stopped``."""
        self.work += steps
        self.control.tick()

    def scan(self, cells: int, calls: int, like: IntMatrix | None = None) -> None:
        """Count some calls to NumPy that pass over so many cells in all, of ``like``'s type."""
        slowness = SLOWER_IF_LONG if like is not None and like.dtype == object else 1
        self.spend(calls * _CALL + slowness * cells // _CELLS_A_STEP)


class Allowance:
    """For one kind of work: so many steps, and one part in so many of all that the meter counts."""

    def __init__(self, meter: Meter, steps: int, share: int) -> None:
        self._meter, self._left, self._share = meter, steps, share

    @contextmanager
    def drawn(self) -> Iterator[int]:
        """The count at which it runs out. What the block spends is taken from it."""
        start = self._meter.work
        yield start + self._left + start // self._share
        self._left -= self._meter.work - start


class MeteredWork(Work):
    """The verifier's count of its own steps, which it passes on as ours."""

    def __init__(self, demands: int, spend: Callable[[int], None], most: float = math.inf) -> None:
        """It allows half the verifier's limit, since that may be asked for a lower bound and then
        take other steps; and no more than ``most`` of our steps.
        """
        self._spend, self._each = spend, _VERIFIER_STEP + demands // _DEMANDS_A_STEP
        super().__init__(int(min(STEPS_PER_DEMAND // 2 * demands, most / self._each)))

    def spend(self, steps: int) -> None:
        self._spend(self._each * steps)
        super().spend(steps)
