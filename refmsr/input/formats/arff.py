"""Weka's ARFF: the numeric attributes are coordinates, and nominal ones never are.

scipy's reader refuses string attributes, sparse rows and names outside ASCII, all of which
published files have.
"""

import re
from collections.abc import Iterator

from refmsr.input.construct.columns import Column
from refmsr.input.construct.values import (
    LIMITS,
    Texts,
    batches,
    require_few_cells,
    require_few_enough,
)
from refmsr.input.formats import points
from refmsr.input.formats.document import SURE, Document, Evidence, titled
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric

_QUOTED = r"'(?:[^'\\]|\\.)*'" + r'|"(?:[^"\\]|\\.)*"'
_VALUE = _QUOTED + r"|[^\s,{}]+"
_ATTRIBUTE = re.compile(rf"(?i)\s*@attribute\s+({_VALUE})\s*(\S.*)")
_NUMERIC = re.compile(r"(?i)(numeric|real|integer)\b")
_SPARSE = 10_000_000
"""So many cells take about half a minute, however small their file."""


def evidence(document: Document) -> Evidence | None:
    found = re.search(r"(?im)^[ \t]*@relation\b[\s\S]*^[ \t]*@attribute\s", document.start)
    return SURE if found else None


def read(document: Document) -> Metric:
    lines = (entry for entry in document.lines() if not entry[1].lstrip().startswith("%"))
    attributes = list(_attributes(lines))
    if document.source.exceeds(LIMITS["points"] + len(attributes) + 9):
        require_few_enough(sum(1 for _ in lines))
    body, width = list(lines), len(attributes)
    if not body or not width:
        raise InputError("there are no attributes, or no rows under @data")
    require_few_cells(len(body), width)
    sparse = any(line.lstrip().startswith("{") for _, line in body)
    if sparse and len(body) * width > _SPARSE and not document.reading.format:
        raise InputError(
            f"its sparse rows stand for {len(body)} × {width} cells, which may take minutes; "
            "--format arff reads them all the same"
        )
    blocks = []
    for part in batches(body, width):
        cells = [cell for number, line in part for cell in _row(number, line.strip(), width)]
        blocks.append(["\0".join(cells[at::width]) for at in range(width)])

    def column(at: int, title: str, numeric: bool) -> Column:
        cells, place = Texts([b[at] for b in blocks]), f"line {{}}, attribute {at + 1}".format
        return Column(at, title, cells, lambda i: place(body[i][0]), declared=numeric)

    columns = [column(at, *attribute) for at, attribute in enumerate(attributes)]
    return titled(points.from_columns(columns, document), "ARFF")


def _attributes(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[str, bool]]:
    """Each attribute's name, and whether it is numeric."""
    for _, line in lines:
        if line.strip().lower().startswith("@data"):
            return
        if found := _ATTRIBUTE.match(line):
            if found[2].lower().startswith("relational"):
                raise InputError("a relational attribute holds a table in each row")
            yield _unquoted(found[1]), bool(_NUMERIC.match(found[2]))


def _row(number: int, line: str, width: int) -> list[str]:
    """A sparse row lists positions and values, and the rest are 0. A row's weight is left out."""
    if "%" in line:  # a comment, unless it is quoted
        line = re.sub(rf"({_QUOTED})|\s*%.*", r"\1", line)
    values = list(map(_unquoted, re.findall(_VALUE, re.sub(r",\s*\{[^{}]*\}$", "", line))))
    row = values
    if line.startswith("{"):
        row = ["0"] * width
        for at, value in zip(values[0::2], values[1::2], strict=False):
            if not re.fullmatch("[0-9]{1,9}", at) or int(at) >= width:
                raise InputError(f"line {number}: there is no attribute {at[:40]!r}")
            row[int(at)] = value
    if len(row) != width or (row is not values and (len(values) % 2 or line[-1] != "}")):
        raise InputError(f"line {number} does not give each of the {width} attributes")
    return row


def _unquoted(value: str) -> str:
    return re.sub(r"\\(.)", r"\1", value[1:-1]) if value[0] in "'\"" else value
