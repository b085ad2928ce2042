"""A metric from a matrix of distances."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.geometry.scale import (
    Decimals,
    Scaled,
    default_decimals,
    exactly,
    rounded_up,
    simplified,
    step,
)
from refmsr.input.construct.frames import as_frame, frame_matrix, index_keys
from refmsr.input.construct.layout import Square, from_condensed, from_rows
from refmsr.input.construct.noise import (
    Origin,
    Symmetrize,
    are_singles,
    evened,
    symmetric_floats,
    symmetric_integers,
)
from refmsr.input.construct.precision import (
    checked_decimals,
    floats_rounded_up,
    is_computed,
    length_text,
    rounding_note,
)
from refmsr.input.construct.values import (
    Values,
    is_scalar,
    items_of,
    names_of,
    require_few_enough,
    require_finite,
    rows_of_values,
    values_of,
)
from refmsr.model.errors import InputError
from refmsr.model.matrix import INT64_LIMIT, IntMatrix
from refmsr.model.metric import Metric
from refmsr.model.wording import counted, warn


def from_matrix(
    data: object, names: Iterable[object] | None, decimals: object, symmetrize: Symmetrize | None
) -> Metric:
    if (frame := as_frame(data)) is not None:
        data, own_names = frame_matrix(frame)
        metric = from_matrix(data, own_names if names is None else names, decimals, symmetrize)
        whole = len(metric) == len(frame.index)  # a triangle may lack a row
        return replace(metric, keys=index_keys(frame)) if whole else metric
    rows = items_of(data, "a distance matrix")
    if not len(rows):
        raise InputError("the matrix is empty")
    if is_scalar(rows[0]):
        square = from_condensed(values_of(rows, "entry {}".format), "entry {}".format)
        return from_square(square, names, checked_decimals(decimals), symmetrize)
    require_few_enough(len(rows), "points in a matrix")
    if decimals is None and (integers := _small_integers(rows)) is not None:
        return Metric(
            integers,
            names=names_of(names, len(rows)),
            description=f"{counted(len(rows), 'point')}, full matrix",
            reading={"decimals": "exact"},
        )
    cells = [items_of(row, f"row {i}") for i, row in enumerate(rows)]
    square = from_rows(rows_of_values(len(cells), cells.__getitem__, _place), _place)
    return from_square(square, names, checked_decimals(decimals), symmetrize)


def _place(row: int, column: int | None) -> str:
    return f"row {row}" if column is None else f"row {row}, column {column}"


def _small_integers(rows: "Sequence[object] | NDArray[np.generic]") -> IntMatrix | None:
    """The common case, quickly: a valid full matrix of integers that fit."""
    if isinstance(rows, np.ndarray):
        if rows.dtype.kind not in "iu" or rows.shape != (len(rows), len(rows)):
            return None
    else:
        lists = [row for row in rows if isinstance(row, list | tuple) and len(row) == len(rows)]
        if len(lists) != len(rows) or set(map(type, chain(*lists))) != {int}:
            return None
    matrix = np.asarray(rows)
    if matrix.min() < 0 or int(matrix.max()) >= INT64_LIMIT:
        return None
    valid = not matrix.diagonal().any() and (matrix == matrix.T).all()
    return matrix.astype(np.int64) if valid else None


def from_square(
    square: Square,
    names: Iterable[object] | None,
    asked: Decimals | None,
    symmetrize: Symmetrize | None,
) -> Metric:
    """Check the matrix, even out float noise, and round as asked or as computed floats need."""
    n = len(square.values)
    texts = names_of(names, n)

    def place(i: int, j: int) -> str:
        return square.place(i, j) + (f" ({texts[i][:40]} to {texts[j][:40]})" if texts else "")

    require_finite(square.values, place, "distance")
    values, decimals = square.values, asked
    single: Origin | None = "single floats" if are_singles(values) else None
    if decimals != "exact" and is_computed(values):
        values = symmetric_floats(values, symmetrize) if symmetrize else values
        values, noise = evened(values, Rational(1), place, single or "computed floats")
        decimals = _default_decimals(values) if decimals is None else decimals
        scaled, rounding = floats_rounded_up(values, decimals), step(decimals)
    else:
        given = exactly(values)
        given = symmetric_integers(given, given.integers.T, symmetrize) if symmetrize else given
        floats = (v for v in values.flat if isinstance(v, float))
        tolerant = (given.unit != 1 or given.integers.dtype == object) and any(floats)
        origin = single or ("short floats" if tolerant else "exact")
        integers, noise = evened(given.integers, given.unit, place, origin)
        decimals = "exact" if decimals is None else decimals
        scaled, rounding = rounded_up(Scaled(integers, given.unit), decimals)
    _announce(noise, rounding if asked is None else Rational(0))
    scaled = simplified(scaled)
    return Metric(
        scaled.integers,
        scaled.unit,
        texts,
        rounding=rounding + noise,
        description=f"{counted(n, 'point')}, {square.kind}{rounding_note(rounding, decimals)}",
        reading={"decimals": decimals},
    )


def _default_decimals(rows: Iterable[Values]) -> int:
    """The default precision, given each point's distances."""
    positive = [part for row in rows if len(part := row[row > 0])]
    largest = max((math.log10(row.max()) for row in positive), default=0)
    return default_decimals(largest, [math.log10(row.min()) for row in positive])


def _announce(noise: Rational, rounding: Rational) -> None:
    notes = []
    if noise:
        notes.append(
            f"float noise below {length_text(noise)} was evened out "
            "(the larger of d(i, j) and d(j, i) counts, and d(i, i) is 0)"
        )
    if rounding:
        notes.append(
            f"the distances are long floats and were rounded up to {length_text(rounding)} "
            "(--decimals sets the precision)"
        )
    if notes:
        warn("; ".join(notes))
