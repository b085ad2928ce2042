"""Matrix Market, through scipy: a sparse matrix is a graph, and a dense one is any table."""

import io
import re

import numpy as np
from numpy.typing import NDArray

from refmsr.input.construct.graph import Edges, from_edge_list
from refmsr.input.construct.values import require_few_enough, values_of
from refmsr.input.formats import adjacency, matrix, pairs, points
from refmsr.input.formats.document import SURE, Document, Evidence, recording, titled
from refmsr.input.table.npy import array_table
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric

_BANNER = re.compile(r"(?i)(?:.*\n){0,5}?.{0,20}%+ ?MatrixMarket\s+(.*)")


def evidence(document: Document) -> Evidence | None:
    return SURE if _BANNER.match(document.start) else None


def read(document: Document) -> Metric:
    from scipy.io import mminfo, mmread

    reading, banner = document.reading, _BANNER.match(document.start)
    if not banner:
        raise InputError("a Matrix Market file begins with %%MatrixMarket")
    words = banner[1].lower().split()

    def mended(text: str) -> io.BytesIO:
        """With the banner as the standard has it, and no more than ASCII for scipy's parser."""
        whole = f"%%MatrixMarket {' '.join(words)}{text[banner.end() :].rstrip()}\n"
        return io.BytesIO(re.sub(r"(?m)[ \t]+$", "", whole).encode("ascii", "replace"))

    try:
        rows, columns, entries, layout, field, symmetry = mminfo(mended(document.source.start))
        _require_readable(rows, columns, entries, layout, f"{field} {symmetry}")
        document.source.require_small()
        file = mended("".join(document.source.texts()))
        if entries > len(file.getvalue()):
            raise InputError(f"the file announces {entries} entries but is cut short")
        if field == "integer" and re.search(rb"(?m)^[^%\n]*[.eE]", file.getvalue()):
            raise InputError("the banner says integer, but an entry is no integer")
        found = mmread(file)
    except (ValueError, OverflowError, RuntimeError) as error:
        raise InputError(str(error).rstrip(".")) from None
    if isinstance(found, np.ndarray):
        return titled(_dense(found, document), "Matrix Market")
    if reading.distance is not None or reading.columns is not None:
        raise InputError("--distance and --columns do not apply to a graph")
    lengths = None if field == "pattern" else values_of(found.data, str)
    ends = np.column_stack([found.row, found.col]).astype(np.intp)
    apart = ends[:, 0] != ends[:, 1]  # a solver's matrix has a diagonal, which is no edge
    kept = None if lengths is None else lengths[apart]
    edges = Edges(ends[apart], range(1, rows + 1), kept, lambda _: "the entry")
    if reading.format in ("pairs", "matrix") and pairs.is_complete(edges):
        return recording(pairs.from_pairs(edges, document), edition=reading.edition)
    if reading.format is None:
        pairs.question_detours(edges)
    one_triangle = len(np.unique(edges.ends[:, 0] < edges.ends[:, 1])) < 2
    if not one_triangle:
        edges.question_direction()
    return titled(from_edge_list(edges, reading.decimals), "Matrix Market graph")


def _require_readable(rows: int, columns: int, entries: int, layout: str, kind: str) -> None:
    if re.search("complex|skew|hermitian", kind):
        raise InputError(f"a {kind} matrix holds no distances")
    if layout == "array":
        require_few_enough(rows, "points in a matrix" if rows == columns else "points")
        if min(rows, columns) < 1 or (rows != columns and "symmetric" in kind):
            raise InputError(f"a {kind} matrix cannot be {rows} × {columns}")
    elif rows != columns:
        raise InputError(f"a sparse {rows} × {columns} matrix is no graph; write points densely")
    else:
        require_few_enough(rows, "vertices")
        require_few_enough(entries, "edges")


def _dense(array: NDArray[np.generic], document: Document) -> Metric:
    document.table = array_table(array)
    if len(array) == array.shape[1] and document.reading.distance is None:
        metric = matrix.read(document)
        adjacency.question(metric)
        return metric
    return points.read(document)
