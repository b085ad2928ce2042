"""Graphs: edge lists, and OR-Library's p-median files."""

from dataclasses import replace
from itertools import chain

from refmsr.input.construct.ends import edge_columns, titled_ends
from refmsr.input.construct.graph import from_edge_list
from refmsr.input.construct.graph import numbered as numbered_edges
from refmsr.input.construct.scale import exactly, is_computed
from refmsr.input.construct.values import LIMITS, NUMBER, require_few_enough, values_of
from refmsr.input.notation import is_number
from refmsr.input.reading import Reading
from refmsr.input.records import columns_of, has_header
from refmsr.input.spelling import unified
from refmsr.input.table import Row, Table
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import counted

MAX_EDGES = 3_000_000

_NO_VERTEX = {"nan", "NaN", "null", "NULL", "#N/A", "<NA>"}  # but NA may be Namibia


def read_edges(table: Table, reading: Reading) -> Metric:
    """Rows of two vertices and a length. With no lengths, every edge has length 1."""
    numbered = table.header is None and all(map(is_number, table.rows[0].filled))
    header = not numbered and has_header(table)
    used = edge_columns(columns_of(table, header), reading.columns)
    if table.is_long:
        _read_on(table, [column.position for column in used[:2]])
        used = edge_columns(columns_of(table, header), reading.columns)
    vertices = _vertices([*chain(*zip(used[0].texts(), used[1].texts(), strict=True))])
    titles = [column.title or "" for column in used[:2]]
    if table.header is None and set(titles) & set(vertices) - {""} and not titled_ends(titles):
        raise InputError(
            f"{table.place(table.rows[0])} could be a header or an edge with no valid length; "
            "if it is a header, pass --header"
        )
    lengths = values_of(used[2].numbers(), used[2].place) if len(used) == 3 else None
    body = table.rows[header:]
    edges = numbered_edges(
        vertices[0::2], vertices[1::2], lengths, lambda at: table.place(body[at]), table.names
    )
    metric = from_edge_list(edges, reading.decimals)
    columns = [column.position + 1 for column in used]
    return replace(metric, reading={**metric.reading, "columns": columns, "header": header})


def _vertices(cells: list[str]) -> list[str]:
    """numpy.savetxt writes vertex 3 as 3.000000000000000000e+00, and pandas as 3.0."""
    distinct = list(set(cells))
    if _NO_VERTEX.intersection(distinct):
        return ["" if cell in _NO_VERTEX else cell for cell in cells]
    if not all(NUMBER.fullmatch(cell) for cell in distinct):
        return unified(cells)
    if not any("." in cell for cell in distinct):
        return cells
    values = values_of(distinct, lambda at: "a vertex")
    if is_computed(values) or (scaled := exactly(values)).unit != 1:
        return cells
    whole = dict(zip(distinct, map(str, scaled.integers.tolist()), strict=True))
    return [whole[cell] for cell in cells]


def _read_on(table: Table, ends: list[int]) -> None:
    """Take in the remaining rows, stopping as soon as there are too many vertices or edges."""
    seen: set[str] = set()
    for row in table.rest:
        cells = row.cells
        seen.update(cells[at] for at in ends if at < len(cells))
        if len(seen) > LIMITS["vertices"]:
            raise InputError(f"more than {LIMITS['vertices']} vertices, which is the limit")
        if len(table.rows) > MAX_EDGES:
            raise InputError(f"more than {MAX_EDGES} edges, which is the limit; write a matrix")
        table.rows.append(row)


def whole_numbers(row: Row) -> list[int] | None:
    cells = row.filled
    plain = all(cell.isascii() and cell.isdigit() and len(cell) < 19 for cell in cells)
    return list(map(int, cells)) if plain else None


def read_orlib(table: Table, reading: Reading) -> Metric:
    """The counts of vertices, edges and medians, then the edges. Of repeats, the last counts."""
    counts = whole_numbers(table.rows[0])
    if counts is None or len(counts) not in (2, 3):
        raise InputError(f"{table.place(table.rows[0])} must give the vertices, the edges and p")
    n, announced = counts[:2]
    require_few_enough(n, "vertices")
    _read_on(table, [0, 1])
    last: dict[tuple[int, int], Row] = {}
    for row in table.rows[1:]:
        ends = whole_numbers(Row(row.number, row.cells[:2]))
        if ends is None or len(row.filled) != 3:
            raise InputError(f"{table.place(row)} must give two vertices and a length")
        if not 1 <= min(ends) <= max(ends) <= n:
            raise InputError(f"{table.place(row)}: the vertices are numbered from 1 to {n}")
        last[min(ends), max(ends)] = row
    if (found := len(table.rows) - 1) != announced:
        cause = ": it is cut short" if found < announced else ""
        raise InputError(f"the file announces {counted(announced, 'edge')} but has {found}{cause}")
    rows = list(last.values())

    def place(at: int) -> str:
        return table.place(rows[at])

    lengths = values_of(table.notation.respell_all([row.cells[2] for row in rows]), place)
    metric = from_edge_list(
        numbered_edges([u for u, _ in last], [v for _, v in last], lengths, place, range(1, n + 1)),
        reading.decimals,
    )
    return replace(metric, description=f"OR-Library graph, {metric.description}")
