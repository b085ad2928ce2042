"""Watching a long run from a terminal: one line of progress, and Ctrl-C."""

import io
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr
from typing import TextIO, cast

from refmsr.model.control import Control, Progress
from refmsr.model.numbers import exact_text

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.25
_ERASE_LINE = "\r\x1b[K"


@contextmanager
def busy(status: str) -> Iterator[Callable[[Progress], None] | None]:
    """Keep a line with a running clock on a terminal, even while the work reports nothing.

    Yields what to call with news, or None if there is no terminal.
    """
    if not sys.stderr.isatty():
        yield None
        return
    line, done = _Line(sys.stderr, status), threading.Event()

    def redraw() -> None:
        while not done.wait(_REDRAW_SECONDS):
            line.draw()

    clock = threading.Thread(target=redraw, daemon=True)
    clock.start()
    try:
        with redirect_stderr(cast(TextIO, line)):
            yield line.update
    finally:
        done.set()
        clock.join()
        line.write("")


@contextmanager
def watched(time_limit: float | None) -> Iterator[Control]:
    """A control that the first Ctrl-C stops gracefully; a second one aborts."""

    def stop(*_: object) -> None:
        control.interrupted = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    with busy("") as listener:
        control = Control(time_limit, listener)
        in_main_thread = threading.current_thread() is threading.main_thread()
        previous = signal.signal(signal.SIGINT, stop) if in_main_thread else None
        try:
            yield control
        finally:
            if previous is not None:
                signal.signal(signal.SIGINT, previous)


def progress_text(progress: Progress, seconds: float) -> str:
    cost, bound = progress.cost, progress.lower_bound
    words = [f"{seconds:.0f} s"]
    if cost is not None:
        words.append(f"cost {exact_text(cost)}")
    if bound is not None:
        words.append(f"bound {exact_text(bound)}")
    if cost and bound is not None:
        words.append(f"gap {float((cost - bound) / cost):.2%}")
    return "  ".join([*words, progress.status]).rstrip()


class _Line(io.TextIOBase):
    """Stands in for standard error, so that a message erases the line before it is written."""

    def __init__(self, terminal: TextIO, status: str) -> None:
        self._terminal, self._progress = terminal, Progress(None, None, status)
        self._start = time.monotonic()
        self._due = self._start + _QUIET_SECONDS
        self._shown = False
        self._lock = threading.RLock()

    def update(self, progress: Progress) -> None:
        self._progress = progress
        self.draw()

    def draw(self) -> None:
        with self._lock:
            if (now := time.monotonic()) >= self._due:
                text = progress_text(self._progress, now - self._start)
                self.write(text[: shutil.get_terminal_size().columns - 1])
                self._shown = True

    def write(self, text: str) -> int:
        with self._lock:
            self._terminal.write(_ERASE_LINE * self._shown + text)
            self._terminal.flush()
            self._due, self._shown = max(self._due, time.monotonic() + _REDRAW_SECONDS), False
        return len(text)
