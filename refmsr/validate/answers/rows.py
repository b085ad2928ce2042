"""Which point each row of a table is about."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from refmsr.input.construct.columns import Column
from refmsr.input.table.notation import is_word
from refmsr.model.errors import InputError
from refmsr.validate.answers.answer import Doubt
from refmsr.validate.answers.columns import (
    SIZES,
    axes_among,
    axis_titles,
    floats_in,
    is_copy,
    is_key,
    keys_in,
)
from refmsr.validate.answers.places import Floats, points_at
from refmsr.validate.answers.points import Match, Points, title_of

_WHICH_POINT = "which point is each row about? Give its id, or its number in a column 'point'"


def row_points(columns: Sequence[Column], points: Points) -> tuple[Match | None, list[Column]]:
    """The point of each row if some columns say it, and all the columns that do.

    Coordinates are trusted most, since rows may have been numbered anew after they were sorted;
    then keys, if they cannot be such numbers or have a title; then what does not just count rows.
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
        by, warning = keys[column].by, keys[column].warning
        titled = title_of(column.title) not in ("", "index")
        return bool(by and not warning), bool(by and titled), not column.is_count(), titled

    best = max(keys, key=trust, default=None)
    only_counts = best is None or (
        not best.title and best.is_count() and not (keys[best].by or keys[best].warning)
    )
    return None if best is None or only_counts else keys[best], list(keys)


def doubt_of_order(labels: Column, unmatched: Sequence[Column], points: Points) -> Doubt | None:
    """Without a match, rows are in the input's order. Any column may speak against that."""
    doubts = [
        points.overlook(keys_in(column), title_of(column.title), f"column {column.label}")
        for column in unmatched
        if _names_points(column, points, len(unmatched))
    ]
    if (rows := len(labels.cells)) != points.n:
        raise InputError(f"{rows} rows for {points.n} points: {_WHICH_POINT}")
    if _may_be_reordered(labels, [c for c in unmatched if not c.is_titled(SIZES)], points):
        raise InputError(_WHICH_POINT)
    return next(filter(None, doubts), None)


def _could_be_key(column: Column, points: Points) -> bool:
    distinct = len(set(column.sample)) == len(column.sample)
    whole = not column.is_numeric or column.has_no_fractions()
    return distinct and (whole or is_key(column))


def _named(column: Column, points: Points) -> Match | None:
    """Numbers count points only in the first column or under a key's title.

    They are likelier to than to be ids in our own table, and where they just count the rows.
    """
    texts, title = keys_in(column), title_of(column.title)
    if not (column.position == 0 or is_key(column) or column.sample[0].startswith("ID=")):
        return points.by_key(texts, title)
    if column.declared is False:  # the index of a frame that has only labels
        return points.named(texts, title, "keys")
    counts = title in ("", "index", "row", "point") and column.is_count()
    ours = title == "point" and "0" in texts
    numbers = ours or (counts and set(texts) != set(points.metric.names or ()))
    return points.named(texts, title, "numbers" if numbers else None)


def _names_points(column: Column, points: Points, among: int) -> bool:
    """Whether it tells the rows apart, and is no copy of the input's column in the same order."""
    if 2 * len(set(column.sample)) <= len(column.sample) or is_copy(column, points, list):
        return False
    beside_matrix = among >= max(points.n, 3)
    first = column.position == 0 and column.has_no_fractions() and not beside_matrix
    if title_of(column.title) in axis_titles(points):
        return False
    return is_key(column) or first or all(map(is_word, column.sample))


def _may_be_reordered(labels: Column, unknown: Sequence[Column], points: Points) -> bool:
    """Whether a column that matched nothing shows, or suggests, that the rows were sorted."""
    if not unknown or len(clusters := set(cells := labels.texts())) == 1:
        return False
    if any(is_copy(c, points, sorted) and not is_copy(c, points, list) for c in unknown):
        return True
    grouped, first = sum(1 for _ in groupby(cells)) == len(clusters), unknown[0]
    if grouped and not first.is_count() and points.are_listed(points.named(first.texts())):
        return True
    return _coordinates_stray(unknown, grouped, points)


def _coordinates_stray(unknown: Sequence[Column], grouped: bool, points: Points) -> bool:
    """Coordinates that were rounded or rescaled still rise with the input's, if the order was kept.

    Under other titles they may be anything, so they count only in rows that look sorted.
    """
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
