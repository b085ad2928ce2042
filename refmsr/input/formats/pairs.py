"""A matrix in long form: a row for each pair of points, as mash and R's melt write it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from refmsr.geometry.scale import exactly, nearest_floats
from refmsr.input.construct.columns import Column
from refmsr.input.construct.ends import LENGTH_WORD, edge_columns, titled_ends, without_index
from refmsr.input.construct.graph import Edges, numbered
from refmsr.input.construct.layout import Square
from refmsr.input.construct.precision import is_computed
from refmsr.input.construct.values import (
    LIMITS,
    NUMBER,
    is_missing,
    require_few_enough,
    require_finite,
    values_of,
)
from refmsr.input.formats.document import Document, recording
from refmsr.input.table.notation import is_number
from refmsr.input.table.records import columns_of, has_header
from refmsr.input.table.spelling import unified
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.triangle import violating_triple
from refmsr.model.wording import listed, warn

_NO_VERTEX = {"nan", "NaN", "null", "NULL", "#N/A", "<NA>"}  # but NA may be Namibia


def evidence(document: Document) -> None:
    """None of its own: it is found as an edge list, whose reader sees that it is complete."""


def read(document: Document) -> Metric:
    edges, settled = listed_pairs(document)
    return recording(from_pairs(edges, document), **settled)


def from_pairs(edges: Edges, document: Document) -> Metric:
    """Each distance as it is given, whether or not a detour is shorter."""
    n, lengths, (tails, heads) = len(edges.vertices), edges.lengths, edges.ends.T
    require_few_enough(n, "points in a matrix")
    if lengths is None:
        raise InputError("a table of pairs needs a column of distances")
    require_finite(lengths, edges.place, "distance")
    row = np.full((n, n), -1)
    row[heads, tails] = np.arange(len(lengths))
    row[tails, heads] = np.arange(len(lengths))
    for edge in np.flatnonzero(lengths[row[tails, heads]] != lengths)[:1].tolist():
        raise InputError(f"{edges.place(edge)}: the pair is listed again with another distance")
    for i, j in np.argwhere(np.triu(row < 0, 1))[:1].tolist():
        raise InputError(f"no row has {edges.vertices[i]} and {edges.vertices[j]}")
    values = np.append(lengths, 0)[row]  # a diagonal that is not listed is 0
    square = Square(values, "every pair listed", lambda i, j: edges.row(row[i, j]))
    metric = document.matrix(square, edges.vertices)
    return recording(replace(metric, keys=(("node", edges.vertices),)), format="pairs")


def is_complete(edges: Edges) -> bool:
    n, apart = len(edges.vertices), edges.ends[edges.ends[:, 0] != edges.ends[:, 1]]
    pairs = n * (n - 1) // 2
    return len(apart) >= pairs > 1 and len(np.unique(edges.codes(np.sort(apart, axis=1)))) == pairs


def question_detours(edges: Edges) -> None:
    """Warn if a graph has every pair, and paths undercut one by a millionth of the longest."""
    lengths = None if edges.lengths is None else nearest_floats(edges.lengths)
    if lengths is None or not is_complete(edges) or not 0 < lengths.max(initial=0) < np.inf:
        return
    matrix, (tails, heads) = np.zeros((len(edges.vertices),) * 2, dtype=np.int64), edges.ends.T
    matrix[tails, heads] = np.ceil(lengths.clip(0) / lengths.max() * 1e6) + 2
    matrix = np.maximum(matrix, matrix.T)
    np.fill_diagonal(matrix, 0)
    if violating_triple(matrix):
        warn(
            "every pair is listed, and a shorter detour replaces some of the distances; "
            "to keep them as they are, pass --format pairs"
        )


def is_titled(table: Table) -> bool:
    """Whether a list of pairs has a header. A first row of numbers is none, unless told so."""
    numbers = table.header is None and all(map(is_number, table.rows[0].filled))
    return not numbers and has_header(table)


def listed_pairs(document: Document) -> tuple[Edges, JsonObject]:
    """The rows as edges, and the choices that this took."""
    table, wanted = document.table, document.reading.columns
    header = is_titled(table)
    columns = columns_of(table, header)
    used = edge_columns(columns, wanted)
    if table.has_attributes and wanted is None and used[2:] and not used[2].is_titled(LENGTH_WORD):
        ends = f"--columns {used[0].label},{used[1].label}"
        raise InputError(
            f"the edges have no weight, only {used[2].label!r}: pass {ends} to count hops, or add "
            "that attribute to the list if it is a length"
        )
    spelling = _spellings(used[:2], table.names or ())
    titles = [column.title or "" for column in used[:2]]
    if table.header is None and set(titles) & set(spelling) - {""} and not titled_ends(titles):
        raise InputError(
            f"{table.place(table.rows[0])} could be a header or an edge with no valid length; "
            "if it is a header, pass --header"
        )
    tails, heads = (list(map(spelling.__getitem__, map(str, c.cells))) for c in used[:2])
    lengths = used[2].values() if used[2:] else None
    edges = numbered(
        tails, heads, lengths, lambda at: used[0].place(at).partition(",")[0], table.names
    )
    edges = _without_gaps(edges)
    if ignored := [c.label for c in without_index(columns) if c not in used and any(c.sample)]:
        table.notes.append(f"ignored column{'s' * (len(ignored) > 1)} {listed(ignored)}")
    return edges, {"columns": [c.position + 1 for c in used], "header": header}


def _without_gaps(edges: Edges) -> Edges:
    """A melted triangle has NA for the other half, and perhaps for its diagonal."""
    if edges.lengths is None or not (gaps := is_missing(edges.lengths)).any():
        return edges
    given = edges.codes(edges.ends[~gaps])
    spare = np.isin(edges.codes(edges.ends[:, ::-1]), given) | (np.ptp(edges.ends, axis=1) == 0)
    kept = np.flatnonzero(~(gaps & spare))
    ends, lengths = edges.ends[kept], edges.lengths[kept]
    return Edges(ends, edges.vertices, lengths, lambda at: edges.row(kept[at]))


def _spellings(ends: list[Column], declared: Sequence[str]) -> dict[str, str]:
    """Each cell's vertex. numpy.savetxt writes 3 as 3.000000000000000000e+00, and pandas as 3.0."""
    seen: dict[str, None] = {}
    cells = map(str, chain.from_iterable(zip(*(column.cells for column in ends), strict=True)))
    while batch := dict.fromkeys(islice(cells, 10**5)):
        seen |= batch
        if len(seen) > LIMITS["vertices"]:
            raise InputError(f"more than {LIMITS['vertices']} vertices, which is the limit")
    spelled = list(seen)
    if seen.keys() <= set(declared):
        return dict(zip(seen, seen, strict=True))
    if _NO_VERTEX.intersection(seen):
        spelled = ["" if cell in _NO_VERTEX else cell for cell in seen]
    elif not (joined := "".join(seen)).isdecimal() and not all(map(NUMBER.fullmatch, seen)):
        spelled = unified(spelled)
    elif "." in joined:
        values = values_of(spelled, lambda _: "a vertex")
        if not is_computed(values) and (scaled := exactly(values)).unit == 1:
            spelled = list(map(str, scaled.integers.tolist()))
    return dict(zip(seen, spelled, strict=True))
