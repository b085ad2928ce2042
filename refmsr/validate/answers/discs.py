"""A row for each ball: its centre, by coordinates or by a key, and its radius."""

import re
from collections.abc import Sequence

from refmsr.input.construct.columns import Column
from refmsr.model.errors import InputError
from refmsr.validate.answers.answer import KeyText, as_written
from refmsr.validate.answers.columns import CENTER, CLUSTER, LABEL, RADIUS, axis_titles, is_key
from refmsr.validate.answers.points import Points, title_of

_NUMBERED = re.compile(r"(cent(er|re)|medoid)( index)?")
_TALLY = re.compile(r"diameter|size|count|n|(n |num )?(points|members)|cost|area")


def discs_in_table(columns: Sequence[Column], points: Points) -> dict[str, object] | None:
    """The table as ``centers`` and ``radii``, if that is what it holds."""
    given, titles = points.metric.coordinates, axis_titles(points)
    axes, rows = 0 if given is None else given.shape[1], len(columns[0].cells)
    if all(column.title is None for column in columns):
        numeric = all(column.is_numeric for column in columns)
        fractions = not all(column.has_no_fractions() for column in columns)
        shaped = numeric and fractions and len(columns) == axes + 1 > 1
        few = rows < points.n - points.outliers and (axes > 1 or 2 * rows != points.n)
        return _discs(columns[:-1], columns[-1]) if shaped and few else None
    radii = [c for c in columns if c.is_titled(RADIUS) and title_of(c.title) not in titles]
    labels = [c for c in columns if c.is_titled(CLUSTER) or c.is_titled(LABEL)]
    if len(radii) != 1 or any(len(set(c.sample)) < len(c.sample) for c in labels):
        return None
    rest = [c for c in columns if c not in [*radii, *labels] and not c.is_titled(_TALLY)]
    keys = [c for c in rest if c.is_titled(CENTER)] + [c for c in rest if is_key(c) and c.title]
    numbers = [c for c in rest if c.is_numeric and c not in keys and not is_key(c)]
    if rows >= points.n - points.outliers and (labels or len(numbers) not in (0, axes)):
        return None  # a row for each point, with its label
    titled = [_column_for(axis, numbers) for axis in titles or "xyz"[:axes]]
    if len(places := list(dict.fromkeys(filter(None, titled)))) == axes > 0:
        return _discs(places, radii[0])
    if len(numbers) == axes > 0:
        return _discs(numbers, radii[0])
    if not keys:
        raise InputError("which columns hold the centres? Title them as the input's, or 'center'")
    numbered = keys[0].is_titled(_NUMBERED) and keys[0].is_numeric  # as in JSON
    centers = _numbers(keys[0]) if numbered else list(map(KeyText, keys[0].texts()))
    return {"centers": centers, "radii": _numbers(radii[0])}


def _column_for(axis: str, columns: Sequence[Column]) -> Column | None:
    """Under the axis's own title, or else under one such as "cx" or "center_x"."""
    for title in (re.escape(axis), f"(c|cent(er|re|roid) ){re.escape(axis)}"):
        if found := [column for column in columns if column.is_titled(re.compile(title))]:
            return found[0]
    return None


def _discs(axes: Sequence[Column], radii: Column) -> dict[str, object]:
    return {"centers": list(zip(*map(_numbers, axes), strict=True)), "radii": _numbers(radii)}


def _numbers(column: Column) -> list[object]:
    """As JSON would give them."""
    return [as_written(cell) if type(cell) is str else cell for cell in column.numbers()]
