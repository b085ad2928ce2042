"""A row for each point: the labels alone, or beside numbers, names or the data themselves."""

import re
from collections.abc import Sequence

from refmsr.input.answers.lines import AS_LABELS
from refmsr.input.answers.order import (
    data_order,
    is_key,
    listed_order,
    may_be_reordered,
    require_no_key,
)
from refmsr.input.construct.columns import Column, counts_up, plain_title
from refmsr.input.table.notation import is_word
from refmsr.input.table.records import columns_of
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric

_TITLES = (
    re.compile(r"(.* )?clusters?( id| label| number| no| index)?"),
    re.compile(r"(.* )?labels?|assignments?|membership|pred|predicted|prediction|y pred"),
    re.compile(r"group|class|cent(er|re)"),
)
_SIZES = re.compile(r"(cent(er|re)|radius|diameter|distance|size)( .*)?")
_WHICH_POINT = "which point is each row about? Give its number in a column 'point'"


def label_column(table: Table, metric: Metric) -> tuple[Column, list[int] | None]:
    """The labels, and the point of each row if the table says so."""
    n = len(metric)
    columns = columns_of(table, _has_header(table, n))
    columns = [column for column in columns if any(column.sample)] or columns
    if len(columns) == 1:
        return columns[0], None
    if (rows := len(columns[0].cells)) != n:
        raise InputError(f"{rows} rows of {len(columns)} columns for {n} points; {AS_LABELS}")
    matches = ([column for column in columns if column.is_titled(title)] for title in _TITLES)
    titled = next(filter(None, matches), list[Column]())
    others = [column for column in columns if column not in titled]
    keys = {
        c: order for c in (others if titled else others[:-1]) if (order := listed_order(c, metric))
    }
    data, order = data_order([c for c in others if not (c in keys and is_key(c))], metric)
    rest = [c for c in others if c not in [*keys, *data] and not is_key(c)]
    labels = _chosen(columns, titled, rest)
    if data and labels not in data:
        rival = any(c.title is None and keys.get(c, order) != order for c in data)
        if order is None or (rival and order != sorted(order)):
            raise InputError(_WHICH_POINT)
        return labels, order
    for column, listed in keys.items():
        beside_matrix = column.is_numeric and not is_key(column) and len(columns) > n > 3
        # An index may have been reset after the rows were sorted.
        renumbered = not column.title and column.is_count() and listed == sorted(listed)
        if not beside_matrix and not renumbered:  # a matrix's first column is distances
            return labels, listed
    unknown = [c for c in rest if c is not labels and not c.is_titled(_SIZES)]
    if may_be_reordered(labels, unknown, metric):
        raise InputError(_WHICH_POINT)
    for column in others:
        lone = len(columns) == 2 and not (column.title and column.is_numeric)
        if column is not labels and column not in keys and (lone or is_key(column)):
            require_no_key(column, metric)
    return labels, None


def _chosen(columns: Sequence[Column], titled: Sequence[Column], rest: Sequence[Column]) -> Column:
    """By its title, or as the one column of ``rest``, which neither names nor repeats the points.

    Under "class" or "label" may stand the data's own, with the answer added under another title.
    """
    first = columns[0]
    if len(titled) == 1:
        after = titled[0].position if titled[0].is_titled(_TITLES[1]) else -1
        rivals = [c for c in rest if c.position > after and _could_be_labels(c)]
        if titled[0].is_titled(_TITLES[0]) or not rivals:
            return titled[0]
    elif not titled:
        names = len(columns) == 2 and len(set(filter(is_word, first.sample))) == len(first.sample)
        left = [c for c in rest if c is not first or not (names or first.is_count())]
        if len(left) < 2:
            return (left or columns)[-1]
    raise InputError(
        f"which of the {len(columns)} columns holds the labels? Call it 'cluster' in a header"
    )


def _could_be_labels(column: Column) -> bool:
    repeats = len(set(column.sample)) < len(column.sample)
    return repeats and column.has_no_fractions() and not column.is_titled(_SIZES)


def _has_header(table: Table, n: int) -> bool:
    if table.header is not None or len(table.rows) == 1:
        return bool(table.header)
    first, body = table.rows[0].filled, [row.cells for row in table.rows[1:]]
    extra = table.exceeds(n) and not table.exceeds(n + 1) if table.is_long else len(body) == n
    if first == ["", "0"] or (extra and len(first) > 1 and counts_up(first[not first[0] :], [0])):
        return True  # as pandas titles a series, or a frame made of an array
    for at, cell in enumerate(first):
        below = [row[at] for row in body if at < len(row)]
        known = any(title.fullmatch(plain_title(cell)) for title in _TITLES)
        alone = is_word(cell) and cell not in below
        if alone and (known or extra or (len(body) > 2 and not any(map(is_word, below)))):
            return True
    return False
