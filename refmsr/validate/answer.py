"""Another program's answer, read but not yet judged.

What has no meaning as an answer is bad input. What has one, however wrong (a centre that is no
point, a negative radius), is read as it stands and fails later.
"""

import math
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import TypeAlias, get_args

import numpy as np
from sympy import Rational

from refmsr.files.json_text import parse_json
from refmsr.files.result import FORMAT, result_to_json
from refmsr.input.labels import parse_labels
from refmsr.input.source import name_of, read_bytes
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster, Objective, Result
from refmsr.validate.values import described, fields, integer, integers, is_list, items, number

Label: TypeAlias = int | str | None


@dataclass(frozen=True)
class Claimed:
    """A cluster as stated: its points, or a centre and a radius, or more."""

    points: tuple[int, ...] | None
    center: int | None = None
    radius: Rational | None = None
    diameter: Rational | None = None


@dataclass(frozen=True)
class Answer:
    """Either ``clusters`` or ``labels`` says who belongs together; the rest is optional."""

    clusters: tuple[Claimed, ...] = ()
    labels: tuple[Label, ...] | None = None
    cost: Rational | None = None
    objective: Objective | None = None
    k: int | None = None
    trace: object = None
    is_result: bool = False
    """It is refmsr's own result format, so its numbers are exact on refmsr's distances."""
    place: str = "the answer"


@dataclass(frozen=True)
class AnswerFile:
    """A file's content. Labels can be read only once the metric is known, and JSON before."""

    place: str
    data: bytes
    document: object

    @property
    def reading(self) -> Mapping[str, object]:
        """How a result says that its input was read."""
        if isinstance(self.document, Mapping) and self.document.get("format") == FORMAT:
            return fields(self.document.get("reading") or {}, f'{self.place}, "reading"')
        return {}

    def answer(self, metric: Metric) -> Answer:
        if self.document is None:
            labels = tuple(parse_labels(self.data, self.place, metric))
            return Answer(labels=labels, place=self.place)
        return answer_from(self.document, self.place)


def open_answer(path: str | os.PathLike[str]) -> AnswerFile:
    data, place = read_bytes(path), name_of(path)
    start = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if not start.startswith((b"{", b"[")):
        return AnswerFile(place, data, None)
    try:
        return AnswerFile(place, data, parse_json(data, place))
    except InputError:
        if start.startswith(b"{") or start[1:].lstrip().startswith((b"{", b"[")):
            raise
        return AnswerFile(place, data, None)  # numpy prints labels as [0 0 1]


def answer_from(value: object, place: str = "the answer") -> Answer:
    """From a ``Result``, an object with ``clusters`` or ``labels``, or either list alone."""
    if isinstance(value, Result):
        value = result_to_json(value)
    elif isinstance(value, np.ndarray) and value.shape[1:] == (1,):
        value = {"labels": value.ravel()}
    elif is_list(value):
        listed = items(value, place)
        nested = any(is_list(item) or isinstance(item, Mapping | Cluster) for item in listed)
        value = {"clusters" if nested else "labels": listed}
    if not isinstance(value, Mapping):
        raise InputError(f"{place}: must be an object or a list, not {described(value)}")
    given = fields(value, place)
    version = given.get("format")
    if isinstance(version, str) and version.startswith("refmsr-") and version != FORMAT:
        raise InputError(f"{place}: the format is {version[:40]!r}; this version reads {FORMAT}")
    clusters, labels = _clustering(given, place)
    return Answer(
        clusters,
        labels,
        cost=number(given["cost"], f'{place}, "cost"') if "cost" in given else None,
        objective=_objective(given, clusters, place),
        k=integer(given["k"], f'{place}, "k"') if "k" in given else None,
        trace=given.get("trace"),
        is_result=version == FORMAT,
        place=place,
    )


def _clustering(
    given: Mapping[str, object], place: str
) -> tuple[tuple[Claimed, ...], tuple[Label, ...] | None]:
    if "clusters" in given:
        entries = enumerate(items(given["clusters"], f'{place}, "clusters"'))
        clusters = tuple(_cluster(entry, f"{place}, cluster {at}") for at, entry in entries)
    elif "labels" in given:
        clusters = ()
    else:
        keys = ", ".join(repr(key[:20]) for key in list(given)[:6]) or "none"
        raise InputError(f'{place}: it has neither "clusters" nor "labels" (its keys: {keys})')
    if "labels" not in given:
        return clusters, None
    entries = enumerate(items(given["labels"], f'{place}, "labels"'))
    return clusters, tuple(_label(entry, f"{place}, label {at}") for at, entry in entries)


def _cluster(entry: object, place: str) -> Claimed:
    if is_list(entry):
        return Claimed(integers(entry, place))
    given = fields(asdict(entry) if isinstance(entry, Cluster) else entry, place)
    if is_list(given.get("center")):
        raise InputError(
            f'{place}: "center" must be the number of a point, not coordinates; '
            "a program with centres anywhere in space can answer with labels"
        )
    if "points" not in given and not ("center" in given and "radius" in given):
        raise InputError(f'{place}: needs "points", or "center" and "radius"')
    radius, diameter = (
        number(given[key], f'{place}, "{key}"') if key in given else None
        for key in ("radius", "diameter")
    )
    return Claimed(
        integers(given["points"], f'{place}, "points"') if "points" in given else None,
        integer(given["center"], f'{place}, "center"') if "center" in given else None,
        radius,
        diameter,
    )


def _label(entry: object, place: str) -> Label:
    if entry is None or (isinstance(entry, float | np.floating) and math.isnan(entry)):
        return None
    if isinstance(entry, bool | np.bool_):
        return str(entry).lower()
    if isinstance(entry, str):
        try:
            number(entry, place)
        except InputError:
            return entry
    return integer(entry, place)


def _objective(
    given: Mapping[str, object], clusters: tuple[Claimed, ...], place: str
) -> Objective | None:
    """What the answer says that it minimises, in words or by giving diameters alone."""
    if "objective" not in given:
        only_diameters = all(c.diameter is not None and c.radius is None for c in clusters)
        return "diameters" if clusters and only_diameters else None
    objectives: tuple[Objective, ...] = get_args(Objective)
    for objective in objectives:
        if isinstance(given["objective"], str) and given["objective"] == objective:
            return objective
    raise InputError(f'{place}: "objective" must be "radii" or "diameters"')
