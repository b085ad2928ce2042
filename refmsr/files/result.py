"""The result file. It is written in the first version of its format that can say it.

``refmsr-result/2`` adds free centres, the method "components" and the certificate for diameters.
"""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar, cast, get_args

from sympy import Rational

from refmsr.files.atomic import write_atomically
from refmsr.files.json_text import json_text, parse_json
from refmsr.model.errors import InputError
from refmsr.model.json_value import Json, JsonObject
from refmsr.model.numbers import exact_text, parse_exact
from refmsr.model.result import Centers, Cluster, Method, Objective, Proof, Result

FORMAT = "refmsr-result/1"
FORMATS = (FORMAT, "refmsr-result/2")

_Word = TypeVar("_Word", bound=str)


def save_result(result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result as JSON, atomically."""
    write_atomically(path, json_text(result_to_json(result)))


def load_result(path: str | os.PathLike[str]) -> Result:
    """Read a result file. This checks its shape only; ``verify`` checks what it says."""
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    return result_from_json(parse_json(data, str(path)), str(path))


def result_to_json(result: Result) -> JsonObject:
    certificate = (result.certificate or {}).get("format", "refmsr-certificate/1")
    later = (
        result.centers == "free"
        or result.method == "components"
        or certificate != "refmsr-certificate/1"
    )
    document: JsonObject = {
        "format": FORMATS[later],
        "objective": result.objective,
        **({"centers": result.centers, "rounding": _text(result.rounding)} if later else {}),
        "method": result.method,
        "k": result.k,
        "cost": exact_text(result.cost),
        "lower_bound": _text(result.lower_bound),
        "optimal": result.optimal,
        "optimal_by": result.optimal_by,
        "proven_ratio": _text(result.proven_ratio),
        "guaranteed_ratio": _text(result.guaranteed_ratio),
        "pipeline_cost": _text(result.pipeline_cost),
        "pipeline_on_closure": result.pipeline_on_closure,
        **({"steps_skipped": result.steps_skipped} if result.steps_skipped else {}),
        **({"notes": result.notes} if result.notes else {}),
        "stopped_early": result.stopped_early,
        "reading": result.reading,
        "names": result.names,
        "clusters": [cluster_to_json(cluster) for cluster in result.clusters],
        "certificate": result.certificate,
    }
    if result.trace is not None:
        document["trace"] = result.trace
    return document


def result_from_json(document: Json, place: str) -> Result:
    """The result in a parsed file; ``place`` names the file in an error."""
    if not isinstance(document, Mapping) or "format" not in document:
        raise InputError(f'{place}: not a result file (it has no "format": "{FORMAT}")')
    if document["format"] not in FORMATS:
        found = str(document["format"])[:40]
        known = " and ".join(FORMATS)
        raise InputError(f"{place}: the format is {found!r}; this version reads {known}")
    fields = _Fields(document, place)
    objective: Objective = fields.word("objective", get_args(Objective))
    centers: Centers = "points"
    if document["format"] != FORMAT:
        centers = fields.word("centers", get_args(Centers) if objective == "radii" else (centers,))
    result = Result(
        objective=objective,
        centers=centers,
        rounding=fields.number("rounding") if centers == "free" else None,
        method=fields.word("method", get_args(Method)),
        k=fields.integer("k"),
        cost=fields.number("cost"),
        clusters=tuple(
            _cluster_from_json(entry, objective, centers, f"{place}, cluster {at}")
            for at, entry in enumerate(fields.items("clusters"))
        ),
        lower_bound=fields.optional_number("lower_bound"),
        certificate=fields.optional_object("certificate"),
        optimal=fields.flag("optimal"),
        optimal_by=fields.word("optimal_by", get_args(Proof)) if fields.has("optimal_by") else None,
        guaranteed_ratio=fields.optional_number("guaranteed_ratio"),
        pipeline_cost=fields.optional_number("pipeline_cost"),
        pipeline_on_closure=fields.flag("pipeline_on_closure"),
        steps_skipped=str(document["steps_skipped"]) if fields.has("steps_skipped") else None,
        notes=tuple(map(str, fields.items("notes"))) if fields.has("notes") else (),
        stopped_early=fields.flag("stopped_early"),
        names=tuple(map(str, fields.items("names"))) if fields.has("names") else None,
        reading=fields.optional_object("reading") or {},
        trace=fields.optional_object("trace"),
    )
    if result.k < 1:
        raise fields.wrong("k", "at least 1")
    return result


def _text(value: Rational | None) -> str | None:
    return None if value is None else exact_text(value)


def cluster_to_json(cluster: Cluster) -> JsonObject:
    if cluster.center is None:
        return {"diameter": _text(cluster.diameter), "points": list(cluster.points)}
    center = cluster.center
    return {
        "center": list(map(exact_text, center)) if isinstance(center, tuple) else center,
        "radius": _text(cluster.radius),
        "points": list(cluster.points),
    }


def _cluster_from_json(entry: Json, objective: Objective, centers: Centers, place: str) -> Cluster:
    if not isinstance(entry, Mapping):
        raise InputError(f"{place}: must be an object")
    fields = _Fields(entry, place)
    points = fields.integers("points")
    if objective == "diameters":
        return Cluster(points, diameter=fields.number("diameter"))
    center = fields.numbers("center") if centers == "free" else fields.integer("center")
    return Cluster(points, center, radius=fields.number("radius"))


class _Fields:
    """Typed access to a JSON object, with errors that name the field."""

    def __init__(self, document: Mapping[str, Json], place: str) -> None:
        self._document = document
        self._place = place

    def wrong(self, key: str, expected: str) -> InputError:
        return InputError(f'{self._place}: "{key}" must be {expected}')

    def has(self, key: str) -> bool:
        return self._document.get(key) is not None

    def word(self, key: str, choices: tuple[_Word, ...]) -> _Word:
        for choice in choices:
            if self._document.get(key) == choice:
                return choice
        raise self.wrong(key, " or ".join(choices))

    def integer(self, key: str) -> int:
        if type(value := self._document.get(key)) is not int:
            raise self.wrong(key, "an integer")
        return value

    def integers(self, key: str) -> tuple[int, ...]:
        listed = self.items(key)
        if set(map(type, listed)) - {int}:
            raise self.wrong(key, "a list of integers")
        return cast(tuple[int, ...], tuple(listed))

    def flag(self, key: str) -> bool:
        if not isinstance(value := self._document.get(key, False), bool):
            raise self.wrong(key, "true or false")
        return value

    def number(self, key: str) -> Rational:
        return self._exact(self._document.get(key), key, "a number")

    def numbers(self, key: str) -> tuple[Rational, ...]:
        return tuple(self._exact(value, key, "a list of numbers") for value in self.items(key))

    def _exact(self, value: Json, key: str, expected: str) -> Rational:
        if type(value) not in (int, str):
            raise self.wrong(key, expected)
        return parse_exact(str(value), f'{self._place}, "{key}"')

    def optional_number(self, key: str) -> Rational | None:
        return self.number(key) if self.has(key) else None

    def items(self, key: str) -> list[Json]:
        if not isinstance(value := self._document.get(key), list | tuple):
            raise self.wrong(key, "a list")
        return list(value)

    def optional_object(self, key: str) -> JsonObject | None:
        if (value := self._document.get(key)) is None:
            return None
        if not isinstance(value, Mapping):
            raise self.wrong(key, "an object or null")
        return dict(value)
