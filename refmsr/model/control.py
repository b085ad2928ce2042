"""How a long run is told to stop, and how it reports progress."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from sympy import Rational


class Stopped(Exception):
    """Raised by ``Control.tick``; the method catches it and returns the best that it has."""


@dataclass(frozen=True)
class Progress:
    """The best cost and lower bound so far, in the input's units, and a few words of status."""

    cost: Rational | None
    lower_bound: Rational | None
    status: str = ""


class Control:
    """A deadline, a stop flag that a signal handler may set, and a listener for progress."""

    def __init__(
        self, time_limit: float | None = None, listener: Callable[[Progress], None] | None = None
    ) -> None:
        self.deadline = None if time_limit is None else time.monotonic() + time_limit
        self.interrupted = False
        self._listener = listener

    def expired(self) -> bool:
        return self.interrupted or (self.deadline is not None and time.monotonic() >= self.deadline)

    def tick(self) -> None:
        """Raise ``Stopped`` if it is time to stop."""
        if self.expired():
            raise Stopped

    def report(self, progress: Progress) -> None:
        if self._listener is not None:
            self._listener(progress)


class Silent(Control):
    """Stops when another control does, and tells it nothing."""

    def __init__(self, outer: Control) -> None:
        super().__init__()
        self._outer, self.deadline = outer, outer.deadline

    def expired(self) -> bool:
        return self._outer.expired()
