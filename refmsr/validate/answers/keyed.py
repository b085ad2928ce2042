"""Objects that say which point each label is for: series, frames, dicts and records."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from refmsr.input.construct.columns import Column
from refmsr.input.construct.frames import as_frame, frame_columns
from refmsr.model.errors import InputError
from refmsr.validate.answers.answer import Labels
from refmsr.validate.answers.discs import discs_in_table
from refmsr.validate.answers.labels import NOISE, labels_from
from refmsr.validate.answers.lines import labels_of_groups
from refmsr.validate.answers.points import Points, text_of, title_of
from refmsr.validate.answers.table import axis_titles, is_key, labels_in_table
from refmsr.validate.values import is_list, items


def keyed_labels(value: object, points: Points) -> Labels:
    """From a list, a dict from points to labels, a series or a frame."""
    if isinstance(value, Labels):
        return value
    if columns := columns_in(value, points):
        return _labels_in(columns, points)
    index = list(value) if isinstance(value, Mapping) else _index_of(value, points)
    labels = labels_from(list(value.values()) if isinstance(value, Mapping) else value)
    if index is None:
        return labels
    texts = list(map(text_of, index))
    title = getattr(getattr(value, "index", None), "name", None)
    match = points.named(texts, title_of(str(title or "index")), sure=True)
    if match is None or not points.are_listed(match):
        raise InputError(
            f"its labels are keyed, and {points.mismatch(texts)}; if they are in the input's "
            "order, give them as a plain list"
        )
    return labels.of(points.accept(match), points.n)


def groups_in(value: Mapping[str, object], points: Points) -> Labels | None:
    """From a dict of each cluster's points, if it has every point once."""
    if not all(map(is_list, value.values())):
        return None
    groups = [items(group, "") for group in value.values()]
    match = points.named([text_of(cell) for group in groups for cell in group], sure=True)
    if match is None or not points.are_listed(match) or len(groups) == 1 < points.k:
        return None
    noise = [bool(NOISE.fullmatch(label)) for label in value]
    return labels_of_groups(list(map(len, groups)), noise, match, points)


def columns_in(value: object, points: Points) -> list[Column]:
    """A frame's columns, after its index if that says anything."""
    if (frame := as_frame(value)) is None:
        return []
    columns, index = frame_columns(frame), _index_of(value, points)
    if index is None:
        return columns
    title = str(getattr(frame.index, "name", None) or "index")
    return [replace(column_of(0, title, index), declared=False), *columns]


def columns_of_records(records: Sequence[Mapping[str, object]]) -> list[Column]:
    return [
        column_of(at, title, [record.get(title) for record in records])
        for at, title in enumerate(records[0])
    ]


def column_of(position: int, title: str, cells: Collection[object]) -> Column:
    listed = list(cells.values() if isinstance(cells, Mapping) else cells)
    return Column(position, title, listed, f"row {{}}, column {position}".format)


def keys_beside(entries: Mapping[str, object], count: int, points: Points) -> list[Column]:
    """Those entries of an object that say, for each of ``count`` labels, which point it is for."""
    known = {*axis_titles(points), *(key.title for key in points.keys)}
    columns = (
        column_of(1, title, entry)
        for title, entry in entries.items()
        if isinstance(entry, Collection) and (is_list(entry) or isinstance(entry, Mapping))
        if len(entry) == count and title != "points"
    )
    flat = (c for c in columns if not any(map(is_list, list(c.cells)[:1])))
    return [c for c in flat if is_key(c) or title_of(c.title) in known]


def table_in(columns: Sequence[Column], points: Points) -> dict[str, object]:
    """Balls or labels, under the keys that an answer has for them."""
    return discs_in_table(columns, points) or {"labels": _labels_in(columns, points)}


def _labels_in(columns: Sequence[Column], points: Points) -> Labels:
    return labels_in_table(columns, points, lambda column: labels_from(column.cells))


def _index_of(value: object, points: Points) -> list[object] | None:
    """pandas' index, unless it is the one that pandas gives to rows which have none."""
    index = getattr(value, "index", None)
    if not isinstance(index, Iterable):
        return None
    if (getattr(index, "start", None), getattr(index, "step", None)) != (0, 1):
        return list(index)
    if len(listed := list(index)) == points.n:
        points.accept(points.numbered(np.arange(len(listed))))  # for its warning
    return None
