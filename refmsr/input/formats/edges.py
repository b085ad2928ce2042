"""An edge list: two vertices and perhaps a length in each row. Distances are shortest paths."""

import re
from collections.abc import Sequence
from itertools import islice
from string import ascii_lowercase

import numpy as np

from refmsr.input.construct.columns import CLASS, DATE, Column, chosen, names_rows, plain_title
from refmsr.input.construct.ends import LENGTH_WORD, end_columns, titled_ends, without_index
from refmsr.input.construct.packed import is_packed
from refmsr.input.formats import pairs
from refmsr.input.formats.document import SURE, Document, Evidence, recording
from refmsr.input.table.linked import Linked
from refmsr.input.table.notation import is_word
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
_TIME = re.compile(r"(19|20)\d\d(\d{4})?|\d+\.\d+")  # a year, a day or a measured moment
_ATTRIBUTES = re.compile(r" \{('.*)?\}$", re.MULTILINE)  # as networkx writes them
_ROWS = 40
"""So many rows show whether a column could name vertices."""
_EITHER = "say which with --format edges or --format points"


def evidence(document: Document) -> Evidence | None:
    """Each rule here is a row of the table of doubts about edges in docs/input.md."""
    table, reading, titles = document.table, document.reading, titles_of(document.table)
    rows = [row.filled for row in table.rows[bool(titles) or not table.rows[0].first : _ROWS]]
    if _has_titled_ends(titles, rows) or _ATTRIBUTES.search(document.start):
        return SURE
    named = [all(map(_could_name, cells)) for cells in zip(*rows, strict=False)]
    if names_axes(titles) or sum(named) < 2:
        return None
    from_mash = len(named) == 5 and not titles
    from_mash = from_mash and all(re.fullmatch(r"\d+/\d+", row[4]) for row in rows)
    if from_mash or (all(named[:2]) and _DECLARED.search(_preamble(document))):
        return SURE
    columns: Sequence[Column] = columns_of(table, pairs.is_titled(table))
    if any(map(is_packed, columns)):
        return None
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


def _has_titled_ends(titles: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """Titles such as from and to, not above periods, nor far apart with no name in common."""
    if (ends := titled_ends(titles)) is None:
        return False
    tails, heads = ({cell for row in rows for cell in row[at : at + 1]} for at in ends)
    plain = list(map(plain_title, titles))
    spans = plain[ends[0]] == "from" and not any(map(LENGTH_WORD.fullmatch, plain))
    if tails and all(DATE.fullmatch(c[:80]) or (spans and _TIME.fullmatch(c)) for c in tails):
        return False
    return abs(ends[0] - ends[1]) <= 2 or bool(tails & heads)


def _could_name(cell: str) -> bool:
    return bool(_WHOLE.fullmatch(cell)) or (is_word(cell) and not DATE.fullmatch(cell[:80]))


def _preamble(document: Document) -> str:
    found = _PREAMBLE.match(document.start)
    return found[0] if found else ""


def _are_untitled(tails: Column, heads: Column) -> bool:
    """Also under titles that only tell two of a kind apart, such as city1 and city2."""
    return (tails.title or "")[:-1] == (heads.title or "")[:-1]


def _of_names(tails: Column, heads: Column, *rest: Column) -> Evidence | None:
    """Two columns of text are edges if they share names, and are no dates or classes."""
    graph = Linked.of(np.array([tails.sample, heads.sample]))
    numbers = [column for column in rest if column.is_numeric]
    measured = any(column.is_titled(LENGTH_WORD) for column in numbers)
    if tails.holds(DATE) or heads.holds(DATE) or graph.is_of_classes:
        return None
    if graph.is_crossed and not measured:
        return None
    what = f"columns {tails.label} and {heads.label} could be the ends of edges"
    narrow = len(rest) < 2 and all(c.position > tails.position and c.is_numeric for c in rest)
    if graph.is_two_sided:
        return _of_two_sides(graph, what, tails, heads, *rest) if narrow else None
    drawn = graph.connected or 2 * graph.shared >= min(graph.tails, graph.heads)
    telling = measured or len(numbers) < 2 or tails.title is None or graph.has_all_pairs
    if narrow or (drawn and graph.distinct and graph.is_mixed and telling):
        return SURE
    likely = drawn and graph.has_few_loops and heads.position == tails.position + 1 <= 2
    return Evidence("slight", f"{what}; if so, pass --format edges") if likely else None


def _of_two_sides(
    graph: Linked, what: str, tails: Column, heads: Column, *length: Column
) -> Evidence | None:
    """Names that the columns do not share: depots and shops, or else names and their classes."""
    if tails.title is None and length and graph.vertices == 2 * graph.edges:
        return SURE  # no name recurs: a graph in pieces, which is refused as such
    if tails.title is None and graph.is_simple:
        return Evidence("sure", f"{what}, and were read so; see --format" * bool(length))
    likely = any(_are_untitled(tails, heads) or c.is_titled(LENGTH_WORD) for c in length)
    return Evidence("even", f"{what}; {_EITHER}") if likely and graph.connected else None


def _of_ids(document: Document, tails: Column, heads: Column, *rest: Column) -> Evidence | None:
    """Points can have whole coordinates too, so the ids' pattern alone is seldom sure."""
    counted = _has_counts(document.table)
    if (graph := _linked_ids(tails, heads, counted)) is None:
        return None
    numbers = [column for column in rest if column.is_numeric]
    lengths = numbers[0].values()[counted:] if numbers else np.ones(graph.edges)
    if graph.is_square:
        return SURE if graph.has_distances(lengths) else None

    # What the file says, apart from the ids' pattern.
    letters = "".join(titles_of(document.table)).lower()
    lettered = bool(letters) and ascii_lowercase.startswith(letters)
    measured = not lettered and any(column.is_titled(LENGTH_WORD) for column in numbers)
    said = (measured or _MENTIONED.search(_preamble(document))) and not heads.is_titled(CLASS)
    counts = document.table.counts
    counts_fit = graph.edges in counts[1:] and counts[0] == graph.vertices
    titled_ids = all(column.title and names_rows(column.title) for column in (tails, heads))
    bare = _are_untitled(tails, heads) and (measured or not graph.is_crossed)
    hinted = (len(rest) < 2 and (bare or said)) or (len(rest) < 3 and bare and measured)
    if not (graph.is_of_one_set or graph.is_split or counted or hinted):
        return None

    what = f"columns {tails.label} and {heads.label} draw on one set of ids"
    slight = Evidence("slight", f"{what}; if the rows are edges, pass --format edges")
    if not (graph.is_tidy or graph.is_nearly_tidy or counted):
        return slight if (graph.is_untidy or graph.is_scattered) and len(rest) < 3 else None
    if (lengths < 0).any() and not (graph.is_simple and graph.counting):
        return None
    all_pairs = graph.has_all_pairs and graph.vertices > 3 and (tails.title or numbers[1:])
    if said or counts_fit or (numbers and (all_pairs or (counted and not graph.loops.any()))):
        return SURE
    if titled_ids and graph.is_mixed:
        return Evidence("sure", f"{what}, so were read as edges (--format edges confirms that)")
    if graph.is_tidy and len(rest) == len(numbers) == 1:
        what = "the three columns could be edges (u, v, length) or points (x, y, z)"
        return Evidence("even", f"{what}; {_EITHER}")
    return None if graph.is_tree_by_chance and not counted else slight


def _linked_ids(tails: Column, heads: Column, counted: bool) -> Linked | None:
    """The two columns, below a row of counts, if they are whole numbers."""
    if not all(map(_WHOLE.fullmatch, tails.sample + heads.sample)):
        return None
    ids = np.array([tails.values(), heads.values()])[:, counted:]
    return None if ids.dtype == object or (ids % 1).any() or ids.shape[1] < 2 else Linked.of(ids)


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
    if table.is_directed or re.search(r"(?i)\bdirected (graph|network)|\A% ?asym", preamble):
        edges.question_direction()
    stated = re.search(r"Edges: (\d{1,9})|\A% ?a?sym.*\n% ?(\d{1,9}) ", preamble)
    if stated and (announced := int(stated[1] or stated[2])) > len(tails) and not reading.format:
        raise InputError(
            f"the file announces {announced} edges but has {len(tails)}: it is cut short; "
            "--format edges reads it all the same"
        )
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
    return recording(document.graph(edges), **settled)
