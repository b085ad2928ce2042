"""From a clustering of the sample to one of all the points. Only the result's price is trusted."""

from collections.abc import Sequence

import numpy as np

from refmsr.model.matrix import Index, IntMatrix
from refmsr.model.rows import Pair, Rows
from refmsr.search.diameters.sample import Sample

_RIM = 24
"""So many of a part's points stand for it, when another point asks how far they reach."""


def spread(rows: Rows, sample: Sample, parts: Sequence[Index]) -> list[Index]:
    """Each other point joins a part that it widens least. The widest parts should come first.

    The distance to a part's middle bounds that from both sides, and settles most points.
    """
    labels = np.where(sample.place < 0, 0, len(parts))  # the sample's outliers come last
    shapes = [_Shape(sample, part) for part in parts]
    left = np.flatnonzero(sample.place < 0)
    # For each point left: bounds on the growth of its part, and the least of any other part.
    at_most = at_least = rival = np.zeros(0, dtype=np.int64)
    for label, shape in enumerate(shapes):
        lowest = rows.block([shape.middle], left)[0] - shape.size
        highest = lowest + shape.radius
        if not label:
            at_most, at_least, rival = highest, lowest, highest + np.abs(highest).max(initial=0) * 2
        else:
            better = highest < at_most
            rival = np.minimum(rival, np.where(better, at_least, lowest))
            at_most, at_least = np.minimum(at_most, highest), np.where(better, lowest, at_least)
            labels[left[better]] = label
        unsure = at_most > 0
        left, at_most, at_least, rival = (x[unsure] for x in (left, at_most, at_least, rival))
    left, least = left[at_most > rival], at_most[at_most > rival] + 1
    for label, shape in enumerate(shapes if len(left) else ()):
        near = np.flatnonzero(rows.block([shape.middle], left)[0] - shape.size < least)
        growth = shape.reach(rows, left[near]) - shape.size
        better = growth < least[near]
        labels[left[near[better]]], least[near[better]] = label, growth[better]
    for label, part in enumerate(parts):
        labels[part] = label
    return np.split(np.argsort(labels, kind="stable"), np.bincount(labels).cumsum())[: len(parts)]


def spoilers(rows: Rows, part: Index, widest: Pair, count: int) -> Index:
    """So many points that are farthest from either end of the part's diameter."""
    from_ends = rows.block([widest.first, widest.second], part)
    count = min(count, len(part))
    farthest = np.argpartition(-from_ends, count - 1, axis=1)[:, :count]
    return np.concatenate([[widest.first, widest.second], part[farthest.ravel()]])


class _Shape:
    """What the sample shows of one part."""

    def __init__(self, sample: Sample, part: Index) -> None:
        within = sample.block(part, part)
        reach = within.max(axis=1)
        self.middle, self.radius, self.size = int(part[reach.argmin()]), reach.min(), reach.max()
        # The rim has the members that are most often the farthest from another point.
        often = np.bincount(sample.block(part, sample.points).argmax(axis=0), minlength=len(part))
        often += len(sample.points) * np.bincount(within.argmax(axis=0), minlength=len(part))
        self._rim = part[np.argsort(-often, kind="stable")[: min(_RIM, np.count_nonzero(often))]]

    def reach(self, rows: Rows, points: Index) -> IntMatrix:
        found: IntMatrix = rows.block(self._rim[:1], points)[0]
        for member in self._rim[1:].tolist():
            np.maximum(found, rows.block([member], points)[0], out=found)
        return found
