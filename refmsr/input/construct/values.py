"""Users' numbers, whatever their type.

A float stands for the shortest decimal that gives it back, so 0.1 is one tenth, and an array means
the same as the file that it was saved to. NaN stands for a missing value.
"""

import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.metric import MAX_POINTS
from refmsr.model.numbers import parse_exact

Value: TypeAlias = int | float | Rational

Values: TypeAlias = NDArray[np.float64]
"""float64 where that loses nothing; otherwise dtype object, holding ``Value``s."""

WHOLE_FLOATS = 2**53
"""Every integer below this is a float."""

NUMBER = re.compile(
    r"[+-]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[0-9]+ */ *[0-9]+)"
)
MISSING = frozenset(
    {"", "-", "–", "—", "?", ".", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "none"}
    | {"#n/a", "#nv", "#div/0!", "#value!", "#ref!", "#num!", "#name?"}
)
INFINITE = frozenset(sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "∞"))

_SHORT_NUMBERS = re.compile(r"[0-9.,+\-eE]*")
_LONG_EXPONENT = re.compile(r"[eE][+-]?[0-9]{3}")


def require_few_enough(points: int) -> None:
    if points > MAX_POINTS:
        raise InputError(f"{points} points; the limit is {MAX_POINTS}")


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


def values_of(
    cells: "Sequence[object] | NDArray[np.generic]", place: Callable[[int], str]
) -> Values:
    """A row or a column as numbers; ``place(i)`` names cell i in an error."""
    if isinstance(cells, np.ndarray) and cells.ndim == 1 and cells.dtype.kind in "biuf":
        return _from_array(cells)
    texts = [cell for cell in cells if type(cell) is str]
    if len(texts) == len(cells) and (quick := _from_plain_texts(texts)) is not None:
        return quick
    found: list[Value] = []
    for at, cell in enumerate(cells):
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
    return None if texts == tuple(map(str, range(points))) else texts


def _from_array(cells: NDArray[np.generic]) -> Values:
    if cells.dtype.kind == "f" and cells.dtype.itemsize < 8:
        return cells.astype(str).astype(np.float64)  # by way of float32's own shortest decimals
    floats = cells.astype(np.float64)
    if cells.dtype.kind != "f" and np.abs(floats).max(initial=0) >= WHOLE_FLOATS:
        return cells.astype(object)
    return floats


def _from_plain_texts(texts: list[str]) -> Values | None:
    """The quick way, for numbers that are short or that Python or numpy.savetxt printed."""
    joined = ",".join(texts)
    if not _SHORT_NUMBERS.fullmatch(joined) or _LONG_EXPONENT.search(joined):
        return None
    try:
        floats = list(map(float, texts))
    except ValueError:
        return None
    if max(map(len, texts), default=0) > 15 and not all(
        len(text) <= 15 or text == (f"{value:.18e}" if len(text) > 23 else repr(value))
        for text, value in zip(texts, floats, strict=True)
    ):
        return None
    return np.array(floats)


def _value_of(cell: object) -> Value:
    """Errors begin with a colon, for the caller to put the place in front."""
    if isinstance(cell, float):
        return float(cell)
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
    exact = parse_exact(text, "")
    if may_be_float and not text.lstrip("+-").isdigit() and "/" not in text:
        written, nearest = Decimal(text), float(text)
        digits = len(written.as_tuple().digits)
        if written == Decimal(repr(nearest)):
            return nearest
        if 16 <= digits <= 19 and written == Decimal(f"{nearest:.{digits - 1}e}"):
            return nearest  # a float, printed with more digits than it needs
    return exact.p if exact.q == 1 else exact
