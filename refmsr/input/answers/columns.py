"""A row for each point: the labels alone, or beside numbers, names or the data themselves."""

import re
from collections.abc import Sequence

from refmsr.input.answers.lines import AS_LABELS
from refmsr.input.answers.order import data_order, is_key, listed_order, require_no_key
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


def label_column(table: Table, metric: Metric) -> tuple[Column, list[int] | None]:
    """The labels, and the point of each row if the table says so."""
    n = len(metric)
    columns = columns_of(table, _has_header(table, n))
    columns = [column for column in columns if any(column.sample)] or columns
    if len(columns) == 1:
        return columns[0], None
    if (rows := len(columns[0].cells)) != n:
        raise InputError(f"{rows} rows of {len(columns)} columns for {n} points; {AS_LABELS}")
    titled = next(
        (found for title in _TITLES if (found := [c for c in columns if c.is_titled(title)])), []
    )
    others = [c for c in columns if c not in titled] if titled else columns[:-1]
    keys = {c: order for c in others if (order := listed_order(c, metric))}
    data, order = data_order(
        [c for c in (others if titled else columns) if not (c in keys and is_key(c))], metric
    )
    rest = [c for c in columns if c not in [*keys, *data] and not is_key(c)] or columns[-1:]
    if len(columns) == 2 and len(set(filter(is_word, columns[0].texts()))) == n:
        rest = columns[1:]
    elif len(rest) > 1 and columns[0].is_count():
        rest = [column for column in rest if column is not columns[0]]
    labels = _chosen(titled, rest)
    if data and labels not in data:
        doubt = any(c.title is None and keys.get(c, order) != order for c in data)
        if order is None or (doubt and order != sorted(order)):
            raise InputError("which point is each row about? Give its number in a column 'point'")
        return labels, order
    for column in others if not keys else ():
        if column is not labels and (
            is_key(column) or (len(columns) == 2 and not (column.title and column.is_numeric))
        ):
            require_no_key(column, metric)
    beside_matrix = len(columns) > n > 3  # whose first column is distances
    return labels, next(
        (keys[c] for c in keys if is_key(c) or not (beside_matrix and c.is_numeric)), None
    )


def _chosen(titled: Sequence[Column], rest: Sequence[Column]) -> Column:
    """Under a title such as "class" may stand the data's own, with the answer added after it."""
    if len(titled) == 1:
        later = [c for c in rest if c.position > titled[0].position and not c.is_titled(_SIZES)]
        rivals = [c for c in later if c.is_numeric and c.has_no_fractions()]
        if titled[0].is_titled(_TITLES[0]) or not rivals:
            return titled[0]
    elif len(rest) == 1:
        return rest[0]
    raise InputError(
        f"which of the {len(rest)} columns holds the labels? Call it 'cluster' in a header"
    )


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
