"""DIMACS graphs: ``p sp`` with arcs ``a u v length``, and ``p edge`` with edges ``e u v``."""

import re

from refmsr.input.construct.graph import numbered
from refmsr.input.construct.values import require_few_enough, values_of
from refmsr.input.formats.document import SURE, Document, Evidence, require_announced, titled
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric

_PROBLEM = re.compile(
    r"(?:[ \t]*(?:[c#%].*)?\n)*+[ \t]*p[ \t]+([a-z][a-z ]*?)((?:[ \t]+\d{1,18})+)[ \t]*$",
    re.MULTILINE,
)
_NO_EDGES = "c#%pndvx"
"""Comments, the problem, and a vertex's weight, the dimension, coordinates and parameters."""
_NO_GRAPHS = {
    "cnf": "a formula",
    "wcnf": "a formula",
    "max": "a flow problem",
    "min": "a flow problem",
    "asn": "an assignment problem",
    "aux sp co": "the coordinates that go with a .gr graph",
}


def evidence(document: Document) -> Evidence | None:
    """The problem line, with nothing but comments above it."""
    return SURE if _PROBLEM.match(document.start) else None


def read(document: Document) -> Metric:
    if not (problem := _PROBLEM.match(document.start)):
        raise InputError("a DIMACS graph begins with a line such as 'p sp 6 10'")
    kind, counts = problem[1], list(map(int, problem[2].split()))
    if kind in _NO_GRAPHS or len(counts) != 2:
        raise InputError(f"'p {kind}' announces {_NO_GRAPHS.get(kind, 'no graph')}, not distances")
    n, announced = counts
    require_few_enough(n, "vertices")
    require_few_enough(announced, "edges")
    numbers: list[int] = []
    cells: list[str] = []
    width = 0
    for number, line in document.lines():
        words = line.split()
        if words[0][0] not in _NO_EDGES:
            edge = words[words[0] in ("a", "e") :]  # PACE's edges have no letter
            width = width or len(edge)
            if len(edge) != width or width not in (2, 3) or not all(map(str.isdecimal, edge[:2])):
                raise InputError(f"line {number} is no edge like the others")
            numbers.append(number)
            cells += edge
        if len(numbers) > 2 * announced:
            break
    halved = kind != "sp" and announced == 2 * len(numbers) > 0
    doubled = kind != "sp" and 2 * announced == len(numbers)  # each edge is listed both ways
    if halved and document.reading.format is None:
        raise InputError(
            f"the file announces {announced} edges but has half as many: it is cut short, or "
            "each counts twice; if they do, pass --format dimacs"
        )
    if not (halved or doubled):
        require_announced(announced, len(numbers), "edge")

    def row(at: int) -> str:
        return f"line {numbers[at]}"

    tails, heads, *rest = (cells[at :: width or 2] for at in range(width or 2))
    lengths = values_of(rest[0], row) if rest else None
    edges = numbered(tails, heads, lengths, row, map(str, range(1, n + 1)))
    if kind == "sp":
        edges.question_direction()
    return titled(document.graph(edges), "DIMACS graph")
