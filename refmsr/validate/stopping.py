"""When ``check`` gives up."""

import time
from collections.abc import Callable

from refmsr.model.control import Control

_GRACE_SECONDS = 2.0


def grace(control: Control) -> Callable[[], None]:
    """A tick for work that is usually instant: even a time limit of 0 leaves it a moment."""
    end = time.monotonic() + _GRACE_SECONDS

    def tick() -> None:
        if time.monotonic() >= end:
            control.tick()

    return tick


def why_stopped(control: Control) -> str:
    return "it was interrupted" if control.interrupted else "the time limit ran out"
