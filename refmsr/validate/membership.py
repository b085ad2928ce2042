"""Who belongs to which cluster of an answer, and whether that is a clustering at all."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from refmsr.model.matrix import Index
from refmsr.model.numbers import exact_text
from refmsr.validate.answers.answer import Answer, Center, Claimed, Label, Labels, Stated
from refmsr.validate.findings import Findings
from refmsr.validate.geometry import Geometry
from refmsr.validate.lengths import above, length_text

_MOST_SURPLUS = 10_000
"""With more clusters too many than this, an answer is not worth pricing."""

_NOBODY = np.zeros(0, dtype=np.intp)


class Held(NamedTuple):
    """A stated cluster, its name in messages, and the points that it holds."""

    name: str
    claimed: Claimed
    points: Index


def held_clusters(geometry: Geometry, k: int, answer: Answer, found: Findings) -> list[Held] | None:
    """The clusters with their points; None if the answer's numbers name no clusters."""
    n = len(geometry.metric)
    count = 0 if answer.labels is None else len(set(answer.labels.names) - {None})
    if count > k + _MOST_SURPLUS:
        found.fail("clusters", f"there are {count} clusters, but k is {k}")
        return None
    named = _named_clusters(n, answer, geometry.tariff.outliers, found)
    named = {name: claimed for name, claimed in named.items() if not _is_padding(claimed)}
    for name, claimed in named.items():
        _check_numbers(geometry, name, claimed, found)
    _check_numbers(geometry, "the list of outliers", Claimed(answer.outliers), found)
    if found.defects:
        return None
    if len(named) > k:
        found.fail("clusters", f"there are {len(named)} clusters, but k is {k}")
    held, covered, listings = [], np.zeros(n, dtype=bool), np.zeros(n, dtype=np.intp)
    left_out = declared_outliers(n, answer)
    for name, claimed in named.items():
        geometry.tick()
        if ball := as_ball(claimed):
            points = geometry.ball(*ball)
            points = points[~left_out[points]]
        else:
            points = _distinct(_NOBODY if claimed.points is None else claimed.points)
            listings[points] += 1
        covered[points] = True
        held.append(Held(name, claimed, points))
    _check_cover(geometry, held, covered, left_out, answer, found)
    if len(shared := np.flatnonzero(listings > 1)):
        found.notes.append(
            f"more than one cluster lists {points_text(shared)}; each cluster is priced as listed"
        )
    return held


def points_text(points: Sequence[int] | Index) -> str:
    shown = ", ".join(map(str, points[:5]))
    more = f" and {len(points) - 5} more" if len(points) > 5 else ""
    return f"point{'s' * (len(points) > 1)} {shown}{more}"


def declared_outliers(n: int, answer: Answer) -> NDArray[np.bool_]:
    declared = np.zeros(n, dtype=bool)
    if answer.outliers is not None:
        declared[answer.outliers] = True
    if (labels := answer.labels) is not None and None in labels.names:
        declared |= labels.codes == labels.names.index(None)
    return declared


def _check_cover(
    geometry: Geometry,
    held: list[Held],
    covered: NDArray[np.bool_],
    declared: NDArray[np.bool_],
    answer: Answer,
    found: Findings,
) -> None:
    """An answer that lists no outliers leaves out the points that it does not mention."""
    most, count = geometry.tariff.outliers, int(declared.sum())
    if answer.outliers is not None and len(both := answer.outliers[covered[answer.outliers]]):
        found.fail(
            "index", f"a cluster lists {points_text(both)}, and so does the list of outliers"
        )
    spare = most - count if answer.outliers is None else 0
    missed = np.flatnonzero(~covered & ~declared)
    if count > most:
        left = points_text(np.flatnonzero(declared))
        found.fail("uncovered", f"it leaves out {left}, but the most outliers allowed are {most}")
    elif len(missed := _admitted(geometry, held, missed, spare)) > spare:
        allowed = f"; the most outliers allowed are {most}" if spare else ""
        found.fail("uncovered", _uncovered_text(geometry, held, missed) + allowed)


def _named_clusters(n: int, answer: Answer, outliers: int, found: Findings) -> dict[str, Claimed]:
    stated = {f"cluster {at}": claimed for at, claimed in enumerate(answer.clusters)}
    if answer.labels is None:
        return stated
    parts = _parts(n, answer.labels, outliers, found)
    if not stated:
        return {f"cluster {label!r:.40}": Claimed(points) for label, points in parts.items()}
    # Both are given: a label is then the position of the point's cluster.
    for label in parts:
        if not (isinstance(label, int) and label < len(stated)):
            found.fail("index", f'the label {label!r:.40} is no position in "clusters"')
            return {}
    for at, (name, claimed) in enumerate(stated.items()):
        if claimed.points is None:
            stated[name] = replace(claimed, points=parts.get(at, _NOBODY))
        elif not np.isin(parts.get(at, _NOBODY), claimed.points).all():
            found.fail("index", f"{name} does not list every point that has its label")
    return stated


def _parts(n: int, labels: Labels, outliers: int, found: Findings) -> dict[Label, Index]:
    if len(labels.codes) != n:
        found.fail("uncovered", f"there are {len(labels.codes)} labels for {n} points")
        return {}
    parts = labels.parts()
    if (noise := parts.pop(None, None)) is not None and not outliers:
        found.fail(
            "uncovered",
            f"no cluster holds {points_text(noise)}: a negative or null label means "
            "noise, and this problem has none (an outlier needs its own cluster, or --outliers)",
        )
    return parts


def _check_numbers(geometry: Geometry, name: str, claimed: Claimed, found: Findings) -> None:
    n = len(geometry.metric)
    numbering = f"the points are numbered 0 to {n - 1}"
    points = _NOBODY if claimed.points is None else claimed.points
    if isinstance(claimed.center, int) and not 0 <= claimed.center < n:
        found.fail("index", f"the centre of {name} is {claimed.center}, but {numbering}")
    elif len(strangers := points[(points < 0) | (points >= n)]):
        found.fail("index", f"{name} lists {points_text(strangers)}, but {numbering}")
    for what, size in (("radius", claimed.radius), ("diameter", claimed.diameter)):
        if size is not None and size.value < (-geometry.tolerance.noise if size.is_float else 0):
            found.fail("size", f"the {what} of {name} is negative: {exact_text(size.value)}")


def _is_padding(claimed: Claimed) -> bool:
    """It has no points and no size, like an unused slot in an array of k."""
    sized = any(size and size.value for size in (claimed.radius, claimed.diameter))
    return claimed.points is not None and not len(claimed.points) and not sized


def _distinct(points: Index) -> Index:
    rising = np.sort(points)
    return rising[np.diff(rising, prepend=-1) > 0]


def as_ball(claimed: Claimed) -> tuple[Center, Stated] | None:
    """The centre and radius of a cluster that does not list its points."""
    if claimed.points is None and claimed.center is not None and claimed.radius is not None:
        return claimed.center, claimed.radius
    return None


def _admitted(geometry: Geometry, held: list[Held], missed: Index, spare: int) -> Index:
    """Add points to balls that miss them within the tolerance, until only ``spare`` are left."""
    for blurred in (False, True):
        for at, one in enumerate(held):
            if len(missed) > spare and (ball := as_ball(one.claimed)):
                center, radius = ball
                tolerance = geometry.tolerance.for_size(radius)
                limit = (radius.value + tolerance.rounding) / (1 - tolerance.relative)
                limit = geometry.capped(limit)
                limit += geometry.blur(center, radius.value) if blurred else 0
                near = geometry.within(center, limit, missed)
                held[at] = one._replace(points=np.concatenate([one.points, missed[near]]))
                missed = missed[~near]
    return missed


def _uncovered_text(geometry: Geometry, held: Sequence[Held], missed: Index) -> str:
    text = f"no cluster holds {points_text(missed)}"
    balls = [
        (one.name, ball[1].value, geometry.reach(ball[0], missed[:1]))
        for one in held
        if (ball := as_ball(one.claimed))
    ]
    if not balls:
        return text
    name, radius, distance = min(balls, key=lambda ball: above(ball[2]) - ball[1])
    return (
        f"{text}: {name} has radius {exact_text(radius)}, "
        f"and point {missed[0]} is {length_text(distance)} from its centre"
    )
