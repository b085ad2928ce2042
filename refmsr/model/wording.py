"""Small pieces of descriptions and messages."""

import sys
import warnings
from collections.abc import Sequence

from refmsr.model.errors import InputWarning


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str], most: int = 6) -> str:
    """The first few of ``words``, each cut to a readable length."""
    shown = ", ".join(word if len(word) <= 40 else f"{word[:37]}..." for word in words[:most])
    return shown if len(words) <= most else f"{shown} and {len(words) - most} more"


def warn(message: str) -> None:
    """An ``InputWarning`` that points at the user's own line of code."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("refmsr."):
        frame, level = frame.f_back, level + 1
    warnings.warn(InputWarning(message), stacklevel=level)
