"""What can be judged of an answer, with free centres and without."""

from dataclasses import replace

import numpy as np

from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.validate.answers.answer import Answer, Center, Claimed
from refmsr.validate.answers.places import points_at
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
    sets = answer.labels is not None or all(c.points is not None for c in clusters)
    if terms.objective == "diameters" and sets:
        return _as_sets(answer, found)
    if answer.centers != "free":
        medoids = tuple(replace(c, center=_point_at(metric, c.center)) for c in clusters)
        if not any(isinstance(c.center, tuple) for c in medoids):
            found.notes.append(
                f"the centres are judged as the points at their coordinates; {_FLAG}"
            )
            return replace(answer, clusters=medoids)
        if sets and all(c.radius is None for c in clusters):
            found.notes.append(f"the centres are no points of the input, and are ignored; {_FLAG}")
            return replace(answer, clusters=tuple(replace(c, center=None) for c in clusters))
    if terms.objective == "diameters":
        raise InputError(
            f'{answer.place}: for diameters, give "labels" or each cluster\'s "points"; '
            "balls around other places are judged for radii, with --centers free"
        )
    raise InputError(
        f"{answer.place}: a centre is a point of the input, not coordinates elsewhere; {_FLAG}"
    )


def _as_sets(answer: Answer, found: Findings) -> Answer:
    for_radii = answer.objective == "radii" or (
        answer.objective is None and any(c.radius is not None for c in answer.clusters)
    )
    found.notes.append(
        "for diameters, the centres' coordinates, the radii and their sum are ignored; "
        "--objective radii --centers free judges those"
    )
    sets = tuple(Claimed(c.points, diameter=c.diameter) for c in answer.clusters)
    return replace(answer, clusters=sets, cost=None if for_radii else answer.cost)


def _point_at(metric: Metric, center: Center | None) -> Center | None:
    """The point at its coordinates if there is one, or else the centre as it is."""
    if not isinstance(center, tuple):
        return center
    found = points_at(metric, np.array([[float(x.value) for x in center]]), alone=True)
    return center if found is None else int(found[0])
