"""What a column of an answer holds, by its title and by its likeness to one of the input's."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from refmsr.input.construct.columns import Column, names_rows
from refmsr.model.errors import InputError
from refmsr.validate.answers.places import Floats, room_on
from refmsr.validate.answers.points import Points, text_of, title_of

_WHOSE = r"(?!(true|actual|ground|expected|dist|distance|size|count|points) )(.* )?"
"""Words in front may name the method, unless they make it the reference or a measure."""
CLUSTER = re.compile(rf"{_WHOSE}cluster(s|ing)?( id| label| number| no| index)?")
LABEL = re.compile(
    rf"{_WHOSE}labels?|assignments?|membership|community|pred|predicted|prediction|y pred"
)
CLASS = re.compile(r"group|class")
MEMBERS = re.compile(r"members?|points|nodes|vertices|indices|ids")
CENTER = re.compile(r"(cent(er|re)|medoid)( id| index| name| node)?")
RADIUS = re.compile(r"r|rad|radii|(\w+ )?radius( \w+)?")
SIZES = re.compile(r"(cent(er|re)|radius|diameter|distance|size)( .*)?")


def is_label_title(title: str) -> bool:
    return any(pattern.fullmatch(title_of(title)) for pattern in (CLUSTER, LABEL, CLASS))


def is_key(column: Column) -> bool:
    return column.title is not None and (names_rows(column.title) or column.is_titled(MEMBERS))


def axis_titles(points: Points) -> list[str]:
    """Those of the input's coordinates, if each has one."""
    titles, given = points.metric.reading.get("columns"), points.metric.coordinates
    if given is None or not isinstance(titles, list | tuple):
        return []
    plain = [title_of(title) for title in titles if isinstance(title, str)]
    return plain if len(set(plain)) == given.shape[1] else []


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


def floats_in(column: Column) -> Floats | None:
    try:
        return column.values().astype(np.float64)
    except (InputError, OverflowError):
        return None


def keys_in(column: Column) -> list[str]:
    """Without what stands around a key: "Ash:", or ELKI's "ID=7"."""
    texts = list(map(text_of, column.cells))
    if all(text.endswith(":") for text in column.sample):
        texts = [text.removesuffix(":") for text in texts]
    if all(text.startswith("ID=") for text in column.sample):
        texts = [text.removeprefix("ID=") for text in texts]
    return texts


def is_copy(column: Column, points: Points, arrange: Callable[[list[str]], list[str]]) -> bool:
    """Whether the input has this column too, as ``arrange`` leaves the two."""
    same = [key for key in points.keys if key.title == title_of(column.title)]
    return any(arrange(key.texts) == arrange(keys_in(column)) for key in same)
