"""Users' numbers, whatever their type.

A float stands for the shortest decimal that gives it back, so 0.1 is one tenth, and an array means
the same as the file that it was saved to. NaN stands for a missing value. Digits that a float does
not need, as in 1.000000000000000056e-01, count unless their whole column or matrix is floats.
"""

import math
import numbers
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import chain, compress, islice
from typing import Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.geometry.scale import WHOLE_FLOATS as WHOLE_FLOATS
from refmsr.geometry.scale import Value as Value
from refmsr.geometry.scale import Values as Values
from refmsr.input.construct import digits
from refmsr.input.edition import mends, note
from refmsr.model.errors import InputError
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.numbers import NUMBER as NUMBER
from refmsr.model.numbers import parse_exact
from refmsr.model.wording import warn

MISSING = frozenset(
    {"", "-", "–", "—", "?", ".", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "none"}
    | {"#n/a", "#nv", "#div/0!", "#value!", "#ref!", "#num!", "#name?"}
)
INFINITE = frozenset(sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "∞"))

NO_VALUE = "#formula"
"""Stands in a table for a formula that was never computed."""

Counted: TypeAlias = Literal[
    "points", "vertices", "edges", "points in a matrix", "columns", "cells"
]
LIMITS: dict[Counted, int] = {
    "points": 2_000_000,
    "vertices": 200_000,
    "edges": 3_000_000,
    "points in a matrix": MATRIX_POINTS,
    "columns": 200_000,
    "cells": 60_000_000,
}
"""What loads within 4 GB."""

_NOTED = 50
"""So many cells show whether floats were printed too long."""

_Item = TypeVar("_Item")

_BATCH = 2**23
"""So many cells take about half a gigabyte as strings."""
_STRIDE = 2**15
"""So many numbers are converted at a time, which keeps them in the cache."""


class Texts(Collection[str]):
    """Many cells of text, held as a few strings with a zero byte between cells."""

    def __init__(self, blocks: Sequence[str], respell: Callable[[str], str] = str) -> None:
        self._blocks, self._respell = blocks, respell

    def blocks(self) -> Iterator[str]:
        return map(self._respell, self._blocks)

    def __len__(self) -> int:
        return sum(block.count("\0") + 1 for block in self._blocks)

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(block.split("\0") for block in self.blocks())

    def __contains__(self, cell: object) -> bool:
        return any(cell == own for own in self)


def one_of(known: Sequence[_Item], given: object, what: str) -> _Item | None:
    """The value of an option that takes one of a few words, or None."""
    if given is not None and (not isinstance(given, str) or given not in known):
        choices = ", ".join(map(str, known))
        raise InputError(f"unknown {what} {str(given)[:40]!r}; choose from {choices}")
    return next((word for word in known if word == given), None)


def require_few_enough(count: int, what: Counted = "points") -> None:
    if count > LIMITS[what]:
        raise InputError(f"{count} {what}; the limit is {LIMITS[what]}")


def require_few_cells(rows: int, columns: int) -> None:
    require_few_enough(columns, "columns")
    if rows * columns > LIMITS["cells"]:
        raise InputError(
            f"{rows} rows of {columns} cells pass the limit of {LIMITS['cells']} cells"
        )


def batches(rows: Sequence[_Item], width: int) -> Iterator[Sequence[_Item]]:
    """So many rows at a time that their cells fit in memory as separate strings."""
    size = _BATCH // width + 1
    return (rows[at : at + size] for at in range(0, len(rows), size))


def items_of(data: object, what: str) -> "Sequence[object] | NDArray[np.generic]":
    """A list, an array, a series or an iterator as something to index; ``what`` names it."""
    if isinstance(data, list | tuple):
        return data
    if isinstance(data, np.ma.MaskedArray):
        cells = np.array(data, dtype=object)
        cells[np.ma.getmaskarray(data)] = None
        return cells
    if hasattr(data, "__array__") and np.asarray(data).ndim:
        return np.asarray(data)
    if hasattr(data, "toarray"):
        raise InputError(f"{what} must be dense: call .toarray() if its gaps mean 0")
    if is_scalar(data) or isinstance(data, Mapping | set) or not isinstance(data, Iterable):
        raise InputError(f"{what} must be a list or an array, not {type(data).__name__}")
    return list(data)


def is_scalar(item: object) -> bool:
    if isinstance(item, str | bytes) or getattr(item, "ndim", None) == 0:
        return True
    return not isinstance(item, Iterable)


def values_of(cells: Collection[object], place: Callable[[int], str]) -> Values:
    """A column as numbers; ``place(i)`` names cell i in an error."""
    return rows_of_values(1, lambda _: cells, lambda _, at: place(at))[0]


def rows_of_values(
    count: int, cells: Callable[[int], Collection[object]], place: Callable[[int, int], str]
) -> list[Values]:
    """The rows of a matrix as numbers; ``cells(i)`` is row i."""
    rows = [_as_floats(cells(at), partial(place, at)) for at in range(count)]
    if all(row.dtype != object for row in rows):
        first = (islice(cells(at), _NOTED) for at in range(min(count, _NOTED)))
        if any(map(_is_overprinted, chain.from_iterable(first))):
            note("floats printed too long count by their shortest decimals")
        return rows
    for at, row in enumerate(rows):
        floats = (pair for pair in enumerate(cells(at)) if type(row.item(pair[0])) is float)
        if long := {i: _exact(str(cell)) for i, cell in floats if _is_overprinted(cell)}:
            if not mends("some numbers of 16 to 19 digits lose their last digits"):
                break
            rows[at] = row.astype(object)
            rows[at][list(long)] = list(long.values())
    return rows


def question_doubles(texts: Sequence[str]) -> None:
    """Warn if a library, which reads these numbers as doubles, loses digits."""
    if values_of(texts, lambda _: "an entry").dtype == object:
        warn("some entries have more digits than a double, and were rounded to the nearest")


def _is_overprinted(cell: object) -> bool:
    """Whether a cell that passes for a float has other digits than that float's shortest."""
    text = cell.strip() if isinstance(cell, str) else ""
    is_long = len(text) > 16 and "/" not in text and bool(NUMBER.fullmatch(text))
    return is_long and Decimal(text) != Decimal(repr(float(text)))


def _as_floats(cells: Collection[object], place: Callable[[int], str]) -> Values:
    """Each cell that may be a float as that float, and the others exactly."""
    if isinstance(cells, np.ndarray) and cells.ndim == 1 and cells.dtype.kind in "biuf":
        return _from_array(cells)
    if not isinstance(cells, Texts):
        texts = [cell for cell in cells if type(cell) is str and "\0" not in cell]
        if len(texts) < max(len(cells), 1):
            return _one_by_one(enumerate(cells), place)
        cells = Texts(["\0".join(texts)])
    parts, start = [np.zeros(0)], 0
    for block in cells.blocks():
        quick = digits.parsed(block)
        if quick is None:
            values = _one_by_one(enumerate(block.split("\0"), start), place)
        else:
            values, unsure = quick
            if unsure.any():
                numbered = compress(enumerate(block.split("\0"), start), unsure.tolist())
                settled = _one_by_one(numbered, place)
                values = values.astype(settled.dtype)
                values[unsure] = settled
        parts.append(values)
        start += len(values)
    return np.concatenate(parts)


def _one_by_one(cells: Iterable[tuple[int, object]], place: Callable[[int], str]) -> Values:
    found: list[Value] = []
    for at, cell in cells:
        try:
            found.append(_value_of(cell))
        except InputError as error:
            raise InputError(f"{place(at)}{error}") from None
    plain = all(type(v) is float or (type(v) is int and abs(v) < WHOLE_FLOATS) for v in found)
    return np.array(found, dtype=np.float64 if plain else object)


def is_missing(values: Values) -> NDArray[np.bool_]:
    return np.asarray(values != values, dtype=bool)


def require_finite(values: Values, place: Callable[..., str], what: str) -> None:
    """Refuse the first NaN or infinity; ``place`` takes its indices."""
    if values.dtype == object:
        floats = [v if type(v) is float else 0.0 for v in values.flat]
        values = np.array(floats).reshape(values.shape)
    finite = np.isfinite(values)
    if not finite.all():
        at = tuple(map(int, np.unravel_index(finite.argmin(), values.shape)))
        cause = "missing or NaN" if math.isnan(values[at]) else "infinite"
        raise InputError(f"{place(*at)}: the {what} is {cause}")


def names_of(names: Iterable[object] | None, points: int) -> tuple[str, ...] | None:
    """Names as text. Names that only repeat the points' numbers are no names."""
    if names is None:
        return None
    texts = tuple(map(str, items_of(names, "the names")))
    if len(texts) != points:
        raise InputError(f"{len(texts)} names for {points} points")
    return None if all(map(str.__eq__, texts, map(str, range(points)))) else texts


def _from_array(cells: NDArray[np.generic]) -> Values:
    if cells.dtype.kind == "f" and cells.dtype.itemsize == 4:
        parts = np.array_split(cells.astype(np.float32), len(cells) // _STRIDE + 1)
        return np.concatenate([digits.shortest(part) for part in parts])
    if cells.dtype.kind == "f" and cells.dtype.itemsize < 4:
        distinct, copies = np.unique(cells, return_inverse=True)
        return distinct.astype(str).astype(np.float64)[copies]
    with np.errstate(over="ignore"):
        floats = cells.astype(np.float64)
    longer = cells.dtype.itemsize > 8 and ((floats != cells) & np.isfinite(cells)).any()
    if longer and mends("long doubles are cut to doubles"):
        return _one_by_one(enumerate(Decimal(str(cell)) for cell in cells), "number {}".format)
    if cells.dtype.kind != "f" and np.abs(floats).max(initial=0) >= WHOLE_FLOATS:
        return cells.astype(object)
    return floats


def _value_of(cell: object) -> Value:
    """Errors begin with a colon, for the caller to put the place in front."""
    if isinstance(cell, float):
        return float(cell)
    if type(cell) is int:
        return cell
    if isinstance(cell, str | Decimal):
        return _from_text(str(cell).strip(), may_be_float=isinstance(cell, str))
    if isinstance(cell, numbers.Integral | np.bool_):
        return int(cell)
    if isinstance(cell, numbers.Rational):
        whole, parts = int(cell.numerator), int(cell.denominator)
        return whole if parts == 1 else Rational(whole, parts)
    if isinstance(cell, np.longdouble):
        return float(cell) if float(cell) == cell else _from_text(str(cell), may_be_float=False)
    if isinstance(cell, numbers.Real):
        return _from_text(str(cell), may_be_float=True)
    if cell is None or type(cell).__name__ == "NAType":
        return math.nan
    raise InputError(f": a {type(cell).__name__} is not a number")


def _from_text(text: str, may_be_float: bool) -> Value:
    if text.lower() in MISSING:
        return math.nan
    if text.lower() in INFINITE:
        return math.inf
    if text == NO_VALUE:
        raise InputError(
            ": a formula that was never computed; open the workbook in a spreadsheet program, "
            "recalculate it and save it"
        )
    exact = _exact(text)
    if may_be_float and not text.lstrip("+-").isdigit() and "/" not in text:
        written, nearest = Decimal(text), float(text)
        length = len(written.as_tuple().digits)
        if written == Decimal(repr(nearest)):
            return nearest
        if 16 <= length <= 19 and written == Decimal(f"{nearest:.{length - 1}e}"):
            return nearest  # a float, printed with more digits than it needs
    return exact


def _exact(text: str) -> int | Rational:
    exact = parse_exact(text, "")
    return exact.p if exact.q == 1 else exact
