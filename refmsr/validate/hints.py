"""Likely causes of a failure, and remarks that ``check`` and ``conform`` both make."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from sympy import Rational

from refmsr.model.metric import Metric
from refmsr.model.numbers import exact_text
from refmsr.model.wording import listed
from refmsr.validate.answers.answer import Answer
from refmsr.validate.bounds import Bounds
from refmsr.validate.findings import Findings
from refmsr.validate.geometry import Anywhere, Geometry
from refmsr.validate.lengths import above, cost_of
from refmsr.validate.membership import held_clusters
from refmsr.validate.pricing import Price, price
from refmsr.validate.terms import Terms
from refmsr.validate.tolerance import tolerance_for

NO_CLUSTERING = "no clustering was seen: only the stated cost was compared with the optimum"

_TOLERANCES = [Rational(1, 10**places) for places in (6, 4, 3, 2)]


def ignored_note(keys: Sequence[str]) -> str:
    names = listed([f'"{key[:30]}"' for key in keys], 20)
    return f"the key{'s' * (len(keys) > 1)} {names} {'are' if len(keys) > 1 else 'is'} ignored"


def hints_for(
    geometry: Geometry,
    k: int,
    terms: Terms,
    answer: Answer,
    found: Findings,
    bounds: Bounds | None,
) -> Iterator[str]:
    """For an answer that has failed."""
    metric, kinds = geometry.metric, {defect.kind for defect in found.defects}
    invalid, among_points = kinds - {"ratio", "trace"}, terms.centers == "points"
    if invalid and (enough := _tolerance_that_suits(geometry, k, terms, answer, bounds)):
        yield (
            f"it misses by less than {exact_text(enough)} of a length; if its numbers are rounded "
            f"or come from a numerical solver, add --tolerance {exact_text(enough)}"
        )
    if invalid and _is_one_based(geometry, k, terms, answer):
        yield "the indices look 1-based: lowered by one, they cover every point; number them from 0"
    if "clusters" in kinds and _may_call_noise_0(k, terms, answer):
        yield "if the label 0 marks the outliers, as in R's dbscan, write -1 for it"
    if (invalid or terms.cost_only) and among_points and _is_unrounded(metric, answer):
        yield (
            "TSPLIB rounds its distances to whole numbers, and the answer's lengths are not whole: "
            "if the program measured between the coordinates itself, add --distance euclidean"
        )
    could_be_free = among_points and terms.objective == "radii" and metric.rows.space() is not None
    sizes_alone = kinds <= {"size", "cap", "cost", "ratio"}
    if could_be_free and sizes_alone and _suits_free_centers(geometry, k, terms, answer, bounds):
        yield "centres are among the points here; if they may lie anywhere, add --centers free"


def _priced(
    geometry: Geometry, k: int, terms: Terms, answer: Answer, found: Findings
) -> Price | None:
    held = held_clusters(geometry, k, answer, found)
    return None if held is None else price(geometry, held, terms.objective, answer, found)


def _tolerance_that_suits(
    geometry: Geometry, k: int, terms: Terms, answer: Answer, bounds: Bounds | None
) -> Rational | None:
    """The least of a few under which it has no defect. Whole numbers have not been rounded."""
    places = (x for c in answer.clusters if isinstance(c.center, tuple) for x in c.center)
    if all(number.value.q == 1 for number in (*answer.stated, *places)):
        return None
    for relative in (x for x in _TOLERANCES if x > geometry.tolerance.relative):
        tolerance = tolerance_for(geometry.metric, replace(terms, tolerance=relative))
        if terms.cost_only and answer.cost and bounds and not bounds.infeasible:
            slack = tolerance.slack(answer.cost.value, 0, terms.tariff.power)
            if bounds.upper is not None and above(bounds.upper) <= answer.cost.value + slack:
                return relative
        elif not terms.cost_only:
            lenient = type(geometry)(geometry.metric, geometry.tariff, tolerance, geometry.tick)
            if _priced(lenient, k, terms, answer, again := Findings()) and not again.defects:
                return relative
    return None


def _is_one_based(geometry: Geometry, k: int, terms: Terms, answer: Answer) -> bool:
    """Labels are positions in ``clusters``, so they are lowered too if none of them is 0."""
    used = [c.center for c in answer.clusters if isinstance(c.center, int)]
    used += [c.points.min() for c in answer.clusters if c.points is not None and len(c.points)]
    if not used or min(used) < 1:
        return False
    outliers = None if answer.outliers is None else answer.outliers - 1
    clusters = tuple(
        replace(
            c,
            points=None if c.points is None else c.points - 1,
            center=c.center - 1 if isinstance(c.center, int) else c.center,
        )
        for c in answer.clusters
    )
    if (labels := answer.labels) is not None and 0 not in labels.names:
        names = (name - 1 if isinstance(name, int) else name for name in labels.names)
        labels = replace(labels, names=tuple(names))
    lowered = replace(answer, clusters=clusters, labels=labels, outliers=outliers)
    _priced(geometry, k, terms, lowered, again := Findings())
    return not any(defect.kind in ("index", "uncovered", "size") for defect in again.defects)


def _may_call_noise_0(k: int, terms: Terms, answer: Answer) -> bool:
    parts = {} if answer.labels is None else answer.labels.parts()
    return set(parts) == set(range(k + 1)) and len(parts[0]) <= terms.tariff.outliers


def _is_unrounded(metric: Metric, answer: Answer) -> bool:
    rounds = metric.reading.get("format") == "tsplib" and not metric.reading.get("distance")
    fractions = any(length.value.q != 1 for length in answer.stated)
    return rounds and fractions and metric.coordinates is not None


def _suits_free_centers(
    geometry: Geometry, k: int, terms: Terms, answer: Answer, bounds: Bounds | None
) -> bool:
    """It names no centres, and what has failed it would not with free ones."""
    if terms.cost_only and answer.cost and bounds:  # they save at most half a radius
        most = 2**terms.tariff.power * answer.cost.value
        return bool(bounds.lower > answer.cost.value and bounds.lower <= most)
    if any(cluster.center is not None for cluster in answer.clusters):
        return False
    anywhere = Anywhere(geometry.metric, geometry.tariff, geometry.tolerance, geometry.tick)
    if (own := _priced(anywhere, k, terms, answer, again := Findings())) is None or again.defects:
        return False
    if bounds is None or bounds.clusters is None:
        return True
    radii = (anywhere.least_radius(np.array(cluster.points)) for cluster in bounds.clusters)
    rival = cost_of(radii, terms.tariff)
    return bool(own.cost <= rival * terms.ratio + own.under)
