"""OR-Library's capacitated p-median files: points in the plane, each with a demand.

A problem is its number and best cost, then the counts of points and medians and the capacity,
then ``id x y demand``. A file of several problems begins with their count.
"""

import re
from dataclasses import replace

from refmsr.input.construct.columns import Column
from refmsr.input.construct.values import require_few_enough
from refmsr.input.formats import points
from refmsr.input.formats.document import (
    SURE,
    Document,
    Evidence,
    recording,
    require_announced,
    titled,
)
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import warn

_START = re.compile(r"(\d+\n)?(\d+ [\d.]+\n)?\d+ \d+ [\d.]+\n1( [\d.+-]+){3}\n2( [\d.+-]+){3}\n")


def evidence(document: Document) -> Evidence | None:
    """Those lines of one, two and three numbers, above customers 1 and 2."""
    lines = [" ".join(line.split()) for line in document.start[:2000].split("\n") if line.strip()]
    found = _START.match("\n".join(lines) + "\n")
    if not found or found[0].startswith("1 2 3\n"):  # which would be the titles of an R table
        return None
    doubt = "the columns were read as id, x, y and demand (--format pmedcap confirms that)"
    return SURE if found[2] else Evidence("sure", doubt)


def read(document: Document) -> Metric:
    if not evidence(document):
        raise InputError("it does not begin as a capacitated p-median file does")
    problems: list[tuple[int, list[tuple[int, list[str]]]]] = []
    for number, line in document.lines():
        words = line.split()
        if len(words) == 3 and re.fullmatch(r"[1-9]\d{0,17}", words[0]):
            require_few_enough(int(words[0]))
            problems.append((int(words[0]), []))
        elif len(words) == 4 and problems and len(problems[-1][1]) < problems[-1][0]:
            problems[-1][1].append((number, words))
        elif len(words) > 2:
            raise InputError(f"line {number} is none of the customers that were announced")
    wanted = document.reading.sheet or "1"
    if wanted not in map(str, range(1, len(problems) + 1)):
        raise InputError(f"there is no problem {wanted[:40]!r}; choose from 1 to {len(problems)}")
    if len(problems) > 1 and document.reading.sheet is None:
        warn(f"the file holds {len(problems)} problems, and the first was read; see --sheet")
    size, rows = problems[int(wanted) - 1]
    require_announced(size, len(rows), "customer")
    columns = [
        Column(at, title, [words[at] for _, words in rows], lambda i: f"line {rows[i][0]}")
        for at, title in enumerate(("id", "x", "y", "demand"))
    ]
    plane = replace(document.reading, columns="x,y")
    metric = points.from_columns(columns, replace(document, reading=plane))
    metric = recording(metric, columns=None, sheet=wanted if len(problems) > 1 else None)
    return titled(metric, f"OR-Library problem {wanted}")
