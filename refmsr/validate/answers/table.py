"""A row for each point: which column has the labels."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from refmsr.input.construct.columns import Column
from refmsr.model.errors import InputError
from refmsr.validate.answers.answer import Labels
from refmsr.validate.answers.columns import (
    CENTER,
    CLASS,
    CLUSTER,
    LABEL,
    SIZES,
    is_copy,
    is_key,
    keys_in,
)
from refmsr.validate.answers.points import Points
from refmsr.validate.answers.rows import doubt_of_order, row_points


def labels_in_table(
    columns: Sequence[Column], points: Points, read: Callable[[Column], Labels]
) -> Labels:
    columns = [column for column in columns if any(column.sample)] or columns
    if len(columns) == 1:
        return read(columns[0])
    titled = _titled(columns, CLUSTER) or _titled(columns, LABEL)
    if len(columns) > 2:  # the input's own "label" may have come along
        titled = [c for c in titled if not is_copy(c, points, sorted)] or titled
        titled = [c for c in titled if c.is_titled(CLUSTER) or not points.by_key(keys_in(c))]
    others = [column for column in columns if column not in titled]
    match, keys = row_points(others, points)
    labels = _chosen(columns, titled, [c for c in others if c not in keys], points)
    if labels in keys:  # every point is a cluster, or the labels are all that there is
        match, keys = row_points([c for c in others if c is not labels], points)
    if match is not None:
        return points.labelled(read(labels), match)
    doubt = doubt_of_order(labels, [c for c in others if c not in [labels, *keys]], points)
    return replace(read(labels), doubt=doubt)


def _chosen(
    columns: Sequence[Column], titled: Sequence[Column], rest: Sequence[Column], points: Points
) -> Column:
    """By its title, or as the one column that could be labels and is not the input's own.

    Under "label" may stand the data's own, with the answer added under another title.
    """
    possible = [c for c in rest if c.has_no_fractions() or not c.is_numeric]
    possible = [c for c in possible if not is_key(c) and not is_copy(c, points, sorted)]
    repeating = [c for c in possible if 1 < len(set(c.sample)) < len(c.sample)]
    left = [c for c in repeating or possible if not c.is_titled(SIZES)]
    if len(titled) == 1:
        rivals = [c for c in left if c in repeating and c.position > titled[0].position]
        if titled[0].is_titled(CLUSTER) or not rivals:
            return titled[0]
    elif not titled and (len(left) < 2 or not repeating) and (rest or points.k >= points.n):
        return (left or _titled(rest, CLASS) or _titled(rest, CENTER) or rest or columns)[-1]
    raise InputError(
        f"which of the {len(columns)} columns holds the labels? Call it 'cluster' in a header"
    )


def _titled(columns: Sequence[Column], title: re.Pattern[str]) -> list[Column]:
    return [column for column in columns if column.is_titled(title)]
