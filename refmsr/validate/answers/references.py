"""From the points that the clusters of JSON or of Python objects mention, to their numbers."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

import numpy as np

from refmsr.model.errors import InputError
from refmsr.model.matrix import Index
from refmsr.validate.answers.answer import PrintedFloat
from refmsr.validate.answers.places import points_at
from refmsr.validate.answers.points import Match, Points, text_of
from refmsr.validate.values import integers, is_list, is_number, items, number


class Mention(NamedTuple):
    cells: list[object]
    place: str


def identified(mentions: Sequence[Mention], points: Points | None, nodes: bool) -> list[Index]:
    """All mentions are read in the same way. Without ``points``, that is as numbers from 0.

    Numbers count the points from 0, unless they are ``nodes``. Anything else is a key or a place.
    """
    cells = list(chain.from_iterable(mention.cells for mention in mentions))
    match = None if points is None or not cells else _by_name(cells, points, nodes)
    if match is None:
        match = Match(np.concatenate([_indices([], ""), *(_indices(*m) for m in mentions)]), None)
        match = match if points is None else points.numbered(match.points)
    found = match.points if points is None else points.accept(match)
    return np.split(found, np.cumsum([len(mention.cells) for mention in mentions]))[:-1]


def _by_name(cells: list[object], points: Points, nodes: bool) -> Match | None:
    samples = dict(zip(map(type, cells), cells, strict=True)).values()
    words = any(isinstance(c, str) and not isinstance(c, PrintedFloat) for c in samples)
    if not (nodes or words or not all(map(is_number, samples))):
        return None
    texts = list(map(text_of, cells))
    if match := points.by_key(texts):
        return match
    if all(map(is_list, samples)):
        with suppress(InputError, OverflowError, ValueError):
            rows = np.array([[float(number(x, "")) for x in items(cell, "")] for cell in cells])
            if (found := points_at(points.metric, rows, alone=len(rows) < points.n)) is not None:
                return Match(found, "their coordinates")
        raise InputError("its points are lists, but not the coordinates of the input's points")
    if not all(text.isdecimal() and len(text) < 19 and int(text) < points.n for text in texts):
        points.refuse_near_miss(texts, 0)
    for cell in cells if words else ():
        if isinstance(cell, str) and not is_number(cell):
            raise InputError(f"the input has no point {cell[:40]!r}")
    return None


def _indices(cells: list[object], place: str) -> Index:
    """An integer that is too large for an array is kept, as Python's."""
    if not set(map(type, cells)) <= {int, np.int32, np.int64}:
        cells = list(integers(cells, place))
    with suppress(OverflowError):
        return np.array(cells, dtype=np.intp)
    return np.array(integers(cells, place), dtype=object)
