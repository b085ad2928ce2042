"""A list of labels, and which of an estimator's centres or radii each label stands for."""

import math
import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np

from refmsr.input.table.notation import Notation, is_blank, is_number, is_word
from refmsr.input.table.spelling import unified
from refmsr.model.errors import InputError
from refmsr.validate.answers.answer import Claimed, Label, Labels
from refmsr.validate.answers.points import Points, text_of
from refmsr.validate.values import described, integer, items, number

NOISE = re.compile(r"(?i)\W*(cluster\W+)?(noise|outliers?|-1)\W*")


def marks_outliers(label: object, points: Points) -> bool:
    """Where outliers are allowed, -1 or "noise" names no cluster."""
    return bool(points.outliers and NOISE.fullmatch(text_of(label)))


def labels_from(value: object, points: Points) -> Labels:
    """Each different entry is read once, so that a million of them cost little."""
    entries = items(value, '"labels"')
    try:
        code_of = dict.fromkeys(entries, 0)
    except TypeError:
        at, entry = next(pair for pair in enumerate(entries) if not isinstance(pair[1], Hashable))
        raise InputError(f"label {at}: must be a number, not {described(entry)}") from None
    names: dict[Label, int] = {}
    for entry in code_of:
        try:
            label = None if marks_outliers(entry, points) else _label(entry)
            code_of[entry] = names.setdefault(label, len(names))
        except InputError as error:
            raise InputError(f"label {entries.index(entry)}{error}") from None
    return Labels(tuple(names), np.fromiter(map(code_of.get, entries), np.intp, len(entries)))


def written_labels(
    cells: list[str], points: Points, place: Callable[[int], str] = lambda at: f"label {at + 1}"
) -> Labels:
    """From a file's cells. Where outliers are allowed, a blank marks one."""
    distinct = list(dict.fromkeys(cells))
    meant: dict[str, Label] = {}
    for cell, text in zip(distinct, unified(distinct), strict=True):
        try:
            meant[cell] = None if points.outliers and is_blank(text) else _written_label(text)
        except InputError as error:
            raise InputError(f"{place(cells.index(cell))}{error}") from None
    return labels_from(list(map(meant.__getitem__, cells)), points)


def _written_label(cell: str) -> Label:
    """Errors begin with a colon, for the caller to put the place in front."""
    if is_word(cell):
        return cell
    if not is_number(cell):
        raise InputError(f": the label is {'missing' if is_blank(cell) else 'no finite number'}")
    value = number(Notation("," if "," in cell else ".").respell(cell), "")
    if value.q != 1:
        raise InputError(f": a label is a whole number or a word, not {cell[:40]}")
    return value.p


def _label(entry: object) -> Label:
    missing = entry is None or type(entry).__name__ == "NAType"  # pandas' own
    if missing or (isinstance(entry, float | np.floating) and math.isnan(entry)):
        return None
    if isinstance(entry, bool | np.bool_):
        return str(entry).lower()
    if isinstance(entry, str):
        try:
            number(entry, "")
        except InputError:
            return entry
    return None if (whole := integer(entry, "")) < 0 else whole


def as_positions(labels: Labels, clusters: Sequence[Claimed], written: Sequence[object]) -> Labels:
    """A label may be its centre as that is ``written``, its position, or its rank."""
    used = [name for name in labels.names if name is not None]
    numbers = [name for name in used if isinstance(name, int)]
    inside = {
        at: cluster.center
        for at, cluster in enumerate(clusters)
        if isinstance(cluster.center, int) and 0 <= cluster.center < len(labels.codes)
    }
    centers = [
        _label(center) if isinstance(cluster.center, int) and np.isscalar(center) else None
        for cluster, center in zip(clusters, written, strict=True)
    ]
    by_center = set(used) <= set(centers)
    own = {centers[at] for at, j in inside.items() if labels.names[labels.codes[j]] == centers[at]}
    by_position = len(numbers) == len(used) and max(numbers, default=0) < len(clusters)
    order: list[object]
    if by_center and (set(used) <= own or not by_position):
        order = [*centers]
    elif by_position:
        order = [*range(len(clusters))]
    elif len(used) == len(clusters):
        order = [*sorted(used, key=lambda name: (isinstance(name, str), name))]
    else:
        raise InputError(
            f"{len(used)} different labels do not match {len(clusters)} centres or "
            "sizes; a label should be its cluster's position among those, from 0"
        )
    names = (None if name is None else order.index(name) for name in labels.names)
    return replace(labels, names=tuple(names))
