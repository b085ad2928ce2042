"""A row for each point: which column has the labels, and which point each row is about."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby

import numpy as np

from refmsr.input.construct.columns import Column, names_rows
from refmsr.input.table.notation import is_word
from refmsr.model.errors import InputError
from refmsr.model.matrix import Index
from refmsr.validate.answers.answer import Labels
from refmsr.validate.answers.places import Floats, points_at, room_on
from refmsr.validate.answers.points import Match, Points, text_of, title_of

CLUSTER = re.compile(r"(.* )?cluster(s|ing)?( id| label| number| no| index)?")
LABEL = re.compile(
    r"(.* )?labels?|assignments?|membership|community|pred|predicted|prediction|y pred"
)
CLASS = re.compile(r"group|class")
MEMBERS = re.compile(r"members?|points|nodes|vertices|indices|ids")
CENTER = re.compile(r"(cent(er|re)|medoid)( id| index| name| node)?")
_SIZES = re.compile(r"(cent(er|re)|radius|diameter|distance|size)( .*)?")
_WHICH_POINT = "which point is each row about? Give its id, or its number in a column 'point'"


def labels_in_table(
    columns: Sequence[Column], points: Points, read: Callable[[Column], Labels]
) -> Labels:
    columns = [column for column in columns if any(column.sample)] or columns
    if len(columns) == 1:
        return read(columns[0])
    titled = _titled(columns, CLUSTER) or _titled(columns, LABEL)
    if len(columns) > 2:  # the input's own "label" may have come along
        titled = [c for c in titled if not _is_copy(c, points, sorted)] or titled
        titled = [c for c in titled if c.is_titled(CLUSTER) or not points.by_key(_texts(c))]
    others = [column for column in columns if column not in titled]
    match, keys = row_points(others, points)
    labels = _chosen(columns, titled, [c for c in others if c not in keys], points)
    if labels in keys:  # every point is a cluster, or the labels are all that there is
        match, keys = row_points([c for c in others if c is not labels], points)
    order = points_of_rows(match, labels, [c for c in others if c not in [labels, *keys]], points)
    return read(labels).of(order, points.n)


def row_points(columns: Sequence[Column], points: Points) -> tuple[Match | None, list[Column]]:
    """The point of each row if some columns say it, and all the columns that do.

    Coordinates are trusted most, since rows may have been numbered anew after they were sorted;
    then keys that are no such numbers, and then those that do not simply count the rows.
    """
    named = {c: _named(c, points) for c in columns if _could_be_key(c, points)}
    keys = {c: match for c, match in named.items() if match and points.are_listed(match)}
    axes = axes_among([c for c in columns if not (c in keys and is_key(c))], points)
    found = points_at(points.metric, np.column_stack(list(axes.values()))) if axes else None
    if found is not None and points.are_listed(match := Match(found, "their coordinates")):
        if (np.diff(found) > 0).all():
            return Match(found, None), [*axes, *keys]
        if any(c.title is None and c in keys and (keys[c].points != found).any() for c in axes):
            raise InputError(_WHICH_POINT)
        return match, [*axes, *keys]

    def trust(column: Column) -> tuple[bool, ...]:
        by, doubt = keys[column].by, keys[column].doubt
        return bool(by and not doubt), not column.is_count(), bool(column.title)

    best = max(keys, key=trust, default=None)
    only_counts = best is None or (
        not best.title and best.is_count() and keys[best][1:] == (None, None)
    )
    return None if best is None or only_counts else keys[best], list(keys)


def points_of_rows(
    match: Match | None, labels: Column, unmatched: Sequence[Column], points: Points
) -> Index:
    """Without a match, rows are in the input's order, unless any column speaks against that."""
    if match is not None:
        return points.accept(match)
    for column in unmatched:
        if _names_points(column, points, len(unmatched)):
            raise InputError(f"column {column.label}: {points.mismatch(_texts(column))}")
    if (rows := len(labels.cells)) != points.n:
        raise InputError(f"{rows} rows for {points.n} points: {_WHICH_POINT}")
    if _may_be_reordered(labels, [c for c in unmatched if not c.is_titled(_SIZES)], points):
        raise InputError(_WHICH_POINT)
    return np.arange(points.n)


def is_label_title(title: str) -> bool:
    return any(pattern.fullmatch(title_of(title)) for pattern in (CLUSTER, LABEL, CLASS))


def is_key(column: Column) -> bool:
    return column.title is not None and (names_rows(column.title) or column.is_titled(MEMBERS))


def axes_among(columns: Sequence[Column], points: Points) -> dict[Column, Floats]:
    """The columns that repeat the input's coordinates: by their titles, or else by their values."""
    given = points.metric.coordinates
    values = {c: found for c in columns if c.is_numeric and (found := floats_in(c)) is not None}
    if given is None or len(values) < given.shape[1]:
        return {}
    by_title = {title_of(column.title): column for column in values}
    if (titles := axis_titles(points)) and set(titles) <= set(by_title):
        return {by_title[title]: values[by_title[title]] for title in titles}
    free = {column: np.sort(found) for column, found in values.items() if len(found) == len(given)}
    axes: dict[Column, Floats] = {}
    for axis, room in zip(np.sort(given, axis=0).T, room_on(given), strict=True):
        same = (c for c in free if c not in axes and (abs(free[c] - axis) <= room).all())
        if (column := next(same, None)) is None:
            return {}
        axes[column] = values[column]
    return axes


def axis_titles(points: Points) -> list[str]:
    """Those of the input's coordinates, if each has one."""
    titles, given = points.metric.reading.get("columns"), points.metric.coordinates
    if given is None or not isinstance(titles, list | tuple):
        return []
    plain = [title_of(title) for title in titles if isinstance(title, str)]
    return plain if len(set(plain)) == given.shape[1] else []


def floats_in(column: Column) -> Floats | None:
    try:
        return column.values().astype(np.float64)
    except (InputError, OverflowError):
        return None


def _titled(columns: Sequence[Column], title: re.Pattern[str]) -> list[Column]:
    return [column for column in columns if column.is_titled(title)]


def _texts(column: Column) -> list[str]:
    """Without what stands around a key: "Ash:", or ELKI's "ID=7"."""
    texts = list(map(text_of, column.cells))
    if all(text.endswith(":") for text in column.sample):
        texts = [text.removesuffix(":") for text in texts]
    if all(text.startswith("ID=") for text in column.sample):
        texts = [text.removeprefix("ID=") for text in texts]
    return texts


def _could_be_key(column: Column, points: Points) -> bool:
    distinct = len(set(column.sample)) == len(column.sample)
    whole = not column.is_numeric or column.has_no_fractions()
    return distinct and (whole or is_key(column))


def _named(column: Column, points: Points) -> Match | None:
    """Numbers count points only in the first column or under a key's title.

    They are likelier to than to be ids in our own table, and where they just count the rows.
    """
    texts, title = _texts(column), title_of(column.title)
    if not (column.position == 0 or is_key(column) or column.sample[0].startswith("ID=")):
        return points.by_key(texts, title)
    if column.declared is False:  # a frame's index
        return points.named(texts, title, "keys")
    counts = title in ("", "index", "row", "point") and column.is_count()
    ours = title == "point" and "0" in texts
    numbers = ours or (counts and set(texts) != set(points.metric.names or ()))
    return points.named(texts, title, "numbers" if numbers else None)


def _chosen(
    columns: Sequence[Column], titled: Sequence[Column], rest: Sequence[Column], points: Points
) -> Column:
    """By its title, or as the one column that could be labels and is not the input's own.

    Under "label" may stand the data's own, with the answer added under another title.
    """
    possible = [c for c in rest if c.has_no_fractions() or not c.is_numeric]
    possible = [c for c in possible if not is_key(c) and not _is_copy(c, points, sorted)]
    repeating = [c for c in possible if 1 < len(set(c.sample)) < len(c.sample)]
    left = [c for c in repeating or possible if not c.is_titled(_SIZES)]
    if len(titled) == 1:
        rivals = [c for c in left if c in repeating and c.position > titled[0].position]
        if titled[0].is_titled(CLUSTER) or not rivals:
            return titled[0]
    elif not titled and (len(left) < 2 or not repeating) and (rest or points.k >= points.n):
        return (left or _titled(rest, CLASS) or _titled(rest, CENTER) or rest or columns)[-1]
    raise InputError(
        f"which of the {len(columns)} columns holds the labels? Call it 'cluster' in a header"
    )


def _is_copy(column: Column, points: Points, arrange: Callable[[list[str]], list[str]]) -> bool:
    """Whether the input has this column too, as ``arrange`` leaves the two."""
    same = [key for key in points.keys if key.title == title_of(column.title)]
    return any(arrange(key.texts) == arrange(_texts(column)) for key in same)


def _names_points(column: Column, points: Points, among: int) -> bool:
    """Whether it tells the rows apart, and is no copy of the input's column in the same order."""
    if 2 * len(set(column.sample)) <= len(column.sample) or _is_copy(column, points, list):
        return False
    beside_matrix = among >= max(points.n, 3)
    first = column.position == 0 and column.has_no_fractions() and not beside_matrix
    if title_of(column.title) in axis_titles(points):
        return False
    return is_key(column) or first or all(map(is_word, column.sample))


def _may_be_reordered(labels: Column, unknown: Sequence[Column], points: Points) -> bool:
    """Whether columns of the input stand in another order, or may do so in rows that look sorted.

    Coordinates that were rounded or rescaled still rise with the input's, if the order was kept.
    """
    if not unknown or len(clusters := set(cells := labels.texts())) == 1:
        return False
    if any(_is_copy(c, points, sorted) and not _is_copy(c, points, list) for c in unknown):
        return True
    grouped = sum(1 for _ in groupby(cells)) == len(clusters)
    if grouped and any(
        not c.is_count() and points.are_listed(points.named(c.texts())) for c in unknown[:1]
    ):
        return True
    copies = {c: found for c in unknown if c.is_numeric and (found := floats_in(c)) is not None}
    if (given := points.metric.coordinates) is None:
        return False
    axis_of = dict(zip(axis_titles(points), given.T, strict=False))
    if titled := [c for c in copies if title_of(c.title) in axis_of]:
        return not all(_rises(copies[c], axis_of[title_of(c.title)]) for c in titled)
    if len(copies) < given.shape[1]:
        return False
    kept = all(any(_rises(copy, axis) for copy in copies.values()) for axis in given.T[:2])
    rows = np.arange(points.n, dtype=np.float64)
    by_value = any(_rises(c, rows) or _rises(-c, rows) for c in copies.values() if np.ptp(c))
    return not kept and (grouped or by_value)


def _rises(values: Floats, along: Floats) -> bool:
    return bool((np.diff(values[np.lexsort((values, along))]) >= 0).all())
