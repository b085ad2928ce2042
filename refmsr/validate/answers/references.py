"""From the points that the clusters of JSON or of Python objects mention, to their numbers."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

import numpy as np

from refmsr.model.errors import InputError
from refmsr.model.matrix import Index
from refmsr.validate.answers.answer import KeyText, PrintedFloat
from refmsr.validate.answers.places import points_at
from refmsr.validate.answers.points import Match, Points, text_of
from refmsr.validate.values import integers, is_list, is_number, items, number

_NUMBER = re.compile(r"0|[1-9][0-9]{0,17}")


class Mention(NamedTuple):
    cells: list[object]
    place: str


def identified(mentions: Sequence[Mention], points: Points | None, nodes: bool) -> list[Index]:
    """All mentions are read in the same way. Without ``points``, that is as numbers from 0.

    Numbers count the points from 0, in quotes too, unless they are ``nodes``. Anything else is a
    key or a place.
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
    nodes |= KeyText in map(type, samples)
    if not nodes and all(isinstance(cell, int | np.integer) for cell in samples):
        return None
    texts = [text_of(float(c) if isinstance(c, PrintedFloat) else c) for c in cells]
    numbers = all(_NUMBER.fullmatch(text) and int(text) < points.n for text in texts)
    if numbers and not nodes:
        return None
    if match := points.by_key(texts):
        return match
    if all(map(is_list, samples)):
        with suppress(InputError, OverflowError, ValueError):
            rows = np.array([[float(number(x, "")) for x in items(cell, "")] for cell in cells])
            if (found := points_at(points.metric, rows, alone=len(rows) < points.n)) is not None:
                return Match(found, "their coordinates")
        raise InputError("its points are lists, but not the coordinates of the input's points")
    if not numbers and (nodes or any(type(cell) is str or not is_number(cell) for cell in samples)):
        points.refuse_near_miss(texts, 0)
    for cell in cells:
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
