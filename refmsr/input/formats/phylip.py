"""PHYLIP's distance matrices: the count, then a name and its distances for each point.

A row may run over several lines, and a name may be a number or hold spaces. The matrix is square
or one triangle, and nothing says which, so each layout is tried on the first rows.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from refmsr.input.construct.layout import from_rows
from refmsr.input.construct.values import Texts, Values, require_few_enough, rows_of_values
from refmsr.input.formats.document import SURE, Document, Evidence, require_announced, titled
from refmsr.input.table.grid import is_zero
from refmsr.input.table.notation import is_number, is_word
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import warn

_COUNT = re.compile(r"\s*(\d{1,9})(?:[ \t]+\1)?[ \t]*\n")
_TRIED = 4
"""The rows on which a layout is tried."""


class _Layout(NamedTuple):
    split: Callable[[str], tuple[str, list[str]]]
    size: Callable[[int, int], int]
    """How many distances row i of n has."""
    diagonal: Callable[[int], int] | None
    """Where row i has its 0."""


class _Record(NamedTuple):
    line: int
    name: str
    cells: list[str]


def _relaxed(line: str) -> tuple[str, list[str]]:
    """A name of any length, up to a tab or else to the last word."""
    name, tab, rest = line.strip().partition("\t")
    if tab and not all(map(is_number, name.split()[1:] or "x")):
        return name.strip(), rest.split()
    words = line.split()
    end = max((at for at, word in enumerate(words[:9]) if is_word(word)), default=0) + 1
    return " ".join(words[:end]), words[end:]


def _strict(line: str) -> tuple[str, list[str]]:
    return line[:10].strip(), line[10:].split()


_LAYOUTS = [
    _Layout(split, size, diagonal)
    for split in (_relaxed, _strict, lambda line: (line.partition("\t")[0], line.split("\t")[1:]))
    for size, diagonal in (
        (lambda i, n: n, lambda i: i),
        (lambda i, n: i + 1, lambda i: i),
        (lambda i, n: n - i, lambda i: 0),
        (lambda i, n: i, None),
        (lambda i, n: n - i - 1, None),
    )
]


def evidence(document: Document) -> Evidence | None:
    return SURE if _layout(document) else None


def _layout(document: Document) -> tuple[int, _Layout] | None:
    if not (count := _COUNT.match(document.start)) or (n := int(count[1])) < 2:
        return None
    _, *lines = (pair for pair in enumerate(document.source.start.split("\n")) if pair[1].strip())
    if all(len(line.split()) == 1 for _, line in lines[:2]):
        return None  # a column of numbers
    for layout in _LAYOUTS:
        try:
            rows = list(islice(_records(iter(lines), n, layout), min(n, _TRIED)))
        except InputError:
            continue
        names = [row.name for row in rows]
        if len(rows) < min(n, 3) or not all(is_number(c) for row in rows for c in row.cells[:50]):
            continue
        if not any(map(is_word, names)) and not _are_names(rows, n):
            continue
        if layout.diagonal is None:  # or is the name the first distance, and the last a diagonal?
            ends = [[row.name, *row.cells][-1 if not rows[0].cells else 0] for row in rows]
            fits = not all(map(is_zero, ends))
        else:
            fits = all(is_zero(row.cells[layout.diagonal(at)]) for at, row in enumerate(rows))
        if fits:
            return n, layout
    return None


def _are_names(rows: list[_Record], n: int) -> bool:
    """Whether numbers at the start of the rows are names, rather than each row's first distance."""
    names = [row.name for row in rows]
    if len(set(names)) < len(names) or (n < 3 and len(rows[-1].cells) < 2):
        return False
    sizes = [len(cell.partition(".")[0]) for row in rows for cell in row.cells]
    return "." not in "".join(names) or min(name.find(".") for name in names) > max(sizes)


def _records(lines: Iterator[tuple[int, str]], n: int, layout: _Layout) -> Iterator[_Record]:
    for at, (number, line) in enumerate(lines):
        if at == n:
            raise InputError(f"line {number} follows the last of the {n} rows")
        (name, cells), size = layout.split(line), layout.size(at, n)
        while len(cells) < size and (more := next(lines, None)) and not is_word(more[1].split()[0]):
            cells += more[1].split()
        if len(cells) != size:
            raise InputError(f"line {number} ({name[:40]}) has {len(cells)} distances, not {size}")
        yield _Record(number, name, cells)


def _are_identities(values: Values) -> bool:
    first = values[0, 1:]
    return len(first) > 1 and bool((first % 1).any() and first.min() > 70 and values.max() <= 100)


def read(document: Document) -> Metric:
    if not (found := _layout(document)):
        raise InputError("a PHYLIP matrix is a count, then a name and its distances for each point")
    n, layout = found
    require_few_enough(n, "points in a matrix")
    lines, names, rows = [], [], []
    for line, name, cells in _records(islice(document.lines(), 1, None), n, layout):
        lines.append(line)
        names.append(name)
        rows.append(Texts(["\0".join(cells)] if cells else []))
    require_announced(n, len(rows), "row")

    def place(at: int, _: int | None) -> str:
        return f"the row at line {lines[at]}"

    square = from_rows(rows_of_values(n, rows.__getitem__, place), place, n)
    if document.reading.format is None and _are_identities(square.values):
        warn(
            "every value is between 70 and 100, as in fastANI's matrix of identities, which are no "
            "distances (--format phylip confirms that these are)"
        )
    return titled(document.matrix(square, names), "PHYLIP")
