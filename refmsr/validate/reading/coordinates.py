"""What can be judged of an answer, with free centres and without."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.validate.answer import Answer, Center, Claimed
from refmsr.validate.findings import Findings
from refmsr.validate.terms import Terms

_FLAG = "if centres may lie anywhere in space, add --centers free"


def for_free_centers(answer: Answer) -> Answer:
    """Less what is measured on the metric's own distances: a trace, diameters and their sum."""
    of_diameters = answer.objective == "diameters"
    dropped = {
        "trace": answer.trace is not None,
        "diameter": any(c.diameter is not None for c in answer.clusters),
        "cost": of_diameters and answer.cost is not None,
    }
    return replace(
        answer,
        trace=None,
        clusters=tuple(replace(c, diameter=None) for c in answer.clusters),
        cost=None if of_diameters else answer.cost,
        ignored=(*answer.ignored, *(key for key, given in dropped.items() if given)),
    )


def without_coordinates(metric: Metric, answer: Answer, terms: Terms, found: Findings) -> Answer:
    """What can be judged of the answer. Raises ``InputError`` if that would do it an injustice."""
    clusters = answer.clusters
    if answer.centers != "free" and not any(isinstance(c.center, tuple) for c in clusters):
        return answer
    if terms.objective == "diameters":
        return _as_sets(answer, found)
    if answer.centers != "free" and answer.labels is not None:
        if None not in (points := [_point_at(metric, c.center) for c in clusters]):
            found.notes.append(
                f"the centres are judged as the points at their coordinates; {_FLAG}"
            )
            medoids = (replace(c, center=j) for c, j in zip(clusters, points, strict=True))
            return replace(answer, clusters=tuple(medoids))
        if all(c.radius is None for c in clusters):
            found.notes.append(f"the centres are no points of the input, and are ignored; {_FLAG}")
            return replace(answer, clusters=tuple(replace(c, center=None) for c in clusters))
    raise InputError(f"{answer.place}: a centre is the number of a point, not coordinates; {_FLAG}")


def _as_sets(answer: Answer, found: Findings) -> Answer:
    if answer.labels is None and any(c.points is None for c in answer.clusters):
        raise InputError(
            f'{answer.place}: for diameters, give "labels" or each cluster\'s "points"; '
            "balls around coordinates are judged for radii, with --centers free"
        )
    for_radii = answer.objective == "radii" or (
        answer.objective is None and any(c.radius is not None for c in answer.clusters)
    )
    found.notes.append(
        "for diameters, the centres' coordinates, the radii and their sum are ignored; "
        "--objective radii --centers free judges those"
    )
    sets = tuple(Claimed(c.points, diameter=c.diameter) for c in answer.clusters)
    return replace(answer, clusters=sets, cost=None if for_radii else answer.cost)


def _point_at(metric: Metric, center: Center | None) -> int | None:
    """Floats may choose the point that is meant, since the answer is then held to that point."""
    if not isinstance(center, tuple):
        return center
    if metric.coordinates is not None and len(center) == metric.coordinates.shape[1]:
        with suppress(OverflowError):
            place = [x.value.p / x.value.q for x in center]
            return next(
                iter(np.flatnonzero((metric.coordinates == place).all(axis=1)).tolist()), None
            )
    return None
