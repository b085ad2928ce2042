"""The documented form of an answer, in JSON or in the Python objects that stand for it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import get_args

import numpy as np

from refmsr.files.result import FORMATS, result_to_json
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.result import Centers, Cluster, Objective, Result
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.model.tariff_keywords import checked_tariff
from refmsr.validate.answers.answer import Answer, Labels, stated
from refmsr.validate.answers.clusters import COLUMNS, claimed, joined
from refmsr.validate.answers.entries import Entries
from refmsr.validate.answers.labels import as_positions
from refmsr.validate.answers.objects import documented_form
from refmsr.validate.answers.points import Points
from refmsr.validate.values import described, fields, integer, is_list, is_number, items, one_of

COST_ALONE = "to judge a cost alone, add --cost-only"

_COMMON = ("id", "format", "objective", "k", "cost")


def answer_from(
    value: object, metric: Metric, k: int, tariff: Tariff = PLAIN, cost_only: bool = False
) -> Answer:
    """From a ``Result``, an object, a list of clusters or of labels, or a cost alone."""
    return answer_about(Points(metric, k, tariff), value, cost_only)


def answer_about(
    points: Points, value: object, cost_only: bool, place: str = "the answer"
) -> Answer:
    with placed(place):
        document, is_bare = _document(value, points, cost_only)
        given = Entries(document, place)
        is_result = _is_result(given)
        if _says_none_fits(given, points, is_result):
            answer = Answer(feasible=False)
        elif cost_only:
            answer = _with_cost(given, Answer(), inertia=True)
            if answer.cost is None:
                raise InputError(f'it has no "cost" (its keys: {given.keys})')
        else:
            answer = _clustering(given, points, is_result)
            answer = _with_cost(given, answer, inertia=bool(answer.stated))
        answer = _with_terms(given, answer, is_result)
    ignored = () if is_result else dict.fromkeys((*given.unread(_COMMON), *answer.ignored))
    return replace(
        answer,
        ignored=tuple(ignored),
        notes=tuple(points.notes),
        is_result=is_result,
        is_bare=is_bare,
        place=place,
    )


@contextmanager
def placed(place: str) -> Iterator[None]:
    """Every error names the answer."""
    try:
        yield
    except InputError as error:
        raise error if str(error).startswith(place) else InputError(f"{place}: {error}") from None


def _document(value: object, points: Points, cost_only: bool) -> tuple[object, bool]:
    if isinstance(value, Result):
        return result_to_json(value), False
    if is_number(value):
        if not cost_only:
            raise InputError(f"a number is no clustering; {COST_ALONE}")
        return {"cost": value}, False
    if not cost_only:
        return documented_form(value, points)
    if hasattr(value, "inertia_") or isinstance(value, Mapping):
        return value if isinstance(value, Mapping) else vars(value), False
    raise InputError(f'must be a number or {{"cost": 7}}, not {described(value)}')


def _is_result(given: Entries) -> bool:
    version = str(given.take("format"))
    if version.startswith("refmsr-") and version not in FORMATS:
        raise InputError(f"the format is {version[:40]!r}; this version reads {', '.join(FORMATS)}")
    return version in FORMATS


def _says_none_fits(given: Entries, points: Points, is_result: bool) -> bool:
    """Without a cap, "feasible" beside a clustering is some other remark of the program's."""
    alone = all(given.peek(key) is None for key in ("labels", "clusters", "centers", "cost"))
    fits = given.take("feasible") if is_result or alone or points.capped else True
    if is_result and given.peek("tariff") and fits is None:
        raise InputError("this result has neither a clustering nor a proof that none fits")
    return isinstance(fits, bool | np.bool_) and not fits


def _with_terms(given: Entries, answer: Answer, is_result: bool) -> Answer:
    objectives: tuple[Objective, ...] = get_args(Objective)
    centers: tuple[Centers, ...] = get_args(Centers)
    objective = given.get("objective", lambda word, where: one_of(where, word, objectives))
    return replace(
        answer,
        objective=objective or answer.objective,
        k=given.get("k", integer),
        centers=next((word for word in centers if given.says("centers", word)), None),
        tariff=(given.get("tariff", _tariff) or PLAIN) if is_result else None,
    )


def _tariff(value: object, place: str) -> Tariff:
    term = {key: str(entry) for key, entry in fields(value, place).items()}.get
    prices = term("power", 1), term("opening_cost", 0)
    return checked_tariff("radii", *prices, term("cap"), outliers=term("outliers", 0))


def _with_cost(given: Entries, answer: Answer, inertia: bool) -> Answer:
    """Estimators call their cost ``inertia_``. One that has no sizes, as k-means, sums no sizes."""
    name = "inertia" if inertia and given.peek("cost") is None else "cost"
    return replace(answer, cost=given.get(name, stated))


def _clustering(given: Entries, points: Points, is_result: bool) -> Answer:
    labels = entry if isinstance(entry := given.take("labels"), Labels) else None
    rows = given.get("clusters", items)
    columns = {
        one: given.get(name, items) or []
        for name, one in COLUMNS.items()
        if is_list(given.peek(name))
    }
    if rows is None and labels is None and not {"center", "radius"} <= set(columns):
        advice = f"; {COST_ALONE}" if given.peek("cost") is not None else ""
        raise InputError(f'it has neither "clusters" nor "labels" (its keys: {given.keys}){advice}')
    entries = [
        Entries(entry, f"{given.place}, cluster {at}")
        for at, entry in enumerate(joined(rows, columns, given.place))
    ]
    lists_outliers = points.outliers and is_list(given.peek("outliers"))
    left_out = given.take("outliers") if lists_outliers else None
    ours = is_result or any(isinstance(row, Cluster) for row in rows or ())
    clusters, outliers = claimed(entries, left_out, labels is not None, points, ours)
    if rows is None and labels is not None and clusters:
        labels = as_positions(labels, clusters, [entry.peek("center") for entry in entries])
    only_diameters = all(c.diameter is not None and c.radius is None for c in clusters)
    return Answer(
        clusters=clusters,
        labels=labels,
        outliers=outliers,
        objective="diameters" if clusters and only_diameters else None,
        trace=given.take("trace"),
        ignored=tuple(key for entry in entries for key in entry.unread()),
    )
