"""The result file. It is written in the first version of its format that can say it.

``refmsr-result/2`` adds free centres, the method "components" and the certificate for diameters.
``refmsr-result/3`` adds the tariff, with its outliers and results that have no clustering, and any
later certificate.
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
from refmsr.model.tariff import PLAIN, Tariff

FORMAT = "refmsr-result/1"
FORMATS = (FORMAT, "refmsr-result/2", "refmsr-result/3")

_FIRST_VERSION_WITH = {"refmsr-certificate/1": 1, "refmsr-diameters-certificate/1": 2}
_TARIFF_FIELDS = ("power", "opening_cost", "cap", "outliers")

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
    version, tariff = _version_for(result), result.tariff
    centers: JsonObject = {"centers": result.centers, "rounding": _text(result.rounding)}
    terms: JsonObject = {
        "tariff": {
            "power": tariff.power,
            "opening_cost": exact_text(tariff.opening_cost),
            "cap": _text(tariff.cap),
            "outliers": tariff.outliers,
        },
        "feasible": result.feasible,
    }
    document: JsonObject = {
        "format": FORMATS[version - 1],
        "objective": result.objective,
        **(centers if version >= 2 else {}),
        "method": result.method,
        "k": result.k,
        **(terms if version >= 3 else {}),
        "cost": exact_text(result.cost) if result.feasible else None,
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
        **({"outliers": list(result.outliers)} if version >= 3 else {}),
        "certificate": result.certificate,
    }
    if result.trace is not None:
        document["trace"] = result.trace
    return document


def _version_for(result: Result) -> int:
    if result.tariff != PLAIN or result.outliers or not result.feasible:
        return 3
    certificate = (result.certificate or {}).get("format", "refmsr-certificate/1")
    least = 2 if result.centers == "free" or result.method == "components" else 1
    return max(least, _FIRST_VERSION_WITH.get(str(certificate), 3))


def result_from_json(document: Json, place: str) -> Result:
    """The result in a parsed file; ``place`` names the file in an error."""
    if not isinstance(document, Mapping) or "format" not in document:
        raise InputError(f'{place}: not a result file (it has no "format": "{FORMAT}")')
    if document["format"] not in FORMATS:
        found = str(document["format"])[:40]
        known = ", ".join(FORMATS)
        raise InputError(f"{place}: the format is {found!r}; this version reads {known}")
    fields = _Fields(document, place)
    objective: Objective = fields.word("objective", get_args(Objective))
    centers: Centers = "points"
    if document["format"] != FORMAT:
        centers = fields.word("centers", get_args(Centers) if objective == "radii" else (centers,))
    priced = document["format"] not in FORMATS[:2]
    if not priced and fields.has("tariff"):
        raise InputError(f'{place}: a result with a "tariff" has the format {FORMATS[2]}')
    feasible = fields.optional_flag("feasible") if priced else True
    if not feasible and fields.has("cost"):
        raise fields.wrong("cost", 'null unless "feasible" is true')
    result = Result(
        objective=objective,
        centers=centers,
        rounding=fields.number("rounding") if centers == "free" else None,
        method=fields.word("method", get_args(Method)),
        k=fields.integer("k"),
        tariff=_tariff_from_json(document.get("tariff"), f"{place}, tariff") if priced else PLAIN,
        feasible=feasible,
        outliers=fields.integers("outliers") if priced else (),
        cost=fields.number("cost") if feasible else Rational(0),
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


def _tariff_from_json(entry: Json, place: str) -> Tariff:
    """A term that is missing or unknown is refused: it would change what the result says."""
    if not isinstance(entry, Mapping) or set(entry) != set(_TARIFF_FIELDS):
        raise InputError(f"{place}: must be an object with the fields {', '.join(_TARIFF_FIELDS)}")
    fields = _Fields(entry, place)
    power, opening_cost = fields.integer("power"), fields.number("opening_cost")
    cap, outliers = fields.optional_number("cap"), fields.integer("outliers")
    try:
        return Tariff(power, opening_cost, cap, outliers)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None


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

    def optional_flag(self, key: str) -> bool | None:
        if not isinstance(value := self._document.get(key, ""), bool | None):
            raise self.wrong(key, "true, false or null")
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
