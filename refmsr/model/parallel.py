"""Independent pieces of numpy's work, on several cores."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

_Piece = TypeVar("_Piece")
_Value = TypeVar("_Value")

_MOST_THREADS = 4
"""More would only queue for the interpreter, which each needs between two calls of numpy."""

_PIECES_A_THREAD = 8
"""Fewer would not repay starting it."""


def mapped(function: Callable[[_Piece], _Value], pieces: Sequence[_Piece]) -> list[_Value]:
    """The values in order. Each piece should take a millisecond or more."""
    threads = min(_MOST_THREADS, os.cpu_count() or 1, len(pieces) // _PIECES_A_THREAD)
    if threads < 2:
        return [function(piece) for piece in pieces]
    workers = ThreadPoolExecutor(threads)
    try:
        return list(workers.map(function, pieces))
    finally:
        workers.shutdown(cancel_futures=True)
