"""Data frames, recognised by their shape so that neither pandas nor polars is a dependency."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np

from refmsr.input.construct.columns import Column, counts_up
from refmsr.input.construct.values import require_few_enough
from refmsr.model.errors import InputError
from refmsr.model.metric import Keys


@runtime_checkable
class _Pandas(Protocol):
    index: Sequence[object]
    columns: Sequence[object]

    def items(self) -> Iterable[tuple[object, object]]: ...


@runtime_checkable
class _ByTitle(Protocol):
    def __len__(self) -> int: ...
    def __getitem__(self, title: object) -> object: ...


@dataclass(frozen=True)
class Frame:
    index: Sequence[object]
    columns: Sequence[object]
    cells: Sequence[object]
    """An array for each column."""


def as_frame(data: object) -> Frame | None:
    """pandas' frames, polars', Arrow's tables, and numpy's arrays with named fields."""
    if hasattr(type(data), "collect_schema") and hasattr(type(data), "collect"):
        raise InputError("the frame is lazy: call .collect()")
    if hasattr(data, "columns") and isinstance(data, _Pandas):
        return Frame(data.index, list(data.columns), [cells for _, cells in data.items()])
    titles = getattr(data, "column_names", None) or getattr(data, "columns", None)
    titles = data.dtype.names if isinstance(data, np.ndarray) and data.ndim == 1 else titles
    if isinstance(titles, list | tuple) and isinstance(data, _ByTitle):
        return Frame(range(len(data)), titles, [data[title] for title in titles])
    return None


def frame_columns(frame: Frame) -> list[Column]:
    """Each column in its own dtype: the frame as one array would turn long integers to floats."""

    def column(at: int, title: object) -> Column:
        cells = np.asarray(frame.cells[at])
        rows = list(cells) if cells.ndim > 1 else cells  # polars' arrays
        return Column(at, str(title), rows, lambda i: f"row {frame.index[i]}, column {title}")

    return [column(at, title) for at, title in enumerate(frame.columns)]


def index_names(frame: Frame) -> list[str] | None:
    """The index, unless it only numbers the rows from 0."""
    if _counts_rows(frame):
        return None
    names = list(map(str, frame.index))
    return None if counts_up(names, [0]) else names


def index_keys(frame: Frame) -> Keys:
    return () if _counts_rows(frame) else (("index", frame.index),)


def _counts_rows(frame: Frame) -> bool:
    return np.array_equal(np.asarray(frame.index), np.arange(len(frame.index)))


def frame_matrix(frame: Frame) -> tuple[object, list[str] | None]:
    """The rows of a distance matrix, and the points' names."""
    require_few_enough(len(frame.index), "points in a matrix")
    columns, names = frame_columns(frame), index_names(frame)
    if len(columns) == len(frame.index) + 1 and (
        not columns[0].is_numeric or columns[0].title == "Unnamed: 0"
    ):
        names = columns.pop(0).texts()
    titles = [column.label for column in columns]
    if names is not None and len(titles) == len(names):
        columns = [columns[at] for at in column_order(names, titles)]
    elif names is None and len(titles) == len(frame.index):
        names = titles
    same = len({np.asarray(column.cells).dtype for column in columns}) == 1
    cells = [np.asarray(column.cells, dtype=None if same else object) for column in columns]
    return (np.column_stack(cells) if cells else []), names


def column_order(rows: Sequence[str], columns: Sequence[str]) -> list[int]:
    """For each row of a matrix, the column with its name.

    Columns that share hardly any name with the rows (V1, V2, ...) are taken in order.
    """
    own, others = ([" ".join(n.casefold().split()) for n in names] for names in (rows, columns))
    if len(set(rows)) == len(rows) and set(rows) == set(columns):
        own, others = list(rows), list(columns)
    position = {name: at for at, name in enumerate(others)}
    if own != others and len(position) == len(own) and set(own) == set(others):
        return [position[name] for name in own]
    numbered = all(name.isdigit() for name in own + others)
    for at, name in enumerate(own):
        if name != others[at] and name in position and not numbered:
            raise InputError(
                f"the rows and the columns are named differently: row {rows[at][:40]!r} "
                f"stands where the columns have {columns[at][:40]!r}"
            )
    return list(range(len(own)))
