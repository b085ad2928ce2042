"""TSPLIB's symmetric instances, with the distances that TSPLIB95 defines for them."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
from sympy import Rational

from refmsr.geometry.computed import finished
from refmsr.geometry.norms import Cloud, Norm
from refmsr.geometry.scale import nearest_floats, ratio_of
from refmsr.geometry.sphere import arc_rows
from refmsr.input.construct.columns import Column
from refmsr.input.construct.layout import Square
from refmsr.input.construct.points import from_selection
from refmsr.input.construct.precision import rounding_note
from refmsr.input.construct.selection import Selection
from refmsr.input.construct.values import (
    Texts,
    Values,
    names_of,
    require_few_enough,
    require_finite,
    values_of,
)
from refmsr.input.edition import since
from refmsr.input.formats.document import SURE, Document, Evidence, recording, titled
from refmsr.input.reading import Reading
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import counted

_KEYWORD = re.compile(r"\s*([A-Za-z][A-Za-z_]*)\s*(?::(.*))?")

# The norm, the dimension, the square of the divisor, and whether to round to the nearest.
_NORMS: dict[str, tuple[Norm, int, int, bool]] = {
    "EUC_2D": ("euclidean", 2, 1, True),
    "EUC_3D": ("euclidean", 3, 1, True),
    "MAN_2D": ("manhattan", 2, 1, True),
    "MAN_3D": ("manhattan", 3, 1, True),
    "MAX_2D": ("chebyshev", 2, 1, True),
    "MAX_3D": ("chebyshev", 3, 1, True),
    "CEIL_2D": ("euclidean", 2, 1, False),
    "ATT": ("euclidean", 2, 10, False),
}
_GEO_RADIUS = Rational(6378388, 1000)
_GEO_PI = Rational(3141592, 10**6)

# One triangle by columns is the other by rows.
_LOWER = {"LOWER_ROW": -1, "UPPER_COL": -1, "LOWER_DIAG_ROW": 0, "UPPER_DIAG_COL": 0}
_UPPER = {"UPPER_ROW": 1, "LOWER_COL": 1, "UPPER_DIAG_ROW": 0, "LOWER_DIAG_COL": 0}

_Line = tuple[int, str]


@dataclass
class _File:
    keys: dict[str, str] = field(default_factory=dict)
    sections: dict[str, list[_Line]] = field(default_factory=dict)

    def word(self, key: str) -> str:
        if not self.keys.get(key):
            raise InputError(f"there is no {key}")
        return self.keys[key].split()[0].upper()

    def size(self) -> int:
        size = self.word("DIMENSION")
        if not re.fullmatch(r"0{0,9}[1-9][0-9]{0,30}", size):
            raise InputError(f"the DIMENSION {size[:40]!r} is not a number of points")
        explicit = self.keys.get("EDGE_WEIGHT_TYPE", "").upper().startswith("EXPLICIT")
        require_few_enough(int(size), "points in a matrix" if explicit else "points")
        return int(size)

    def section(self, name: str) -> list[_Line]:
        if name not in self.sections:
            raise InputError(f"there is no {name}")
        return self.sections[name]


def evidence(document: Document) -> Evidence | None:
    keyword = r"^[ \t]*(DIMENSION[ \t]*:|EDGE_WEIGHT_(TYPE|SECTION)|NODE_COORD_SECTION)"
    found = re.findall(keyword, document.start, re.MULTILINE | re.IGNORECASE)
    return SURE if len(found) > 1 else None


def read(document: Document) -> Metric:
    file, reading = _parse(document), document.reading
    n, kind = file.size(), file.word("EDGE_WEIGHT_TYPE")
    if kind not in (*_NORMS, "GEO", "EXPLICIT"):
        known = ", ".join([*_NORMS, "GEO", "EXPLICIT"])
        raise InputError(f"the EDGE_WEIGHT_TYPE {kind[:40]} is not one of {known}")
    if kind != "EXPLICIT":
        metric = _of_nodes(file, n, kind, reading)
    elif reading.distance is None:
        metric = _explicit(file, n, document)
    else:
        raise InputError("--distance needs coordinates, and an EXPLICIT file lists distances")
    metric = replace(metric, keys=(("node", metric.names or range(n)),))
    return recording(metric, columns=None)


def _of_nodes(file: _File, n: int, kind: str, reading: Reading) -> Metric:
    norm, dimension, divisor, nearest = _NORMS.get(kind, _NORMS["CEIL_2D"])
    names, values = _nodes(file, "NODE_COORD_SECTION", n, dimension, since(2))
    values = _degrees(values) if kind == "GEO" else values
    if reading.distance is not None:
        columns = [
            Column(at, None, cells, lambda row: f"node {names[row]}")
            for at, cells in enumerate(values.T)
        ]
        selection = Selection(columns, None, [], False, [])
        metric = from_selection(selection, reading.distance, reading.decimals, names)
        return titled(metric, "TSPLIB nodes")
    if kind == "GEO":
        rows = arc_rows(values, _GEO_RADIUS, _GEO_PI)
    else:
        # Doubles round small whole coordinates up as exact arithmetic does, which gives a metric.
        alike = not nearest and np.abs(values).max() < 2**21 and not (values % 1).any()
        rows = Cloud(values, norm).whole(nearest, divisor, since(2) and not alike)
    decimals = "exact" if reading.decimals is None else reading.decimals
    rows, unit, rounding = finished(rows, Rational(1), decimals)
    how = "whole-number distances" + ", rounded as refmsr 0.1.0 did" * (not since(2))
    return Metric(
        rows=rows,
        unit=unit,
        names=names_of(names, n),
        coordinates=nearest_floats(values),
        rounding=rounding,
        known_metric=rows.slack == 0,
        description=f"{counted(n, 'point')}, TSPLIB {kind} ({how})"
        + rounding_note(rounding, decimals),
        reading={"decimals": decimals},
        geographic=kind == "GEO",
    )


def _parse(document: Document) -> _File:
    file = _File()
    section: list[_Line] | None = None
    for number, written in document.lines():
        line = written.strip()
        keyword = _KEYWORD.fullmatch(line)
        name = keyword[1].upper() if keyword else ""
        if name == "EOF":
            break
        if name in file.sections or (name in file.keys and name != "COMMENT"):
            raise InputError(f"line {number}: a second {name}")
        if keyword and name.endswith("_SECTION"):
            if "DIMENSION" in file.keys:
                file.size()  # before too much is read
            section = file.sections[name] = [(number, keyword[2])] if keyword[2] else []
        elif keyword and keyword[2] is not None:
            file.keys[name], section = keyword[2].strip(), None
        elif section is not None:
            section.append((number, line))
    return file


def _nodes(
    file: _File, section: str, n: int, dimension: int, by_id: bool
) -> tuple[list[str], Values]:
    """The nodes' ids and coordinates, in the order of the ids or else of the lines."""
    lines = file.section(section)
    if len(lines) != n:
        cause = ": it is cut short" if len(lines) < n else ""
        raise InputError(f"the DIMENSION is {n}, but the {section} has {len(lines)} lines{cause}")
    rows: dict[str, int] = {}
    cells = []
    for number, line in lines:
        name, *coordinates = line.split()
        if len(coordinates) != dimension:
            raise InputError(f"line {number} must give a node and {dimension} coordinates")
        if name in rows:
            raise InputError(f"line {number}: node {name[:40]} is listed twice")
        rows[name] = len(rows)
        cells += coordinates
    values = values_of(cells, lambda at: f"line {lines[at // dimension][0]}").reshape(n, -1)
    require_finite(values, lambda row, _: f"line {lines[row][0]}", "coordinate")
    numbered = by_id and all(name.isdecimal() and len(name) < 99 for name in rows)
    names = sorted(rows, key=int) if numbered else list(rows)
    return names, values[[rows[name] for name in names]]


def _degrees(values: Values) -> Values:
    """From GEO's DDD.MM: whole degrees, and minutes after the point."""
    if np.abs(values).max() > 360:
        raise InputError("a GEO coordinate is beyond ±360°")
    ratios = map(ratio_of, values.ravel().tolist())
    degrees = [Rational(5 * p - 2 * q * int(Rational(p, q)), 3 * q) for p, q in ratios]
    return np.array(degrees, dtype=object).reshape(values.shape)


def _explicit(file: _File, n: int, document: Document) -> Metric:
    layout = file.word("EDGE_WEIGHT_FORMAT")
    if layout in _LOWER:
        written = np.tri(n, k=_LOWER[layout], dtype=bool)
    elif layout in _UPPER:
        written = np.tri(n, k=-_UPPER[layout], dtype=bool).T
    elif layout == "FULL_MATRIX":
        written = np.ones((n, n), dtype=bool)
    else:
        raise InputError(f"the EDGE_WEIGHT_FORMAT {layout[:40]} is not one of TSPLIB's")
    lines = file.section("EDGE_WEIGHT_SECTION")
    cells = ["\0".join(line.split()) for _, line in lines]
    ends = np.cumsum([0, *(line.count("\0") + 1 for line in cells)])
    found, wanted = int(ends[-1]), int(written.sum())
    if found != wanted:
        cause = ": it is cut short" if found < wanted else ""
        raise InputError(f"{layout} for {n} points has {wanted} numbers, not {found}{cause}")
    batch = 1 + len(cells) * 2**15 // (found + 1)
    blocks = Texts(["\0".join(cells[at : at + batch]) for at in range(0, len(cells), batch)])
    numbers = values_of(
        blocks, lambda at: f"line {lines[np.searchsorted(ends, at, 'right') - 1][0]}"
    )
    values = np.zeros((n, n), dtype=numbers.dtype)
    values[written] = numbers
    values = np.where(written, values, values.T)
    square = Square(values, f"TSPLIB {layout}", lambda i, j: f"row {i + 1}, column {j + 1}")
    metric = document.matrix(square, None)
    metric = replace(metric, names=names_of(range(1, n + 1), n))
    if "DISPLAY_DATA_SECTION" not in file.sections:
        return metric
    names, drawn = _nodes(file, "DISPLAY_DATA_SECTION", n, 2, by_id=True)
    in_order = tuple(names) == metric.names
    return replace(metric, coordinates=nearest_floats(drawn) if in_order else None)
