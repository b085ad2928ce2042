"""Matrix Market, through scipy: a sparse matrix is a graph, and a dense one is any table."""

import io
import re
from inspect import signature

import numpy as np
from numpy.typing import NDArray

from refmsr.input.construct.graph import Edges
from refmsr.input.construct.values import (
    question_doubles,
    require_few_cells,
    require_few_enough,
    values_of,
)
from refmsr.input.edition import mends, since
from refmsr.input.formats import adjacency, matrix, pairs, points
from refmsr.input.formats.document import SURE, Document, Evidence, require_announced, titled
from refmsr.input.table.npy import array_table
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric

_BANNER = re.compile(r"(?i)(?:.*\n){0,5}?.{0,20}%+ ?MatrixMarket\s+(.*)")
_HEAD = r"(?:%.*\n|\s)*+.*\n"
"""The comments and the line of sizes."""


def evidence(document: Document) -> Evidence | None:
    return SURE if _BANNER.match(document.start) else None


def read(document: Document) -> Metric:
    from scipy.io import mminfo, mmread

    reading, banner = document.reading, _BANNER.match(document.start)
    if not banner:
        raise InputError("a Matrix Market file begins with %%MatrixMarket")
    above = banner[0].count("\n")
    first = f"%%MatrixMarket {' '.join(banner[1].lower().split())}" + "\n%" * above

    def mended(text: str) -> bytes:
        """With the banner as the standard has it, and no more than ASCII for scipy's parser."""
        body = text[banner.end() :].rstrip().replace(" +", " ").replace("\n+", "\n")
        return f"{first}{body}\n".encode("ascii", "replace")

    sizes = re.search(r"(?m)^[ \t]*[^%\s].*", document.source.start[banner.end() :])
    if "coordinate" in first and sizes and len(sizes[0].split()) != 3:
        raise InputError("the line with the numbers of rows, columns and entries is missing")
    try:
        rows, columns, entries, layout, field, symmetry = mminfo(
            io.BytesIO(mended(document.source.start))
        )
        _require_readable(rows, columns, entries, layout, f"{field} {symmetry}")
        document.source.require_small()
        data = mended("".join(document.source.texts()))
        if entries > len(data):
            raise InputError(f"the file announces {entries} entries but is cut short")
        _require_plain(data, layout, field)
        _question_entries(data, rows, layout, f"{field} {symmetry}")
        # Recent scipy warns unless told which sparse type to return; 1.13 cannot be told.
        stream, can_choose = io.BytesIO(data), "spmatrix" in signature(mmread).parameters
        found = mmread(stream, spmatrix=False) if can_choose else mmread(stream)
    except (ValueError, OverflowError, RuntimeError) as error:
        raise InputError(str(error).rstrip(".")) from None
    if isinstance(found, np.ndarray):
        return titled(_dense(found, document), "Matrix Market")
    if reading.distance or reading.columns or reading.format == "points":
        raise InputError("a sparse matrix is a graph, so flags for points do not apply")
    lengths = None if field == "pattern" else values_of(found.data, str)
    ends = np.column_stack([found.row, found.col]).astype(np.intp)
    apart = ends[:, 0] != ends[:, 1]  # a solver's matrix has a diagonal, which is no edge
    kept = None if lengths is None else lengths[apart]
    edges = Edges(ends[apart], range(1, rows + 1), kept, lambda _: "the entry")
    if reading.format in ("pairs", "matrix") and pairs.is_complete(edges) and since(2):
        return pairs.from_pairs(edges, document)
    if reading.format is None:
        pairs.question_detours(edges)
    one_triangle = len(np.unique(edges.ends[:, 0] < edges.ends[:, 1])) < 2
    if not one_triangle:
        edges.question_direction()
    return titled(document.graph(edges), "Matrix Market graph")


def _require_readable(rows: int, columns: int, entries: int, layout: str, kind: str) -> None:
    if re.search("complex|skew|hermitian", kind):
        raise InputError(f"a {kind} matrix holds no distances")
    if layout == "array":
        require_few_enough(rows, "points in a matrix" if rows == columns else "points")
        require_few_cells(rows, columns)
        if min(rows, columns) < 1 or (rows != columns and "symmetric" in kind):
            raise InputError(f"a {kind} matrix cannot be {rows} × {columns}")
    elif rows != columns:
        raise InputError(f"a sparse {rows} × {columns} matrix is no graph; write points densely")
    else:
        require_few_enough(rows, "vertices")
        require_few_enough(entries, "edges")


def _require_plain(data: bytes, layout: str, field: str) -> None:
    """scipy reads 3,5 as 3, and passes over whatever follows an entry."""
    value = r"[+-]?\d+" if "integer" in field else r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
    entry = "[ \t]+".join([r"\d+"] * 2 * (layout != "array") + [value] * (field != "pattern"))
    good = re.match(rf"{_HEAD}(?:\s*+{entry}[ \t]*\n)*+\s*".encode(), data)
    if good and good.end() < len(data):
        line = data.count(b"\n", 0, good.end()) + 1
        raise InputError(f"line {line} is no entry of a {field} matrix")


def _question_entries(data: bytes, rows: int, layout: str, kind: str) -> None:
    """scipy fills up a symmetric array with zeros, and cuts any real number to a double."""
    entries = re.sub(_HEAD.encode(), b"", data, count=1)
    if layout == "array" and "symmetric" in kind:
        wanted, found = rows * (rows + 1) // 2, len(re.findall(rb"(?m)^[ \t]*\S", entries))
        if found < wanted and mends("the entries that a file lost are zeros"):
            require_announced(wanted, found, "number")
    if "integer" not in kind:
        question_doubles(re.findall(r"(?<![\d.])[\d.]{16}\S*", entries.decode()))


def _dense(array: NDArray[np.generic], document: Document) -> Metric:
    document.table = array_table(array)
    reading = document.reading
    if len(array) == array.shape[1] and not (reading.distance or reading.format == "points"):
        metric = matrix.read(document)
        adjacency.question(metric)
        return metric
    return points.read(document)
