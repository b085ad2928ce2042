"""An edge list: two vertices and perhaps a length in each row. Distances are shortest paths."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from refmsr.input.construct.columns import CLASS, Column, chosen, names_rows
from refmsr.input.construct.ends import LENGTH_WORD, end_columns, titled_ends, without_index
from refmsr.input.construct.graph import from_edge_list
from refmsr.input.formats import pairs
from refmsr.input.formats.document import SURE, Document, Evidence, recording
from refmsr.input.table.linked import Linked
from refmsr.input.table.notation import is_number, is_word
from refmsr.input.table.records import columns_of, names_axes, titles_of
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import warn

_PREAMBLE = re.compile(r"(?:[ \t]*(?:[#%].*)?\n)*")
_DECLARED = re.compile(  # as SNAP and KONECT do
    r"(?i)FromNodeId|\b(nodes|vertices)\W+\d+\W+edges\W+\d|directed (graph|network)|edge ?list"
    r"|\A% ?a?sym\s"
)
_MENTIONED = re.compile(r"(?i)\b(edges|graph|network)\b")
_WHOLE = re.compile(r"[0-9]+(\.0*)?|[0-9]\.[0-9]+e\+[0-9]+")
_ATTRIBUTES = re.compile(r" \{('.*)?\}$", re.MULTILINE)  # as networkx writes them
_EITHER = "say which with --format edges or --format points"


def evidence(document: Document) -> Evidence | None:
    """Titles or comments that say so, or two columns that draw on one set of names or of ids."""
    table, reading, titles = document.table, document.reading, titles_of(document.table)
    if titled_ends(titles) or _ATTRIBUTES.search(document.start):
        return SURE
    rows = [row.filled for row in table.rows[bool(titles) or not table.rows[0].first : 40]]
    named = [all(map(_could_name, cells)) for cells in zip(*rows, strict=False)]
    if names_axes(titles) or sum(named) < 2:
        return None
    only_words = len(named) == 2 and not any(is_number(cell) for row in rows for cell in row)
    from_mash = len(named) == 5 and all(re.fullmatch(r"\d+/\d+", row[4]) for row in rows)
    if only_words or from_mash or (all(named[:2]) and _DECLARED.search(_preamble(document))):
        return SURE
    columns: Sequence[Column] = columns_of(table, pairs.is_titled(table))
    if reading.columns is None:
        ends = end_columns(columns)
        columns = [*ends, *(column for column in without_index(columns) if column not in ends)]
    else:
        columns = chosen(columns, reading.columns)
    if len(columns) < 2 or (len(columns) > 3 and (reading.columns or reading.distance)):
        return None
    if columns[0].is_numeric or columns[1].is_numeric:
        return _of_ids(document, *columns)
    return _of_names(*columns)


def _could_name(cell: str) -> bool:
    return bool(_WHOLE.fullmatch(cell)) or is_word(cell)


def _preamble(document: Document) -> str:
    found = _PREAMBLE.match(document.start)
    return found[0] if found else ""


def _of_names(tails: Column, heads: Column, *rest: Column) -> Evidence | None:
    graph = Linked.of(np.array([tails.sample, heads.sample]))
    drawn = graph.shared and (graph.connected or 2 * graph.shared >= min(graph.tails, graph.heads))
    triples = len(rest) == 1 and rest[0].position > tails.position
    if (triples and (tails.title is None or graph.shared)) or (
        drawn and graph.distinct and graph.is_mixed
    ):
        return SURE
    what = f"columns {tails.label} and {heads.label} could be the ends of edges"
    if triples and graph.connected:
        return Evidence("even", f"{what}; {_EITHER}")
    likely = drawn and graph.vertices > 3 and graph.loops.mean() < 0.5
    return Evidence("slight", f"{what}; if so, pass --format edges") if likely else None


def _of_ids(document: Document, tails: Column, heads: Column, *rest: Column) -> Evidence | None:
    """Points can have whole coordinates too, so the ids' pattern alone is seldom sure."""
    table, numbers = document.table, [column for column in rest if column.is_numeric]
    if not all(map(_WHOLE.fullmatch, tails.sample + heads.sample)):
        return None
    counted = _has_counts(table)
    ids = np.array([tails.values(), heads.values()])[:, counted:]
    if ids.dtype == object or (ids % 1).any() or ids.shape[1] < 2:
        return None
    graph = Linked.of(ids)
    n, m, loops, counting = graph.vertices, graph.edges, graph.loops, graph.counting
    looped = counting and graph.connected and graph.distinct and loops.sum() < 0.7 * n and n > 7
    likely = graph.is_simple or (counting and not loops.any())
    what = f"columns {tails.label} and {heads.label} draw on one set of ids"
    advice = "if the rows are edges, pass --format edges"
    if not (likely or looped or counted or graph.is_dense or graph.is_square):
        untidy = graph.is_untidy and len(rest) < 3
        return Evidence("slight", f"{what}; {advice}") if untidy else None
    lengths = numbers[0].values()[counted:] if numbers else np.ones(m)
    if graph.is_square:
        return SURE if not lengths[loops].any() and (lengths[~loops] > 0).mean() > 0.7 else None
    beside_class = len(numbers) > 1 and graph.tails == m > 3 * graph.heads
    if beside_class or ((lengths < 0).any() and not (graph.is_simple and counting)):
        return None
    told = _MENTIONED.search(_preamble(document)) or any(c.is_titled(LENGTH_WORD) for c in numbers)
    if (
        (told and (graph.is_mixed or (len(rest) < 2 and not heads.is_titled(CLASS))))
        or (graph.is_triangle and numbers and (tails.title or len(numbers) > 1))
        or (m in table.counts[1:] and table.counts[0] == n)
        or (counted and numbers and not loops.any())
    ):
        return SURE
    if all(column.title and names_rows(column.title) for column in (tails, heads)):
        return Evidence("sure", f"{what}, so were read as edges (--format edges confirms that)")
    if likely and len(rest) == len(numbers) == 1:
        what = "the three columns could be edges (u, v, length) or points (x, y, z)"
        return Evidence("even", f"{what}; {_EITHER}")
    if counted:
        what = f"{table.place(table.rows[0])} counts the vertices and the edges below it"
    elif m < (n - 1 if counting else max(4, n)) and (
        m < max(8, n - 1) or 1 in (graph.tails, graph.heads)
    ):
        return None  # a few points, or points on one line, form a tree by chance
    return Evidence("slight", f"{what}; {advice}")


def _has_counts(table: Table) -> bool:
    """Whether the first row is "n m" or "n n m", for the vertices and the edges below it."""
    *vertices, edges = table.rows[0].whole_numbers or [0]
    if table.header is not None or len(set(vertices)) != 1 or len(vertices) > 2 or edges < 3:
        return False
    ends = [column.cells for column in columns_of(table, False)[:2]]
    below = (cell for cells in ends for cell in islice(cells, 1, None))
    return edges == len(ends[0]) - 1 and vertices[0] == len(set(below))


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
