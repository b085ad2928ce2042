"""From any object to the documented form: frames, series, records, dicts and fitted estimators."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import repeat

import numpy as np

from refmsr.input.construct.columns import Column, counts_up
from refmsr.input.construct.frames import as_frame, frame_columns
from refmsr.model.errors import InputError
from refmsr.model.result import Cluster
from refmsr.validate.answers.answer import Labels
from refmsr.validate.answers.columns import MEMBERS, axis_titles, is_key, is_label_title
from refmsr.validate.answers.discs import discs_in_table
from refmsr.validate.answers.entries import Entries
from refmsr.validate.answers.labels import NOISE, labels_from, marks_outliers
from refmsr.validate.answers.lines import labels_of_groups
from refmsr.validate.answers.points import Points, text_of, title_of
from refmsr.validate.answers.table import labels_in_table
from refmsr.validate.values import described, is_list, is_number, items, number

Form = dict[str, object]
"""It may have ``labels``, which are then in the input's order, and ``clusters``, a list."""


def documented_form(value: object, points: Points) -> tuple[Form, bool]:
    """With it, whether the value was a bare list, whose meaning is a guess."""
    if "labels_" in getattr(value, "__dict__", ()):
        value = {key: entry for key, entry in vars(value).items() if key.endswith("_")}
    if isinstance(value, Mapping):
        return _from_mapping(value, points), False
    columns = _frame_columns(value, points)
    if len(columns) == 1 or not all(str(column.title).isdecimal() for column in columns):
        return _from_table(columns, points), False
    if not is_list(value) and not isinstance(value, Labels):
        raise InputError(f"must be an object or a list, not {described(value)}")
    if isinstance(value, np.ndarray) and value.shape[1:] == (1,):
        value = np.asarray(value).ravel()
    entries = [] if isinstance(value, Labels) else items(value, "it")
    if _is_flat(entries):
        indexed = isinstance(value, Labels) or hasattr(value, "index")
        return {"labels": _labels(value if indexed else entries, points)}, True
    return _from_rows(_without_noise(value, entries, points), points), all(map(is_list, entries))


def _from_mapping(value: Mapping[object, object], points: Points) -> Form:
    given = Entries(value, "")
    form, clusters, key = dict(given.given), given.peek("clusters"), _labels_key(given, points.n)
    if key is not None:
        labels = form.pop(key)
        if isinstance(labels, Collection) and (keys := _keys_beside(form, len(labels), points)):
            labels = _from_table([*keys, _column(2, "cluster", labels)], points)["labels"]
        form["labels"] = _labels(labels, points)
    if clusters is not None and given.key("clusters") != key:
        rows = items(_values(form.pop(given.key("clusters"))), '"clusters"')
        if isinstance(clusters, Mapping):  # no documented form, so keys come before numbers
            rows = [{"ids": row} if is_list(row) else row for row in rows]
        rows = rows if key else _without_noise(clusters, rows, points)
        form |= {"clusters": rows} if key else _from_rows(rows, points)
    if any(given.peek(name) is not None for name in ("clusters", "centers", "feasible")) or key:
        return form
    return _without_keywords(value, given, points)


def _without_keywords(value: Mapping[object, object], given: Entries, points: Points) -> Form:
    """From points to labels, or from labels to points, or a table. Anything else stays as it is."""
    form = given.given
    lists = {key: items(entry, key) for key, entry in form.items() if is_list(entry)}
    if not lists:
        named = points.named(list(form)) or (len(value) == points.n and "cost" not in form)
        return {"labels": _labels(value, points)} if named else form
    rest, first = {key: form[key] for key in form if key not in lists}, next(iter(lists.values()))
    if len(lists) == 1 and _are_records(first, points):  # under any name
        return rest | _from_rows(first, points)
    if len(lists) == 1 and first and all(map(is_list, first)):
        lists = {str(at): items(group, "") for at, group in enumerate(first)}
    if given.peek("radius") is not None and len(set(map(len, lists.values()))) == 1:
        return _from_table([_column(0, key, cells) for key, cells in lists.items()], points)
    match = points.named(
        [text_of(cell) for group in lists.values() for cell in group], meant="keys"
    )
    may_be_labels = len(lists) == 1 < points.k and not any(key[-1:].isdigit() for key in lists)
    if match is None or not points.are_listed(match) or may_be_labels:
        return form
    sizes, noise = list(map(len, lists.values())), [bool(NOISE.fullmatch(key)) for key in lists]
    return rest | {"labels": labels_of_groups(sizes, noise, match, points)}


def _labels_key(given: Entries, n: int) -> str | None:
    """The key "labels" or, for want of any other clustering, a title such as "cluster"."""
    if given.peek("labels") is not None:
        return given.key("labels")
    other = given.peek("clusters") is not None or given.peek("radii") is not None
    for key, entry in given.given.items():
        if is_label_title(key) and (key == "clusters" or not other) and _has(_values(entry), n):
            return key if _is_flat(items(_values(entry), key)) else None
    return None


def _keys_beside(form: Form, count: int, points: Points) -> list[Column]:
    """Take out the entries that say, for each of ``count`` labels, which point it is for."""
    axes = set(axis_titles(points))
    known, keys = {key.title for key in points.keys}, []
    if axes <= set(map(title_of, form)):
        known |= axes
    for title in [title for title in form if count and _has(_values(form[title]), count)]:
        column = _column(1, title, cells := items(_values(form[title]), title))
        if title == "points":  # their names or their coordinates, which no title tells apart
            keys += [replace(column, title=None)] if _is_flat(cells) else _columns_of_rows(cells)
            del form[title]
        elif _is_flat(cells) and (is_key(column) or title_of(title) in known):
            keys.append(column)
            del form[title]
    return keys


def _from_rows(rows: list[object], points: Points) -> Form:
    """Clusters, unless they are the rows of a table: records, or lists with words or fractions."""
    if _are_records(rows, points):
        records = [Entries(row, "").given for row in rows]
        cells = {title: [record.get(title) for record in records] for title in records[0]}
        return _from_table([_column(at, *pair) for at, pair in enumerate(cells.items())], points)
    sequences = all(isinstance(row, list | tuple | np.ndarray) and is_list(row) for row in rows)
    columns = _columns_of_rows(rows) if sequences and not all(map(_is_whole, rows)) else []
    if len(columns) > 1:
        if len(rows) == points.n > points.k:
            return _from_table(columns, points)
        return discs_in_table(columns, points) or {"clusters": rows}
    return {"clusters": rows}


def _without_noise(holder: object, rows: list[object], points: Points) -> list[object]:
    """Less a group of outliers, which a key, a series' index or its own label marks as such."""
    if _are_records(rows, points):
        return rows
    keys = list(holder) if isinstance(holder, Mapping) else getattr(holder, "index", None)
    kept = []
    for key, row in zip(keys if isinstance(keys, Iterable) else repeat(None), rows, strict=False):
        own = map(row.get, ("id", "name", "label", "cluster")) if isinstance(row, Mapping) else ()
        if not any(marks_outliers(label, points) for label in (key, *own)):
            kept.append(row)
    return kept


def _are_records(rows: list[object], points: Points) -> bool:
    """Whether they are objects that each stand for a point or for an x, y, r, not for a cluster."""
    if not rows or not all(isinstance(row, Mapping) and not is_list(row) for row in rows):
        return False
    first = Entries(rows[0], "")
    if any(is_list(entry) for key, entry in first.given.items() if MEMBERS.fullmatch(key)):
        return False
    labelled = any(map(is_label_title, first.given))
    if first.peek("center") is None:
        return labelled or (first.peek("radius") is not None and len(first.given) > 1)
    return labelled and len(rows) == points.n > points.k


def _from_table(columns: Sequence[Column], points: Points) -> Form:
    return discs_in_table(columns, points) or {"labels": _labels_in(columns, points)}


def _labels_in(columns: Sequence[Column], points: Points) -> Labels:
    return labels_in_table(columns, points, lambda column: labels_from(column.cells, points))


def _labels(value: object, points: Points) -> Labels:
    """From a list, a dict from points to labels, a series or a frame."""
    if isinstance(value, Labels):
        return value
    if columns := _frame_columns(value, points):
        return _labels_in(columns, points)
    index = list(value) if isinstance(value, Mapping) else _index_of(value, points)
    labels = labels_from(_values(value), points)
    if index is None:
        return labels
    texts = list(map(text_of, index))
    title = "" if isinstance(value, Mapping) else title_of(_index_title(value))
    counts = title == "index" and counts_up(texts) and not points.is_graph
    match = points.named(texts, title, "numbers" if counts else "keys")
    if match is None or not points.are_listed(match):
        return replace(labels, doubt=points.overlook(texts, title, "the labels are keyed"))
    return points.labelled(labels, match)


def _frame_columns(value: object, points: Points) -> list[Column]:
    """A frame's columns, after its index if that says anything."""
    if (frame := as_frame(value)) is None:
        return []
    if (index := _index_of(value, points)) is None:
        return frame_columns(frame)
    keys = _column(0, _index_title(value), index)
    return [
        replace(keys, declared=False) if len(frame.columns) == 1 else keys,
        *frame_columns(frame),
    ]


def _index_of(value: object, points: Points) -> list[object] | None:
    """pandas' index, unless it is the one that pandas gives to rows which have none."""
    index = getattr(value, "index", None)
    if not isinstance(index, Iterable):
        return None
    if (getattr(index, "start", None), getattr(index, "step", None)) != (0, 1):
        return list(index)
    if _has(index, points.n) and len(getattr(value, "columns", ())) < 2:
        points.accept(points.numbered(np.arange(points.n)))  # for its warning
    return None


def _index_title(value: object) -> str:
    return str(getattr(getattr(value, "index", None), "name", None) or "index")


def _column(position: int, title: str | None, cells: Collection[object]) -> Column:
    return Column(position, title, items(_values(cells), ""), f"row {{}}, column {position}".format)


def _columns_of_rows(rows: list[object]) -> list[Column]:
    """None, unless the rows are flat lists of one length."""
    lists = [items(row, "") for row in rows if is_list(row)]
    if len(lists) < len(rows) or len(set(map(len, lists))) != 1 or not _is_flat(lists[0]):
        return []
    return [_column(at, None, cells) for at, cells in enumerate(zip(*lists, strict=True))]


def _values(value: object) -> object:
    return list(value.values()) if isinstance(value, Mapping) else value


def _has(value: object, count: int) -> bool:
    return is_list(value) and isinstance(value, Collection) and len(value) == count


def _is_flat(cells: list[object]) -> bool:
    one_of_each = dict(zip(map(type, cells), cells, strict=True)).values()
    return not any(is_list(cell) or isinstance(cell, Mapping | Cluster) for cell in one_of_each)


def _is_whole(row: object) -> bool:
    cells = items(row, "")
    return all(type(x) is int or (is_number(x) and number(x, "").q == 1) for x in cells)
