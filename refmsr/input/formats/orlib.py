"""OR-Library's p-median graphs: the counts of vertices, edges and medians, then the edges."""

import numpy as np

from refmsr.input.construct.graph import Edges
from refmsr.input.construct.values import require_few_enough
from refmsr.input.formats.document import SURE, Document, Evidence, require_announced, titled
from refmsr.input.table.records import columns_of
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric


def evidence(document: Document) -> Evidence | None:
    """Three counts, separated by spaces, above edges that fit them."""
    table, counts = document.table, document.table.rows[0].whole_numbers
    if table.delimiter != " " or len(counts) != 3 or table.counts or len(table.rows) < 2:
        return None
    n, edges, medians = counts
    rows = [row.whole_numbers for row in table.rows[1:-1] or table.rows[1:]]
    valid = all(len(row) == 3 and 1 <= min(row[:2]) <= max(row[:2]) <= n for row in rows)
    if edges == len(table.rows) - 1 and edges >= n - 1:
        fits = valid or (edges > 9 and 1 <= medians <= n)
    else:  # it is long, or cut short; "n n m" would count the rows of a sparse matrix
        fits = valid and 1 <= medians <= n <= edges + 1 and all(u != v for u, v, _ in rows)
        fits = fits and (n, medians) != (edges, len(table.rows) - 1)
    return SURE if fits else None


def read(document: Document) -> Metric:
    """Of a repeated edge, the last counts."""
    table = document.table
    first = table.place(table.rows[0])
    if len(table.counts) < 2 and len(table.rows) > 1:
        table.counts, table.rows = table.rows[0].whole_numbers, table.rows[1:]
    if len(table.counts) not in (2, 3):
        raise InputError(f"{first} must give the vertices, the edges and p")
    n, announced = table.counts[:2]
    require_few_enough(n, "vertices")
    table.counts = ()
    columns = columns_of(table, False)
    if len(columns) != 3:
        raise InputError(f"{table.place(table.rows[0])} must give two vertices and a length")
    ends = np.column_stack([column.values() for column in columns[:2]])
    for row, at in np.argwhere(~((ends >= 1) & (ends <= n)) | (ends % 1 != 0))[:1].tolist():
        raise InputError(f"{columns[at].place(row)}: the vertices are numbered from 1 to {n}")
    require_announced(announced, len(ends), "edge")
    pairs = np.sort(ends.astype(np.intp), axis=1) - 1
    last = len(pairs) - 1 - np.unique(pairs[::-1] @ [n, 1], return_index=True)[1]
    lengths = columns[2].values()[last]
    edges = Edges(pairs[last], range(1, n + 1), lengths, lambda at: columns[2].place(last[at]))
    return titled(document.graph(edges), "OR-Library graph")
