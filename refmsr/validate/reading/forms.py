"""The forms of an answer, in JSON or in the Python objects that stand for it."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import TypeVar, get_args

import numpy as np

from refmsr.files.result import FORMATS, result_to_json
from refmsr.model.errors import InputError
from refmsr.model.result import Centers, Cluster, Objective, Result
from refmsr.model.wording import listed
from refmsr.validate.answer import Answer, Center, Claimed
from refmsr.validate.reading.labels import as_positions, labels_from
from refmsr.validate.values import (
    described,
    fields,
    indices,
    integer,
    is_list,
    is_number,
    items,
    one_of,
    stated,
)

COST_ALONE = "to judge a cost alone, add --cost-only"

_COMMON = ("id", "format", "objective", "k", "cost")
_COLUMNS = {"centers": "center", "radii": "radius", "diameters": "diameter"}
"""Lists with an entry for each cluster, as estimators report, and what one entry is."""

_SPELLINGS = {
    "centre": "center",
    "centres": "centers",
    "cluster_centers": "centers",
    "cluster_radii": "radii",
    "cluster_diameters": "diameters",
}

_Value = TypeVar("_Value")


def answer_from(value: object, cost_only: bool = False, place: str = "the answer") -> Answer:
    """From a ``Result``, an object, a list of clusters or of labels, or a cost alone."""
    if isinstance(value, Result):
        value = result_to_json(value)
    elif is_number(value):
        if not cost_only:
            raise InputError(f"{place}: a number is no clustering; {COST_ALONE}")
        value = {"cost": value}
    elif is_list(value) and not cost_only:
        return _from_list(value, place)
    if not isinstance(value, Mapping):
        wanted = 'a number or {"cost": 7}' if cost_only else "an object or a list"
        raise InputError(f"{place}: must be {wanted}, not {described(value)}")
    given = _Entries(value, place)
    version = given.get("format", lambda entry, _: str(entry)) or ""
    if version.startswith("refmsr-") and version not in FORMATS:
        known = " and ".join(FORMATS)
        raise InputError(f"{place}: the format is {version[:40]!r}; this version reads {known}")
    answer = Answer(place=place) if cost_only else _clustering(given)
    objectives: tuple[Objective, ...] = get_args(Objective)
    centers: tuple[Centers, ...] = get_args(Centers)
    answer = replace(
        answer,
        cost=given.get("cost", stated),
        objective=given.get("objective", lambda word, where: one_of(where, word, objectives))
        or answer.objective,
        k=given.get("k", integer),
        centers=next((word for word in centers if given.says("centers", word)), None),
        is_result=version in FORMATS,
    )
    if cost_only and answer.cost is None:
        raise InputError(f'{place}: it has no "cost" (its keys: {given.keys})')
    ignored = () if answer.is_result else (*given.unread(_COMMON), *answer.ignored)
    return replace(answer, ignored=tuple(dict.fromkeys(ignored)))


def _from_list(value: object, place: str) -> Answer:
    if getattr(value, "shape", (0, 0))[1:] in ((), (1,)):
        value = np.ravel(np.asarray(value)).tolist()
    entries = items(value, place)
    one_of_each = dict(zip(map(type, entries), entries, strict=True)).values()
    keyed = any(isinstance(entry, Mapping | Cluster) for entry in one_of_each)
    key = "clusters" if keyed or any(map(is_list, one_of_each)) else "labels"
    return replace(answer_from({key: entries}, place=place), is_bare=not keyed)


class _Entries:
    """An object's entries under their usual names, and which of them have been read."""

    def __init__(self, value: object, place: str) -> None:
        self.place, self._given = place, fields(value, place)
        self.keys = listed([repr(key[:20]) for key in self._given]) or "none"
        bare = {key.removesuffix("_"): key for key in self._given}  # scikit-learn's "labels_"
        self._spelled = {_SPELLINGS.get(name, name): key for name, key in bare.items()}
        self._spelled |= {key: key for key in self._given}
        self._read: set[str] = set()

    def peek(self, name: str) -> object:
        return self._given[self._spelled[name]] if name in self._spelled else None

    def get(self, name: str, read: Callable[[object, str], _Value]) -> _Value | None:
        if (entry := self.peek(name)) is None:
            return None
        self._read.add(key := self._spelled[name])
        return read(entry, f'{self.place}, "{key}"')

    def says(self, name: str, word: str) -> bool:
        is_word = isinstance(entry := self.peek(name), str) and entry == word
        return is_word and self.get(name, lambda *_: True) is not None

    def unread(self, known: Collection[str] = ()) -> list[str]:
        return [key for key in self._given if key not in self._read and key not in known]


def _clustering(given: _Entries) -> Answer:
    place = given.place
    labels = given.get("labels", lambda entry, _: labels_from(entry, place))
    rows = given.get("clusters", items)
    columns = {
        one: given.get(name, items) or []
        for name, one in _COLUMNS.items()
        if is_list(given.peek(name))
    }
    if rows is None and labels is None and not {"center", "radius"} <= set(columns):
        advice = f"; {COST_ALONE}" if given.peek("cost") is not None else ""
        raise InputError(
            f'{place}: it has neither "clusters" nor "labels" (its keys: {given.keys}){advice}'
        )
    entries = [
        _Entries(entry, f"{place}, cluster {at}")
        for at, entry in enumerate(_joined(rows, columns, place))
    ]
    clusters = tuple(_cluster(entry, labels is not None) for entry in entries)
    if rows is None and labels is not None and clusters:
        labels = as_positions(labels, clusters, place)
    only_diameters = all(c.diameter is not None and c.radius is None for c in clusters)
    return Answer(
        clusters=clusters,
        labels=labels,
        objective="diameters" if clusters and only_diameters else None,
        trace=given.get("trace", lambda entry, _: entry),
        ignored=tuple(key for entry in entries for key in entry.unread()),
        place=place,
    )


def _joined(
    rows: list[object] | None, columns: Mapping[str, list[object]], place: str
) -> list[dict[str, object]]:
    """One object for each cluster, from ``clusters`` and the lists that run beside it."""
    counts = {name: len(columns[one]) for name, one in _COLUMNS.items() if one in columns}
    counts |= {} if rows is None else {"clusters": len(rows)}
    if len(set(counts.values())) > 1:
        found = ", ".join(f'"{name}" has {count}' for name, count in counts.items())
        raise InputError(f"{place}: each list needs one entry for each cluster, but {found}")
    joined = []
    for at in range(max(counts.values(), default=0)):
        row, where = {} if rows is None else rows[at], f"{place}, cluster {at}"
        if isinstance(row, Cluster):
            row = vars(row)
        entry = {"points": row} if is_list(row) else fields(row, where)
        for key, column in columns.items():
            read = _center if key == "center" else stated
            if column[at] is None:
                continue
            if read(entry.setdefault(key, column[at]), where) != read(column[at], where):
                raise InputError(f"{where}: its {key} is given twice, and differently")
        joined.append(entry)
    return joined


def _cluster(given: _Entries, has_labels: bool) -> Claimed:
    claimed = Claimed(
        given.get("points", indices),
        given.get("center", _center),
        given.get("radius", stated),
        given.get("diameter", stated),
    )
    is_ball = claimed.center is not None and claimed.radius is not None
    if claimed.points is None and not (is_ball or has_labels):
        raise InputError(f'{given.place}: needs "points", or "center" and "radius"')
    return claimed


def _center(value: object, place: str) -> Center:
    if is_list(value):
        return tuple(stated(x, place) for x in items(value, place))
    if is_number(value) and stated(value, place).value.q != 1:
        raise InputError(
            f"{place}: must be a whole number, that of a point; "
            "with --centers free it may be a list of coordinates"
        )
    return integer(value, place)
