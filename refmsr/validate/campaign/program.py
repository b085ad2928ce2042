"""A command as the subject of a run: its copies are started, reused and replaced as needed."""

import json
import os
import threading
import time
from collections.abc import Sequence
from types import TracebackType
from typing import Self

from refmsr.files.json_text import parse_json
from refmsr.model.errors import InputError
from refmsr.model.json_value import JsonObject
from refmsr.validate.answers.answer import PrintedFloat
from refmsr.validate.campaign.process import Process
from refmsr.validate.campaign.trial import KEPT, NoAnswer, Reply, require_echo

_LAST_WORD_SECONDS = 1.0


class Program:
    """Each thread that calls it gets a copy to itself. Leaving the ``with`` block ends them all.

    A copy's first request gets ``startup`` seconds on top of ``timeout``. Once a copy has been
    seen to start, that allowance is twice what it took, if that is less.
    """

    def __init__(self, command: Sequence[str], timeout: float, startup: float) -> None:
        if os.name != "posix":
            raise InputError("conform needs process groups to run a program: use WSL on Windows")
        self._command, self._timeout, self._startup = command, timeout, startup
        self._slowest_start: float | None = None
        self._lock = threading.Lock()
        self._idle: list[Process] = []
        self._running: set[Process] = set()
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        with self._lock:
            self._closed = True
        try:
            if error is None:
                self.restart(_LAST_WORD_SECONDS)
        finally:
            with self._lock:
                for process in self._running:
                    process.kill()
            self.restart()

    def restart(self, patience: float = 0) -> None:
        """End the idle copies, so that the next request meets one with no history."""
        deadline = time.monotonic() + patience
        while process := self._idle_copy():
            self._discard(process, max(0, deadline - time.monotonic()))

    def __call__(self, request: JsonObject) -> Reply:
        process = self._idle_copy() or self._new_copy()
        try:
            reply = self._ask(process, request)
        except BaseException:
            self._discard(process)
            raise
        with self._lock:
            self._idle.append(process)
        return reply

    def _ask(self, process: Process, request: JsonObject) -> Reply:
        is_new, started = process.answers == 0, time.monotonic()
        allowed = self._timeout + (self._allowance() if is_new else 0)
        line = process.exchange(json.dumps(request).encode() + b"\n", allowed)
        if line is None:
            raise process.failure("timeout", self._why_silent(process))
        if is_new:
            self._slowest_start = max(self._slowest_start or 0, time.monotonic() - started)
        text = line[:KEPT].decode(errors="replace").strip()
        try:
            value = parse_json(line, "the answer", PrintedFloat)
        except InputError as error:
            advice = "write one line of JSON for each request, and all else to standard error"
            raise process.failure("malformed", f"{error}; {advice}", text) from None
        if process.unread:
            reason = "the program wrote more than one line for a request"
            raise process.failure("malformed", reason, f"{text}\n{process.unread}")
        try:
            require_echo(request["id"], value)
        except InputError as error:  # the copy is out of step, and would stay so
            raise process.failure("malformed", str(error), text) from None
        return Reply(value, text, process.log)

    def _allowance(self) -> float:
        if self._slowest_start is None:
            return self._startup
        return min(self._startup, 2 * self._slowest_start + 1)

    def _why_silent(self, process: Process) -> str:
        reason = f"no answer within {self._timeout:g} s"
        if process.unread:
            return f"{reason}: the program wrote something, but did not end the line"
        if self._slowest_start is None and process.answers_at_end_of_input(_LAST_WORD_SECONDS):
            return (
                f"{reason}, but one came when the input was closed: read one line at a time, "
                "and flush standard output after each answer"
            )
        return reason

    def _idle_copy(self) -> Process | None:
        with self._lock:
            return self._idle.pop() if self._idle else None

    def _new_copy(self) -> Process:
        with self._lock:
            if self._closed:
                raise NoAnswer("crash", "the run was stopped")
            process = Process(self._command)
            self._running.add(process)
        return process

    def _discard(self, process: Process, patience: float = 0) -> None:
        process.close(patience)
        with self._lock:
            self._running.discard(process)
