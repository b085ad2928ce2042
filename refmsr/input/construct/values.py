"""Users' numbers, whatever their type.

A float stands for the shortest decimal that gives it back, so 0.1 is one tenth, and an array means
the same as the file that it was saved to. NaN stands for a missing value.
"""

import math
import numbers
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain, compress
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.geometry.scale import WHOLE_FLOATS as WHOLE_FLOATS
from refmsr.geometry.scale import Value as Value
from refmsr.geometry.scale import Values as Values
from refmsr.input.construct import digits
from refmsr.model.errors import InputError
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.numbers import parse_exact

NUMBER = re.compile(
    r"[+-]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[0-9]+ */ *[0-9]+)"
)
MISSING = frozenset(
    {"", "-", "–", "—", "?", ".", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "none"}
    | {"#n/a", "#nv", "#div/0!", "#value!", "#ref!", "#num!", "#name?"}
)
INFINITE = frozenset(sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "∞"))

NO_VALUE = "#formula"
"""Stands in a table for a formula that was never computed."""

Counted: TypeAlias = Literal["points", "vertices", "edges", "points in a matrix"]
LIMITS: dict[Counted, int] = {
    "points": 2_000_000,
    "vertices": 200_000,
    "edges": 3_000_000,
    "points in a matrix": MATRIX_POINTS,
}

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


def require_few_enough(count: int, what: Counted = "points") -> None:
    if count > LIMITS[what]:
        raise InputError(f"{count} {what}; the limit is {LIMITS[what]}")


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
    """A row or a column as numbers; ``place(i)`` names cell i in an error."""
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
    floats = cells.astype(np.float64)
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
    exact = parse_exact(text, "")
    if may_be_float and not text.lstrip("+-").isdigit() and "/" not in text:
        written, nearest = Decimal(text), float(text)
        length = len(written.as_tuple().digits)
        if written == Decimal(repr(nearest)):
            return nearest
        if 16 <= length <= 19 and written == Decimal(f"{nearest:.{length - 1}e}"):
            return nearest  # a float, printed with more digits than it needs
    return exact.p if exact.q == 1 else exact
