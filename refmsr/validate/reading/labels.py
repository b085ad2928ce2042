"""A list of labels, and which of an estimator's centres or radii each label stands for."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from refmsr.model.errors import InputError
from refmsr.validate.answer import Claimed, Label, Labels
from refmsr.validate.values import described, integer, items, number


def labels_from(value: object, place: str) -> Labels:
    """Each different entry is read once, so that a million of them cost little."""
    entries = items(
        value.tolist() if isinstance(value, np.ndarray) else value, f'{place}, "labels"'
    )
    try:
        code_of = dict.fromkeys(entries, 0)
    except TypeError:
        at, entry = next(pair for pair in enumerate(entries) if not isinstance(pair[1], Hashable))
        raise InputError(f"{place}, label {at}: must be a number, not {described(entry)}") from None
    names: dict[Label, int] = {}
    for entry in code_of:
        try:
            code_of[entry] = names.setdefault(_label(entry), len(names))
        except InputError as error:
            raise InputError(f"{place}, label {entries.index(entry)}{error}") from None
    return Labels(tuple(names), np.fromiter(map(code_of.get, entries), np.intp, len(entries)))


def _label(entry: object) -> Label:
    if entry is None or (isinstance(entry, float | np.floating) and math.isnan(entry)):
        return None
    if isinstance(entry, bool | np.bool_):
        return str(entry).lower()
    if isinstance(entry, str):
        try:
            number(entry, "")
        except InputError:
            return entry
    return None if (whole := integer(entry, "")) < 0 else whole


def as_positions(labels: Labels, clusters: Sequence[Claimed], place: str) -> Labels:
    """A label may be its centre's number, its position, or its rank among the labels."""
    used = [name for name in labels.names if name is not None]
    numbers = [name for name in used if isinstance(name, int)]
    centers = [cluster.center for cluster in clusters]
    by_center = set(used) <= set(centers)
    own = all(j < len(labels.codes) and labels.names[labels.codes[j]] == j for j in numbers)
    by_position = len(numbers) == len(used) and max(numbers, default=0) < len(clusters)
    order: list[object]
    if by_center and (own or not by_position):
        order = [*centers]
    elif by_position:
        order = [*range(len(clusters))]
    elif len(used) == len(clusters):
        order = [*sorted(used, key=lambda name: (isinstance(name, str), name))]
    else:
        raise InputError(
            f"{place}: {len(used)} different labels do not match {len(clusters)} centres or "
            "sizes; a label should be its cluster's position among those, from 0"
        )
    names = (None if name is None else order.index(name) for name in labels.names)
    return replace(labels, names=tuple(names))
