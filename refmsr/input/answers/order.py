"""Which point each row of an answer is about: by a number, a name, or the point's coordinates."""

from collections.abc import Callable, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from refmsr.input.construct.columns import Column, names_rows
from refmsr.input.table.notation import is_word
from refmsr.input.table.spelling import inert, loosely
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric

_Floats = NDArray[np.float64]


def points_of(cells: Sequence[str], metric: Metric, numbers: bool = True) -> list[int] | None:
    """The points, if the cells list each once: by name, or by number from 0 or from 1."""
    n = len(metric)
    if len(cells) != n or len(set(cells)) != n:
        return None
    for spell in (str, inert, loosely) if metric.names else ():
        point = {spell(name): at for at, name in enumerate(metric.names or ())}
        spelled = list(map(loosely, cells)) if spell is loosely else cells
        if point.keys() == set(spelled) and len(point) == n:
            return [point[cell] for cell in spelled]
    return _numbered(cells) if numbers else None


def _numbered(cells: Sequence[str]) -> list[int] | None:
    if not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
        return None
    numbers = list(map(int, cells))
    start = min(min(numbers), 1)
    points = [number - start for number in numbers]
    return points if len(set(points)) == max(points) + 1 == len(cells) else None


def is_key(column: Column) -> bool:
    return column.title is not None and names_rows(column.title)


def listed_order(column: Column, metric: Metric) -> list[int] | None:
    """The point of each row, if this column lists them."""
    keyed = column.position == 0 or is_key(column)
    if not keyed and not any(map(is_word, column.sample[:50])):
        return None
    cells = column.texts()
    if all(cell.endswith(":") for cell in cells):
        cells = [cell[:-1] for cell in cells]
    ours = column.title == "point" and "0" in cells and len(cells) == len(metric)
    return (_numbered(cells) if ours else None) or points_of(cells, metric, keyed)


def data_order(columns: Sequence[Column], metric: Metric) -> tuple[list[Column], list[int] | None]:
    """The columns that repeat the points' coordinates, in any order of rows, and that order."""
    given = metric.coordinates
    numeric = [column for column in columns if column.is_numeric]
    if given is None or len(numeric) < given.shape[1]:
        return [], None
    room = np.minimum(1e-5 * np.abs(given).max(axis=0), 1e-3 * np.ptp(given, axis=0))
    values = {column: found for column in numeric if (found := _floats(column)) is not None}
    arrange: Callable[[_Floats], _Floats]
    for arrange in (np.asarray, np.sort):
        free, copies = {column: arrange(found) for column, found in values.items()}, []
        for at, most in enumerate(room):
            axis = arrange(given[:, at])
            same = next((c for c, found in free.items() if (abs(found - axis) <= most).all()), None)
            if same is None:
                break
            copies.append(same)
            del free[same]
        else:
            if arrange is np.asarray:
                return copies, list(range(len(given)))
            rows, order = np.column_stack([values[c] for c in copies]), np.empty(len(given), int)
            order[np.lexsort(rows.T)] = np.lexsort(given.T)
            return copies, order.tolist() if (abs(rows - given[order]) <= room).all() else None
    return [], None


def may_be_reordered(labels: Column, unknown: Sequence[Column], metric: Metric) -> bool:
    """Whether the rows look sorted, beside columns that could be the points' numbers or data.

    Data that were rounded or rescaled still rise with a coordinate if the rows kept their order.
    """
    if not unknown or len(clusters := set(cells := labels.texts())) == 1:
        return False
    given, grouped = metric.coordinates, sum(1 for _ in groupby(cells)) == len(clusters)
    members = _numbered(unknown[0].texts()) if len(unknown) == 1 else None
    if grouped and members and members != sorted(members):
        return True
    copies = [found for c in unknown if c.is_numeric and (found := _floats(c)) is not None]
    if given is None or len(copies) < given.shape[1]:
        return False

    def rises(values: _Floats) -> bool:
        return bool((values[1:] >= values[:-1]).all() and values[-1] > values[0])

    kept = all(any(rises(c[np.lexsort((c, axis))]) for c in copies) for axis in given.T[:2])
    return not kept and (grouped or any(rises(c) or rises(-c) for c in copies))


def _floats(column: Column) -> _Floats | None:
    try:
        return column.values().astype(np.float64)
    except (InputError, OverflowError):
        return None


def require_no_key(column: Column, metric: Metric) -> None:
    """A column that lists the points, but not each once, gives no order to rely on."""
    cells, names = column.texts(), list(metric.names or ())
    known = set(names)
    if all(cell.isdigit() for cell in cells) and not known.issuperset(cells):
        start = "0" not in cells
        known = {str(point + start) for point in range(len(metric))}
    if cells == names or 2 * sum(cell in known for cell in cells) < len(cells):
        return
    seen: set[str] = set()
    for at, cell in enumerate(cells if len(set(names)) == len(names) else ()):
        if cell not in known:
            raise InputError(f"{column.place(at)}: the input has no point {cell[:40]!r}")
        if cell in seen:
            raise InputError(f"{column.place(at)}: point {cell[:40]} is listed twice")
        seen.add(cell)
    raise InputError(f"column {column.label} is out of order, and some points share a name")
