"""An answer in a file: JSON, a table of labels, or one number."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass

from refmsr.files.json_text import parse_json
from refmsr.files.result import FORMATS
from refmsr.input.source import name_of, read_bytes
from refmsr.model.errors import InputError
from refmsr.validate.answers.answer import Answer, PrintedFloat, as_written
from refmsr.validate.answers.forms import answer_about, placed
from refmsr.validate.answers.points import Points
from refmsr.validate.answers.text import value_in
from refmsr.validate.values import fields, is_number

_SHORT = 400
_RECORDS = re.compile(rb'\{".*\}\s*\n\{"')


@dataclass(frozen=True)
class AnswerFile:
    """A file's content. Labels can be read only once the metric is known, and JSON before."""

    place: str
    data: bytes
    document: object

    @property
    def reading(self) -> Mapping[str, object]:
        """How a result says that its input was read."""
        if isinstance(self.document, Mapping) and self.document.get("format") in FORMATS:
            return fields(self.document.get("reading") or {}, f'{self.place}, "reading"')
        return {}

    def answer(self, points: Points, cost_only: bool) -> Answer:
        value = self.document
        if value is None and (cost_only or points.n > 1):
            value = self._number()
        if value is None and cost_only:
            raise InputError(f'{self.place}: with --cost-only it must be a number or {{"cost": 7}}')
        with placed(self.place):
            value = value_in(self.data, points) if value is None else value
        return answer_about(points, value, cost_only, self.place)

    def _number(self) -> str | None:
        text = _start(self.data).decode("latin-1").strip()
        return as_written(text) if len(self.data) <= _SHORT and is_number(text) else None


def open_answer(path: str | os.PathLike[str], cost_only: bool) -> AnswerFile:
    """A cost may stand in the place of a file's name."""
    if cost_only and isinstance(path, str) and is_number(path) and not os.path.exists(path):
        return AnswerFile("the answer", path.encode(), None)
    data, place = read_bytes(path), name_of(path)
    start = _start(data)
    if not start.startswith((b"{", b"[")):
        return AnswerFile(place, data, None)
    try:
        if _RECORDS.match(data):  # one object a line
            data = b"[" + b",".join(data.strip().splitlines()) + b"]"
        return AnswerFile(place, data, parse_json(data, place, PrintedFloat))
    except InputError:
        if b"{" in start and b'"' in start:
            raise
        return AnswerFile(place, data, None)  # as Python prints it: [0 0 1], or [{0, 1}, {2}]


def _start(data: bytes) -> bytes:
    """The first characters, if they are ASCII, in any encoding of Unicode."""
    return data[:_SHORT].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
