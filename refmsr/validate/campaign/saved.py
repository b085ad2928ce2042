"""A failure, and its file.

The format is ``refmsr-failure/1``, or ``/2`` if the request has a tariff: a reader that overlooked
it would replay another question.
"""

import hashlib
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from refmsr.files.atomic import write_atomically
from refmsr.files.json_text import json_text, parse_json
from refmsr.input.source import read_bytes
from refmsr.model.errors import InputError
from refmsr.model.json_value import JsonObject
from refmsr.model.numbers import exact_text
from refmsr.model.result import Objective
from refmsr.model.tariff import PLAIN
from refmsr.model.tariff_keywords import TariffKeywords, checked_tariff
from refmsr.validate.campaign.trial import Trial
from refmsr.validate.findings import Defect
from refmsr.validate.instances.case import Case, Rows, by_paths, in_space
from refmsr.validate.terms import Terms, checked_terms
from refmsr.validate.values import fields, integers, items, number, within

FORMAT, PRICED_FORMAT = "refmsr-failure/1", "refmsr-failure/2"


@dataclass(frozen=True)
class Failure:
    """The smallest input found on which the implementation fails in one way."""

    trial: Trial
    defect: Defect
    terms: Terms
    found_in: tuple[str, ...]
    """The ids of the cases that it was shrunk from."""
    minimal: bool = False
    """Shrinking ended because no step kept the failure, not because its time ran out."""
    reproduced: bool | None = None
    """Whether it happened again when asked afresh; None if there was no time to ask."""
    after: Case | None = None
    """A request that must come first, if the failure depends on what the program has seen."""
    path: Path | None = None
    replay: tuple[str, ...] | None = None
    """The command that repeats it."""

    @property
    def kind(self) -> str:
        return self.defect.kind

    @property
    def objective(self) -> Objective:
        return self.terms.objective

    @property
    def request(self) -> JsonObject:
        return self.trial.case.request(self.terms)

    def to_json(self) -> JsonObject:
        return {
            "kind": self.defect.kind,
            "claim": self.defect.claim,
            "reasons": self.trial.reasons,
            "found_in": self.found_in,
            "minimal": self.minimal,
            "reproduced": self.reproduced,
            "after": self.after.request(self.terms) if self.after else None,
            "request": self.request,
            "answer": self.trial.answer,
            "log": self.trial.log,
            "replay": self.replay,
        }


class Replay(NamedTuple):
    cases: list[Case]
    terms: Terms


def save(
    failure: Failure, folder: Path, replay_command: Callable[[Path], tuple[str, ...]] | None
) -> Failure:
    """The file is named after its content, and one with other content is never replaced."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    stem = f"{failure.kind}-{hashlib.sha256(_content(failure)).hexdigest()[:8]}"
    path, copies = folder / f"{stem}.json", 1
    while True:
        saved = replace(failure, path=path, replay=replay_command and replay_command(path))
        content = _content(saved)
        if not os.path.lexists(path):
            write_atomically(path, content)
            return saved
        if path.is_file() and read_bytes(path) == content:
            return saved
        copies += 1
        path = folder / f"{stem}-{copies}.json"


def _content(failure: Failure) -> bytes:
    terms = {"ratio": exact_text(failure.terms.ratio), **failure.terms.unusual()}
    version = FORMAT if failure.terms.tariff == PLAIN else PRICED_FORMAT
    return json_text({"format": version, **terms, **failure.to_json()}).encode()


def load_failure(path: str | os.PathLike[str]) -> Replay:
    place = str(path)
    given = fields(parse_json(read_bytes(path), place), place)
    if given.get("format") not in (FORMAT, PRICED_FORMAT):
        raise InputError(f'{place}: not a saved failure (it has no "format": "{FORMAT}")')
    request = fields(given.get("request"), f'{place}, "request"')
    ratio = number(given.get("ratio"), f'{place}, "ratio"')
    unusual = given.get("tolerance"), given.get("centers", "points"), given.get("cost_only")
    priced = {key: str(request[key]) for key in TariffKeywords.__annotations__ if key in request}
    try:
        terms = checked_terms(request.get("objective"), ratio, *unusual)
        terms = replace(terms, tariff=checked_tariff(terms.objective, **priced))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    keys = [key for key in ("after", "request") if key in given]
    return Replay([_case(given[key], f'{place}, "{key}"') for key in keys], terms)


def _case(value: object, place: str) -> Case:
    """The file may have been edited, and a wrong metric would give a wrong verdict."""
    given = fields(value, place)
    k = within(f'{place}: "k"', given.get("k"), 1, 10**9)
    distances = _rows(given.get("distances"), f'{place}, "distances"')
    n = range(len(distances))
    if len(distances[0]) != len(n) or any(
        not 0 <= distances[i][j] == distances[j][i] < 2**53 or distances[i][i] for i in n for j in n
    ):
        raise InputError(
            f'{place}: "distances" must be symmetric, from 0 to 2^53, 0 on the diagonal'
        )
    if "points" in given:
        case = in_space(k, _rows(given["points"], f'{place}, "points"'))
        if case.distances != distances:
            raise InputError(f'{place}: "distances" are not those of "points", rounded up')
    elif (case := by_paths(k, distances)).distances != distances:
        raise InputError(f'{place}: "distances" break the triangle inequality')
    return case.named(str(given.get("id", "replay")), "replay", "a saved failure")


def _rows(value: object, place: str) -> Rows:
    rows = tuple(integers(row, place) for row in items(value, place))
    if len({len(row) for row in rows}) != 1 or not rows[0]:
        raise InputError(f"{place}: must be rows of equal length")
    return rows
