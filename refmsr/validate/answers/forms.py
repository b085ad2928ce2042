"""The forms of an answer, in JSON or in the Python objects that stand for it."""

from collections.abc import Collection, Iterator, Mapping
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
from refmsr.validate.answers import keyed
from refmsr.validate.answers.answer import Answer, Labels, stated
from refmsr.validate.answers.clusters import COLUMNS, claimed, joined
from refmsr.validate.answers.entries import Entries
from refmsr.validate.answers.labels import as_positions
from refmsr.validate.answers.points import Points
from refmsr.validate.answers.table import MEMBERS, is_label_title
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
        version = given.get("format", lambda entry, _: str(entry)) or ""
        if version.startswith("refmsr-") and version not in FORMATS:
            known = ", ".join(FORMATS)
            raise InputError(f"the format is {version[:40]!r}; this version reads {known}")
        is_result = version in FORMATS
        alone = all(given.peek(key) is None for key in ("labels", "clusters", "centers", "cost"))
        fits = given.take("feasible") if is_result or alone or points.capped else True
        if is_result and given.peek("tariff") and fits is None:
            raise InputError("this result has neither a clustering nor a proof that none fits")
        if isinstance(fits, bool | np.bool_) and not fits:
            answer = Answer(feasible=False)
        elif cost_only:
            answer = _with_cost(given, Answer(), inertia=True)
            if answer.cost is None:
                raise InputError(f'it has no "cost" (its keys: {given.keys})')
        else:
            answer = _clustering(given, points, is_result)
            answer = _with_cost(given, answer, inertia=bool(answer.stated))
        objectives: tuple[Objective, ...] = get_args(Objective)
        centers: tuple[Centers, ...] = get_args(Centers)
        answer = replace(
            answer,
            objective=given.get("objective", lambda word, where: one_of(where, word, objectives))
            or answer.objective,
            k=given.get("k", integer),
            centers=next((word for word in centers if given.says("centers", word)), None),
            tariff=(given.get("tariff", _tariff) or PLAIN) if is_result else None,
        )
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
    """The answer as an object, and whether it was a bare list, whose meaning is a guess."""
    if isinstance(value, Result):
        return result_to_json(value), False
    if isinstance(value, Mapping):
        return value, False
    if is_number(value):
        if not cost_only:
            raise InputError(f"a number is no clustering; {COST_ALONE}")
        return {"cost": value}, False
    if "labels_" in getattr(value, "__dict__", ()):  # a fitted estimator
        return {key: entry for key, entry in vars(value).items() if key.endswith("_")}, False
    columns = keyed.columns_in(value, points) if not cost_only else []
    if cost_only or not (columns or is_list(value) or isinstance(value, Labels)):
        wanted = 'a number or {"cost": 7}' if cost_only else "an object or a list"
        raise InputError(f"must be {wanted}, not {described(value)}")
    if isinstance(value, Labels):
        return {"labels": value}, True
    if len(columns) == 1 or any(not str(column.title).isdecimal() for column in columns):
        return keyed.table_in(columns, points), False
    if isinstance(value, np.ndarray) and value.shape[1:] == (1,):
        value = value.ravel()
    entries = items(value, "it")
    one_of_each = dict(zip(map(type, entries), entries, strict=True)).values()
    if any(isinstance(entry, Mapping | Cluster) for entry in one_of_each):
        return {"clusters": entries}, False
    if any(map(is_list, one_of_each)):
        return {"clusters": entries}, True
    return {"labels": value if hasattr(value, "index") else entries}, True


def _tariff(value: object, place: str) -> Tariff:
    term = {key: str(entry) for key, entry in fields(value, place).items()}.get
    prices = term("power", 1), term("opening_cost", 0)
    return checked_tariff("radii", *prices, term("cap"), outliers=term("outliers", 0))


def _with_cost(given: Entries, answer: Answer, inertia: bool) -> Answer:
    """Estimators call their cost ``inertia_``. One that has no sizes, as k-means, sums no sizes."""
    name = "inertia" if inertia and given.peek("cost") is None else "cost"
    return replace(answer, cost=given.get(name, stated))


def _clustering(given: Entries, points: Points, is_result: bool) -> Answer:
    labels, rows = _labels(given, points), None
    if "clusters" not in given.read:
        listed = given.take("clusters")
        if isinstance(listed, Mapping):
            listed = list(listed.values())
        rows = None if listed is None else items(listed, f'{given.place}, "clusters"')
    if labels is None and rows and _are_records(rows, points):
        table = keyed.table_in(keyed.columns_of_records([fields(r, "") for r in rows]), points)
        return _clustering(Entries(table, given.place), points, False)
    columns = {
        one: given.get(name, items) or []
        for name, one in COLUMNS.items()
        if is_list(given.peek(name))
    }
    if rows is None and labels is None and not {"center", "radius"} <= set(columns):
        return _without_keywords(given, points)
    entries = [
        Entries(entry, f"{given.place}, cluster {at}")
        for at, entry in enumerate(joined(rows, columns, given.place))
    ]
    left_out = (
        given.take("outliers") if points.outliers and is_list(given.peek("outliers")) else None
    )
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


def _labels(given: Entries, points: Points) -> Labels | None:
    """Under "labels" or, for want of any other clustering, under a title such as "cluster"."""
    name = "labels"
    if given.peek(name) is None:
        titled = (key for key in given.given if is_label_title(key))
        name = next((key for key in titled if _is_flat(given.given[key], points.n)), name)
        if name != "clusters" and any(given.peek(key) is not None for key in ("clusters", "radii")):
            return None
    if (entry := given.take(name)) is None:
        return None
    others = {key: given.given[key] for key in given.unread()}
    if isinstance(entry, Collection) and (keys := keyed.keys_beside(others, len(entry), points)):
        given.read |= {str(column.title) for column in keys}
        entry = keyed.table_in([*keys, keyed.column_of(2, "cluster", entry)], points)["labels"]
    return keyed.keyed_labels(entry, points)


def _is_flat(entry: object, n: int) -> bool:
    """Whether it has one plain value for each point."""
    cells = list(entry.values()) if isinstance(entry, Mapping) else entry
    if not (is_list(cells) and isinstance(cells, Collection) and len(cells) == n):
        return False
    return not any(is_list(cell) or isinstance(cell, Mapping | Cluster) for cell in cells)


def _are_records(rows: list[object], points: Points) -> bool:
    """Whether the objects are the rows of a table, and not each a cluster."""
    if not all(isinstance(row, Mapping) for row in rows):
        return False
    first = Entries(rows[0], "")
    if any(is_list(entry) for key, entry in first.given.items() if MEMBERS.fullmatch(key)):
        return False
    labelled = any(is_label_title(key) for key in first.given)
    if first.peek("center") is None:
        return labelled or (first.peek("radius") is not None and len(first.given) > 1)
    return labelled and len(rows) == points.n > points.k and "point" in first.given


def _without_keywords(given: Entries, points: Points) -> Answer:
    """A dict from points to labels, or from labels to points, or the columns of a table."""
    entries, labels = given.given, None
    if all(map(is_list, entries.values())) and given.peek("radius") is not None:
        columns = [keyed.column_of(0, key, items(entry, key)) for key, entry in entries.items()]
        if len({len(column.cells) for column in columns}) == 1 and columns[0].cells:
            given.read |= set(entries)
            return _clustering(Entries(keyed.table_in(columns, points), given.place), points, False)
    elif any(map(is_list, entries.values())):
        labels = keyed.groups_in(entries, points)
    elif points.named(list(entries)) or (len(entries) == points.n and "cost" not in entries):
        labels = keyed.keyed_labels(given.raw, points)
    if labels is None:
        advice = f"; {COST_ALONE}" if given.peek("cost") is not None else ""
        raise InputError(f'it has neither "clusters" nor "labels" (its keys: {given.keys}){advice}')
    given.clear()
    return Answer(labels=labels)
