"""An edge list: two vertices and perhaps a length in each row. Distances are shortest paths."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from refmsr.input.construct.columns import Column, names_rows
from refmsr.input.construct.ends import LENGTH_WORD, end_columns, titled_ends, without_index
from refmsr.input.construct.graph import Edges, from_edge_list
from refmsr.input.formats import pairs
from refmsr.input.formats.document import SURE, Document, Evidence, recording
from refmsr.input.table.notation import is_number, is_word
from refmsr.input.table.records import columns_of, names_axes, titles_of
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import warn

_PREAMBLE = re.compile(r"(?:[ \t]*(?:[#%].*)?\n)*")
_DECLARED = re.compile(  # as SNAP and KONECT do
    r"(?i)FromNodeId|\b(nodes|vertices)\W+\d+\W+edges\W+\d|directed (graph|network)|edge ?list"
    r"|\A% ?a?sym "
)
_MENTIONED = re.compile(r"(?i)\b(edges|graph|network)\b")
_WHOLE = re.compile(r"[0-9]+(\.0*)?|[0-9]\.[0-9]+e\+[0-9]+")
_FLAG = "--format edges"


def evidence(document: Document) -> Evidence | None:
    """Titles or comments that say so, or two columns that draw on one set of names or of ids."""
    table, titles, preamble = document.table, titles_of(document.table), _preamble(document)
    if titled_ends(titles) or re.search(r" \{('.*)?\}$", document.start, re.MULTILINE):
        return SURE
    rows = [row.filled for row in table.rows[bool(titles) : 40]]
    ids = [
        all(is_word(c) or _WHOLE.fullmatch(c) for c in cells) for cells in zip(*rows, strict=False)
    ]
    if names_axes(titles) or sum(ids) < 2:
        return None
    if all(ids[:2]) and _DECLARED.search(preamble):
        return SURE
    if len(ids) == 2 and not any(is_number(cell) for row in rows for cell in row):
        return SURE
    if len(ids) == 5 and all(re.fullmatch(r"\d+/\d+", row[4]) for row in rows):
        return SURE  # mash's shared hashes
    columns = columns_of(table, pairs.is_titled(table))
    tails, heads = end_columns(columns)
    if not tails.is_numeric and not heads.is_numeric:
        return _of_names(tails, heads, columns)
    return _of_ids(table, tails, heads, without_index(columns), bool(_MENTIONED.search(preamble)))


def _preamble(document: Document) -> str:
    found = _PREAMBLE.match(document.start)
    return found[0] if found else ""


def _of_names(tails: Column, heads: Column, columns: Sequence[Column]) -> Evidence | None:
    first, second = set(tails.sample), set(heads.sample)
    if len(columns) == 3 and tails.position == 0 and (tails.title is None or first & second):
        return SURE
    graph = _graph(np.array([tails.sample, heads.sample]))
    distinct = len(np.unique(graph.codes(graph.ends))) == len(graph.ends)
    connected, shared = not graph.components().any(), len(first & second)
    drawn = shared and (connected or 2 * shared >= min(len(first), len(second)))
    if drawn and distinct and len(first) < len(tails.sample):
        return SURE
    what = f"columns {tails.label} and {heads.label} could be the ends of edges"
    if len(columns) == 3 and connected and not shared:
        return Evidence("even", f"{what}; say which with {_FLAG} or --format points")
    likely = (
        drawn and len(first | second) > 3 and (graph.ends[:, 0] != graph.ends[:, 1]).mean() > 0.5
    )
    return Evidence("slight", f"{what}; if so, pass {_FLAG}") if likely else None


def _graph(cells: NDArray[np.generic]) -> Edges:
    vertices, ends = np.unique(cells, return_inverse=True)
    return Edges(ends.reshape(2, -1).T, vertices.tolist(), None, str)


def _of_ids(
    table: Table, tails: Column, heads: Column, columns: Sequence[Column], mentioned: bool
) -> Evidence | None:
    if not all(map(_WHOLE.fullmatch, tails.sample + heads.sample)):
        return None
    counted = _has_counts(table)
    ids = np.array([tails.values(), heads.values()])[:, counted:]
    if ids.dtype == object or (ids % 1).any() or ids.shape[1] < 2:
        return None
    graph = _graph(ids)
    n, m = len(graph.vertices), len(graph.ends)
    loops = graph.ends[:, 0] == graph.ends[:, 1]
    distinct = len(np.unique(graph.codes(graph.ends))) == m
    counting = ids.min() <= 1 and ids.max() - ids.min() + 1 == n > 1
    connected = not graph.components().any()
    simple = distinct and connected and not loops.any()
    numbers = [column for column in columns if column.is_numeric][2:]
    lengths = (
        numbers[0].values()[counted:]
        if numbers and (loops.any() or len(numbers) == 1)
        else np.ones(m)
    )
    complete = distinct and m in (n * n, n * (n + 1) // 2) and loops.sum() == n > 2
    if complete and numbers and not lengths[loops].any() and (lengths[~loops] > 0).mean() > 0.7:
        return SURE
    if simple and numbers and m == n * (n - 1) // 2 > 3 and (tails.title or len(numbers) > 1):
        return SURE
    likely = simple or (counting and not loops.any())
    dense = (m >= 3 * n and np.isin(*ids).mean() > 0.5) or (counting and connected and n > 7)
    dense = dense and distinct and loops.sum() < 0.7 * n
    if not (likely or dense or counted) or ((lengths < 0).any() and not (simple and counting)):
        return None
    what = f"columns {tails.label} and {heads.label} draw on one set of ids"
    announced = len(table.counts) > 1 and (table.counts[0], m) in ((n, c) for c in table.counts[1:])
    if (
        mentioned
        or announced
        or any(c.is_titled(LENGTH_WORD) for c in numbers)
        or (counted and numbers)
    ):
        return SURE
    if all(column.title and names_rows(column.title) for column in (tails, heads)):
        return Evidence("sure", f"{what}, so the rows were read as edges ({_FLAG} confirms that)")
    if len(columns) == 3 and numbers and likely:
        what = "the three columns could be edges (u, v, length) or points (x, y, z)"
        return Evidence("even", f"{what}; say which with {_FLAG} or --format points")
    if counted:
        what = f"{table.place(table.rows[0])} counts the vertices and the edges below it"
    elif m < max(4, n - counting) and (m < max(8, n - 1) or not np.ptp(ids, axis=1).all()):
        return None
    return Evidence("slight", f"{what}; if the rows are edges, pass {_FLAG}")


def _has_counts(table: Table) -> bool:
    """Whether the first row gives the numbers of the vertices and of the edges below it."""
    first = table.rows[0].whole_numbers
    if (
        table.header is not None
        or len(first) not in (2, 3)
        or len(set(first[:-1])) > 1
        or len(table.rows) < 4
    ):
        return False
    tails, heads, *_ = columns_of(table, False)
    if first[-1] != len(tails.cells) - 1:
        return False
    return first[0] == len({*islice(tails.cells, 1, None), *islice(heads.cells, 1, None)})


def read(document: Document) -> Metric:
    table, reading, preamble = document.table, document.reading, _preamble(document)
    if _has_counts(table):
        table.header = True
        table.notes.append(f"skipped {table.place(table.rows[0])} as counts")
    edges, settled = pairs.listed_pairs(document)
    n, (tails, heads), lengths = len(edges.vertices), edges.ends.T, edges.lengths
    if re.search(r"(?i)\bdirected (graph|network)|\A% ?asym", preamble):
        edges.question_direction()
    if (stated := re.search(r"Edges: (\d{1,9})", preamble)) and int(stated[1]) > len(tails):
        warn(f"the file announces {stated[1]} edges but has {len(tails)}")
    if reading.edition > 1 and lengths is not None and n > 2:
        listed = np.unique(tails[tails == heads]).size == n
        if listed and (lengths[tails == heads] > 0).all():
            raise InputError("no point is at distance 0 from itself: these may be similarities")
        wide = len(table.rows[-1].filled) > 3 and not titled_ends(titles_of(table))
        if reading.format is None and wide and pairs.is_complete(edges):
            return recording(pairs.from_pairs(edges, document), **settled)
        if reading.format is None and listed and not pairs.is_complete(edges):
            warn("some pairs are not listed, so get shortest paths (--format edges confirms that)")
    if reading.format is None:
        pairs.question_detours(edges)
    return recording(from_edge_list(edges, reading.decimals), **settled)
