"""TSPLIB's symmetric instances, with the distances that TSPLIB95 defines for them."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
from sympy import Rational

from refmsr.input.construct.columns import Column, Selection
from refmsr.input.construct.layout import Square
from refmsr.input.construct.matrix import from_square
from refmsr.input.construct.points import approximate, from_selection
from refmsr.input.construct.scale import Scaled, exactly, rounded_up, rounding_note, simplified
from refmsr.input.construct.values import (
    Values,
    names_of,
    require_few_enough,
    require_finite,
    values_of,
)
from refmsr.input.geometry.norms import Cloud, Norm
from refmsr.input.geometry.sphere import arcs_rounded_up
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

    def section(self, name: str) -> list[_Line]:
        if name not in self.sections:
            raise InputError(f"there is no {name}")
        return self.sections[name]


def is_tsplib(text: str) -> bool:
    keyword = r"^[ \t]*(DIMENSION[ \t]*:|EDGE_WEIGHT_(TYPE|SECTION)|NODE_COORD_SECTION)"
    return len(re.findall(keyword, text[:100_000], re.MULTILINE | re.IGNORECASE)) > 1


def read_tsplib(text: str, reading: Reading) -> Metric:
    file = _parse(text)
    size = file.word("DIMENSION")
    if not re.fullmatch(r"0*[1-9][0-9]{0,30}", size[:40]) or len(size) > 39:
        raise InputError(f"the DIMENSION {size[:40]!r} is not a number of points")
    n, kind = int(size), file.word("EDGE_WEIGHT_TYPE")
    require_few_enough(n)
    if kind not in (*_NORMS, "GEO", "EXPLICIT"):
        known = ", ".join([*_NORMS, "GEO", "EXPLICIT"])
        raise InputError(f"the EDGE_WEIGHT_TYPE {kind[:40]} is not one of {known}")
    if reading.distance is not None:
        return _with_own_distance(file, n, kind, reading)
    if kind == "EXPLICIT":
        return _explicit(file, n, reading)
    names, values = _nodes(file, "NODE_COORD_SECTION", n, _NORMS[kind][1] if kind in _NORMS else 2)
    coordinates = exactly(values)
    if kind == "GEO":
        positions = _positions(coordinates)
        # TSPLIB truncates the arc and adds 1, so distinct nodes at one place are 1 apart.
        distances = np.maximum(arcs_rounded_up(positions, _GEO_RADIUS, _GEO_PI), 1)
        np.fill_diagonal(distances, 0)
        drawn = np.array([[float(lat), float(lon)] for lat, lon in positions])
    else:
        norm, _, divisor, nearest = _NORMS[kind]
        distances = Cloud(values, norm).whole(nearest, divisor).matrix()
    decimals = "exact" if reading.decimals is None else reading.decimals
    scaled, rounding = rounded_up(Scaled(distances, Rational(1)), decimals)
    scaled = simplified(scaled)
    return Metric(
        scaled.integers,
        scaled.unit,
        names_of(names, n),
        drawn if kind == "GEO" else approximate(coordinates),
        rounding,
        known_metric=kind == "GEO" or not _NORMS[kind][3],
        description=f"{counted(n, 'point')}, TSPLIB {kind} (whole-number distances)"
        + rounding_note(rounding, decimals),
        reading={"decimals": decimals},
        geographic=kind == "GEO",
    )


def _parse(text: str) -> _File:
    file = _File()
    section: list[_Line] | None = None
    for number, found in enumerate(re.finditer(r".*\n?", text), 1):
        line = found[0].strip()
        keyword = _KEYWORD.fullmatch(line)
        name = keyword[1].upper() if keyword else ""
        if name == "EOF":
            break
        if name in file.sections or (name in file.keys and name != "COMMENT"):
            raise InputError(f"line {number}: a second {name}")
        if keyword and name.endswith("_SECTION"):
            section = file.sections[name] = [(number, keyword[2])] if keyword[2] else []
        elif keyword and keyword[2] is not None:
            file.keys[name], section = keyword[2].strip(), None
            if name == "DIMENSION" and re.fullmatch(r"[0-9]{1,30}", file.keys[name]):
                require_few_enough(int(file.keys[name]))
        elif section is not None and line:
            section.append((number, line))
    return file


def _nodes(file: _File, section: str, n: int, dimension: int) -> tuple[list[str], Values]:
    lines = file.section(section)
    if len(lines) != n:
        cause = ": it is cut short" if len(lines) < n else ""
        raise InputError(f"the DIMENSION is {n}, but the {section} has {len(lines)} lines{cause}")
    names: dict[str, None] = {}
    rows = []
    for number, line in lines:
        name, *cells = line.split()
        if len(cells) != dimension:
            raise InputError(f"line {number} must give a node and {dimension} coordinates")
        if name in names:
            raise InputError(f"line {number}: node {name[:40]} is listed twice")
        names[name] = None
        rows.append(values_of(cells, f"line {number}".format))
    values = np.stack(rows)
    require_finite(values, lambda row, _: f"line {lines[row][0]}", "coordinate")
    return list(names), values


def _positions(coordinates: Scaled) -> list[tuple[Rational, Rational]]:
    """Degrees, from GEO's DDD.MM: whole degrees, and minutes after the point."""

    def degrees(integer: int) -> Rational:
        written = coordinates.unit * integer
        if abs(written) > 360:
            raise InputError("a GEO coordinate is beyond ±360°")
        return int(written) + (written - int(written)) * Rational(5, 3)

    return [(degrees(lat), degrees(lon)) for lat, lon in coordinates.integers.tolist()]


def _with_own_distance(file: _File, n: int, kind: str, reading: Reading) -> Metric:
    """The nodes as plain points, under the user's distance instead of TSPLIB's."""
    if kind == "EXPLICIT":
        raise InputError("--distance needs coordinates, and an EXPLICIT file lists distances")
    names, values = _nodes(file, "NODE_COORD_SECTION", n, _NORMS[kind][1] if kind in _NORMS else 2)
    rows = _positions(exactly(values)) if kind == "GEO" else values.tolist()
    columns = [
        Column(at, None, cells, lambda row: f"node {names[row]}")
        for at, cells in enumerate(zip(*rows, strict=True))
    ]
    selection = Selection(columns, None, [], False, [])
    metric = from_selection(selection, reading.distance, reading.decimals, names)
    settled = {key: value for key, value in metric.reading.items() if key != "columns"}
    return replace(metric, description=f"TSPLIB nodes, {metric.description}", reading=settled)


def _explicit(file: _File, n: int, reading: Reading) -> Metric:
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
    parts = [values_of(line.split(), f"line {number}".format) for number, line in lines]
    found, wanted = sum(map(len, parts)), int(written.sum())
    if found != wanted:
        cause = ": it is cut short" if found < wanted else ""
        raise InputError(f"{layout} for {n} points has {wanted} numbers, not {found}{cause}")
    numbers = np.concatenate([np.zeros(0), *parts])
    values = np.zeros((n, n), dtype=numbers.dtype)
    values[written] = numbers
    values = np.where(written, values, values.T)
    square = Square(values, f"TSPLIB {layout}", lambda i, j: f"row {i + 1}, column {j + 1}")
    metric = from_square(square, None, reading.decimals)
    metric = replace(metric, names=names_of(range(1, n + 1), n))
    if "DISPLAY_DATA_SECTION" not in file.sections:
        return metric
    names, drawn = _nodes(file, "DISPLAY_DATA_SECTION", n, 2)
    in_order = tuple(names) == metric.names
    return replace(metric, coordinates=approximate(exactly(drawn)) if in_order else None)
