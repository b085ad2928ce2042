"""When a program that gives no answers has taken enough of the user's time, and why."""

from collections.abc import Collection

from refmsr.validate.campaign.trial import Trial
from refmsr.validate.findings import Kind

_MAX_IN_A_ROW = 20
_MAX_LOST_SECONDS = 30

_NAMES: dict[Kind, str] = {
    "crash": "crashes",
    "timeout": "timeouts",
    "flood": "floods of output",
    "malformed": "output that could not be read as an answer",
}


class Patience:
    def __init__(self) -> None:
        self._mishaps: list[Kind] = []
        self._in_a_row = self._replies = 0
        self._lost = 0.0

    def exhausted_by(self, trial: Trial) -> str | None:
        """The reason to stop after this trial, which names only what has happened."""
        if self._in_a_row or trial.mishap:  # the trial after a mishap pays for the restart
            self._lost += trial.seconds
        self._in_a_row = self._in_a_row + 1 if trial.mishap else 0
        self._replies += trial.mishap in (None, "malformed")
        if trial.mishap:
            self._mishaps.append(trial.mishap)
        if not self._replies and self._mishaps.count("timeout") >= 2:
            return "the program has not answered once"
        if self._in_a_row >= _MAX_IN_A_ROW:
            latest = self._mishaps[-_MAX_IN_A_ROW:]
            return f"{_MAX_IN_A_ROW} cases in a row ended in {_named(latest)}"
        if len(self._mishaps) >= 3 and self._lost >= _MAX_LOST_SECONDS:
            return f"over {_MAX_LOST_SECONDS} s have gone on {_named(self._mishaps)}"
        return None


def _named(kinds: Collection[Kind]) -> str:
    return " and ".join(name for kind, name in _NAMES.items() if kind in kinds)
