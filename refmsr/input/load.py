"""``load``: any file of distances, points or edges as an exact metric."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from refmsr.input import metric as users
from refmsr.input import npy, xlsx
from refmsr.input.construct.values import values_of
from refmsr.input.delimited import text_table
from refmsr.input.detect import detect_format, vector_format
from refmsr.input.edges import read_edges, read_orlib
from refmsr.input.json_table import is_json, json_table
from refmsr.input.matrix import read_matrix
from refmsr.input.points import read_points
from refmsr.input.reading import Format, Reading, checked_reading
from refmsr.input.source import decode, name_of, read_bytes
from refmsr.input.table import Table
from refmsr.input.tsplib import is_tsplib, read_tsplib
from refmsr.model.errors import InputError
from refmsr.model.json_value import JsonObject
from refmsr.model.matrix import integer_matrix
from refmsr.model.metric import MAX_POINTS, Metric
from refmsr.model.rows import MatrixRows
from refmsr.model.triangle import closure as shortest_paths

_READERS: dict[Format, tuple[str, Callable[[Table, Reading], Metric]]] = {
    "matrix": ("a matrix", read_matrix),
    "points": ("points", read_points),
    "edges": ("an edge list", read_edges),
    "orlib": ("an OR-Library graph", read_orlib),
}
_EDGE_SUFFIXES = (".edges", ".edgelist")


def load(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    distance: str | None = None,
    decimals: int | Literal["exact"] | None = None,
    closure: bool | None = None,
    columns: str | Iterable[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    edition: int | None = None,
) -> users.Metric:
    """Read a text, .xlsx, .npy or JSON file; "-" is standard input.

    The keyword arguments are the command line's flags. What they leave open is taken from the
    contents, and a file that could mean two things raises ``InputError``. The metric's
    ``description`` says how the file was read, and ``load(path, **metric.reading)`` reads it so
    again.
    """
    arguments = {
        "format": format,
        "distance": distance,
        "decimals": decimals,
        "closure": closure,
        "columns": columns,
        "header": header,
        "delimiter": delimiter,
        "decimal_mark": decimal_mark,
        "encoding": encoding,
        "sheet": sheet,
        "edition": edition,
    }
    return users.public(load_with(path, arguments))


def load_with(path: str | os.PathLike[str], arguments: Mapping[str, object]) -> Metric:
    """``load`` with arguments that nobody vouches for, such as those that a result records."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"load takes a file's name, not {type(path).__name__}")
    reading = checked_reading(arguments)
    data = read_bytes(path)
    if reading.format is None and os.fspath(path).lower().endswith(_EDGE_SUFFIXES):
        reading = replace(reading, format="edges")
    try:
        return parse(data, reading)
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None


def parse(data: bytes, reading: Reading) -> Metric:
    """The metric in a file's bytes."""
    notes: list[str] = []
    if data.startswith(npy.MAGIC):
        kind, metric = _of_array(npy.read_array(data), reading)
    elif data.startswith(xlsx.MAGIC):
        kind, metric = _of_table(xlsx.sheet_table(data, reading, notes), reading)
    else:
        kind, metric = _of_text(decode(data, reading.encoding, notes), reading, notes)
    settled: JsonObject = {"format": kind, **metric.reading, "closure": reading.closure}
    for key in ("delimiter", "decimal_mark", "encoding", "sheet"):
        if (value := getattr(reading, key)) is not None:
            settled[key] = value
    return replace(_closed(metric) if reading.closure else metric, reading=settled)


def _of_text(text: str, reading: Reading, notes: list[str]) -> tuple[Format, Metric]:
    if is_json(text):
        return _of_table(json_table(text, reading.format, notes), reading)
    if reading.format == "tsplib" or (reading.format is None and is_tsplib(text)):
        _require_no_columns(reading, "a TSPLIB file")
        return "tsplib", read_tsplib(text, reading)
    return _of_table(text_table(text, reading, notes), reading)


def _of_array(array: NDArray[np.generic], reading: Reading) -> tuple[Format, Metric]:
    """A matrix is read directly, as it can be large; the rest as any other table."""
    kind = reading.format or _implied(reading)
    if kind is None and array.ndim == 1:
        long = len(array) > MAX_POINTS
        kind = "matrix" if long else vector_format(values_of(array, "number {}".format))
    elif kind is None and array.shape[0] == array.shape[1] > 100:
        kind = "matrix" if 2 * np.count_nonzero(array.diagonal()) < len(array) else None
    if kind == "matrix" and not _implied(reading):
        return "matrix", Metric.from_matrix(array, decimals=reading.decimals)
    kind, metric = _of_table(npy.array_table(array), replace(reading, format=kind))
    return kind, replace(metric, reading={k: v for k, v in metric.reading.items() if k != "header"})


def _implied(reading: Reading) -> Format | None:
    return "points" if reading.distance is not None else None


def _of_table(table: Table, reading: Reading) -> tuple[Format, Metric]:
    if reading.header is not None and table.header is None:
        table.header = reading.header
    told = reading.format or table.format
    kind = told or _detected(table, reading)
    if kind == "tsplib":
        raise InputError("a TSPLIB file is plain text")
    what, reader = _READERS[kind]
    try:
        if kind != "points" and reading.distance is not None:
            raise InputError(f"--distance is for points, not for {what}")
        if kind in ("matrix", "orlib"):
            _require_no_columns(reading, what)
        metric = reader(table, reading)
    except InputError as error:
        if told or kind == "points":
            raise
        raise InputError(f"{error} (read as {what}; see --format)") from None
    return kind, replace(metric, description="; ".join([metric.description, *table.notes]))


def _detected(table: Table, reading: Reading) -> Format:
    """--distance and --columns settle a doubt in favour of points, but overrule no matrix."""
    if reading.distance is None and reading.columns is None:
        return detect_format(table)
    return detect_format(table, doubt="points")


def _require_no_columns(reading: Reading, what: str) -> None:
    if reading.columns is not None:
        raise InputError(f"--columns is for points and edge lists, not for {what}")


def _closed(metric: Metric) -> Metric:
    if metric.known_metric:
        return metric
    closed = shortest_paths(metric.distances)
    shortened = int((closed != metric.distances).sum()) // 2
    rows = MatrixRows(integer_matrix(closed)).lying_in(metric.rows.space())
    rows.slack = 0
    return replace(
        metric,
        rows=rows,
        rounding=metric.rounding * max(len(metric) - 1, 1),
        known_metric=True,
        description=f"{metric.description}; shortest paths replace {shortened} of the distances",
    )
