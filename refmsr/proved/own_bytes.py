"""Whether a user's file is a clean table of decimals, which the checker can read by itself.

It must also mean the same to both readers. Otherwise the checker would rightly fail a result that
is right for the input as refmsr read it.
"""

import os
import re
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.geometry.scale import ratio_of
from refmsr.model.matrix import IntMatrix
from refmsr.model.metric import Metric
from refmsr.model.origin import Coordinates, Edges, Values

_NUMERIC_BYTES = b"0123456789+-.eE, \t\r\n"
_SPACES = bytes.maketrans(b",\r", b"  ")

_SURE_DIGITS = 15
"""Two decimals of so many digits are equal if their floats are."""

_LONG_EXPONENT = re.compile(rb"[eE][+-]?[0-9]{3}")
"""Beyond the range of floats, that is not so."""


class CleanTable(NamedTuple):
    content: bytes
    titled: bool


def clean_table(
    path: str | os.PathLike[str], metric: Metric, origin: Coordinates | Edges | None
) -> CleanTable | None:
    """None unless the file, less a first line of titles, has just the metric's numbers."""
    try:
        content = Path(path).read_bytes() if Path(path).is_file() else b""
    except OSError:
        return None
    first, _, rest = content.partition(b"\n")
    titled = bool(first.translate(None, _NUMERIC_BYTES)) or metric.reading.get("header") is True
    body = rest if titled else content
    if body.translate(None, _NUMERIC_BYTES) or _LONG_EXPONENT.search(body):
        return None
    rows = [row for line in body.translate(_SPACES).split(b"\n") if (row := line.split())]
    if len(set(map(len, rows))) != 1:
        return None
    cells = [cell for row in rows for cell in row]
    try:
        floats = np.fromiter(map(float, cells), float).reshape(len(rows), -1)
    except ValueError:
        return None
    if isinstance(origin, Coordinates):
        same = _are_the_values(cells, floats, origin.values)
    elif max(map(len, cells)) > _SURE_DIGITS:
        same = False
    elif isinstance(origin, Edges):
        same = _are_the_edges(floats, origin) and all((u + v).isdigit() for u, v, _ in rows)
    else:
        same = _are_multiples(floats, metric.distances, metric.unit)
    return CleanTable(content, titled) if same else None


def _are_the_values(cells: list[bytes], floats: NDArray[np.float64], values: Values) -> bool:
    if floats.shape != values.shape or (values.dtype != object and (floats != values).any()):
        return False
    sure = 0 if values.dtype == object else _SURE_DIGITS
    return all(
        len(cell) <= sure
        or (text := cell.decode()) == repr(value)
        or Decimal(text).as_integer_ratio() == ratio_of(value)
        for cell, value in zip(cells, values.ravel().tolist(), strict=True)
    )


def _are_the_edges(floats: NDArray[np.float64], origin: Edges) -> bool:
    if floats.shape != (len(origin.ends), 3):
        return False
    theirs, ours = np.sort(floats[:, :2]), np.sort(origin.ends)
    their_order, our_order = np.lexsort(theirs.T), np.lexsort(ours.T)
    if (theirs[their_order] != ours[our_order]).any():
        return False
    return _are_multiples(floats[their_order, 2], origin.lengths[our_order], origin.unit)


def _are_multiples(floats: NDArray[np.float64], counts: IntMatrix, unit: Rational) -> bool:
    """For floats of at most ``_SURE_DIGITS`` digits. One division is rounded correctly."""
    is_decimal = any(unit.q == 10**places for places in range(_SURE_DIGITS + 1))
    if not is_decimal or max(int(counts.max(initial=0)), 1) * unit.p >= 10**_SURE_DIGITS:
        return False
    return floats.shape == counts.shape and bool((floats == counts * unit.p / unit.q).all())
