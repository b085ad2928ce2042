"""A table whose rows are records, points or edges: its header and its columns."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from itertools import chain, islice, pairwise, starmap

import numpy as np

from refmsr.input.construct.columns import (
    AXES,
    SAMPLE,
    Column,
    counts_up,
    latitude_first,
    names_rows,
    plain_title,
)
from refmsr.input.construct.ends import titled_ends
from refmsr.input.construct.packed import is_position
from refmsr.input.construct.values import (
    LIMITS,
    Texts,
    batches,
    require_few_cells,
    require_few_enough,
)
from refmsr.input.table.notation import is_number, is_word
from refmsr.input.table.table import Block, Row, Table
from refmsr.model.errors import InputError
from refmsr.model.wording import counted, warn

_YEAR = re.compile(r"(1[89]|20)[0-9][0-9]")
_SPELLED = 2**15
"""So many stored cells are written as text, for the evidence of what they are."""
_HEADER_FLAGS = "say which with --header or --no-header"


def plainly_titled(table: Table) -> bool:
    """Whether the first row has words, and no numbers, above a row with numbers."""
    if table.header is not None:
        return table.header
    first = table.rows[0].filled
    return any(map(is_word, first)) and not any(map(is_number, first))


def titles_of(table: Table) -> list[str]:
    return table.rows[0].filled if plainly_titled(table) else []


def names_axes(titles: Sequence[str]) -> bool:
    """Whether the titles are those of coordinates, such as x and y."""
    axes = sum(plain_title(title) in AXES for title in titles)
    return axes >= min(max(len(titles), 1), 2) or latitude_first(titles) is not None


def has_header(table: Table) -> bool:
    """Whether the first row names the columns. Numbers can: pandas calls its columns 0, 1, 2."""
    if table.header is not None:
        return table.header
    first, body = table.rows[0].filled, [row.cells for row in table.rows[1:40]]
    where = table.place(table.rows[0])
    if not body:
        return titled_ends(first) is not None or plainly_titled(table)
    if not any(is_number(cell) for row in body for cell in row[:50]):
        above_positions = any(map(is_position, body[0])) and not any(map(is_position, first))
        return above_positions or titled_ends(first) is not None
    if len(first) == 1 and re.fullmatch(r"[-0-9.,;|\s]+", first[0]) and is_word(first[0]):
        return False  # numbers that another delimiter separates
    if plainly_titled(table):
        return not all(_is_like(cell, at, body) for at, cell in enumerate(first) if is_word(cell))
    numbers = [cell for cell in first if is_number(cell)]
    if not first[0] and all(row[0] for row in body) and counts_up(first[table.rows[0].indent :]):
        return True
    odd = [c for at, c in enumerate(first) if is_word(c) and not _is_like(c, at, body)]
    titled = bool(first[0]) and names_rows(first[0]) and all(row[0] != first[0] for row in body)
    numbered = counts_up(numbers) or _is_scale(numbers)
    if titled and not (odd or numbered):
        warn(f"{where} has the shape of a point, but was read as the header; see --no-header")
    if titled or (odd and ((numbered and len(numbers) > 1) or len(odd) > len(numbers))):
        return True
    if odd:
        raise InputError(
            f"{where} has {odd[0][:40]!r} above numbers: a header, or a mistake? {_HEADER_FLAGS}"
        )
    years = _is_scale(numbers) and all(map(_YEAR.fullmatch, numbers))
    if years and not any(map(_YEAR.fullmatch, body[0])):
        raise InputError(f"{where} could be a point or a header of years; {_HEADER_FLAGS}")
    if first == numbers and counts_up(first, [0]):
        return _is_pandas_header(first, body, where)
    if len(numbers) > 2 and numbered and not any(map(str.isdigit, chain(*body))):
        raise InputError(f"{where} could be a point or number the columns; {_HEADER_FLAGS}")
    return False


def _is_like(word: str, at: int, body: list[list[str]]) -> bool:
    """Whether a word of the first row stands above other words."""
    below = [row[at] for row in body if at < len(row)]
    return sum(map(is_word, below)) > sum(map(is_number, below))


def _is_scale(numbers: list[str]) -> bool:
    """Whole numbers that rise as titles do: years in even steps, or any five or more."""
    if not all(re.fullmatch("[0-9]{1,9}", number) for number in numbers):
        return False
    steps = {b - a for a, b in pairwise(map(int, numbers))}
    years = all(map(_YEAR.fullmatch, numbers)) and steps in ({1}, {5}, {10})
    return years or (len(numbers) > 4 and min(steps) > 0)


def _is_pandas_header(first: list[str], body: list[list[str]], where: str) -> bool:
    """0,1,2 is a header above floats, which pandas writes with a point even when whole."""
    written = ",".join(first[:3]) + ",..." * (len(first) > 3)
    floats = len(body) > 2 and not any(cell.lstrip("-").isdigit() for row in body for cell in row)
    if len(first) == 1 and not floats:
        return False
    if len(first) == 1 or (len(first) > 2 and not floats):
        raise InputError(f"{where} ({written}) could be a point or pandas' header; {_HEADER_FLAGS}")
    taken, flag = ("pandas' header", "--no-header") if floats else ("a point", "--header")
    warn(f"{where} ({written}) was read as {taken}; see {flag}")
    return floats


def require_few_rows(table: Table, most: int) -> None:
    if table.is_long and table.exceeds(most + 40):  # with room for titles
        limits = ", ".join(f"{limit} {what}" for what, limit in LIMITS.items())
        raise InputError(f"more than {most} {table.noun}s; the limits are {limits}")


def columns_of(table: Table, header: bool) -> list[Column]:
    """The table by columns. Every row must have the same number of cells."""
    if table.array is not None:
        return [
            Column(at, None, cells, partial(lambda at, i: table.place_of(i + 1, at), at))
            for at, cells in enumerate(table.array.T)
        ]
    if header not in table.columns:
        table.columns[header] = _columns(table, header)
    return table.columns[header]


def table_of_columns(
    titles: Sequence[str], cells: Sequence[Collection[object]], keys: int = 0
) -> Table:
    """A table that is stored by columns, of which the first ``keys`` are no coordinates.

    Only the first rows are spelled out, unless it could be a matrix.
    """
    if not cells or not (count := len(cells[0])):
        raise InputError("there is no data in it")
    head = count if count <= len(cells) + 1 else min(SAMPLE, _SPELLED // len(cells) + 50)
    spelled = zip(*(map(_spelled, islice(column, head)) for column in cells), strict=True)
    rows = [Row(at, row) for at, row in enumerate(chain([titles], spelled))]
    table = Table(rows, "row", is_long=head < count, header=True)

    def column(at: int, title: str) -> Column:
        place = f"row {{}}, column {at + 1}".format
        named = f" ({title[:40]})" if title else ""
        declared = False if at < keys else None
        return Column(at, title, cells[at], lambda i: place(i + 1) + named, declared=declared)

    table.columns[True] = list(starmap(column, enumerate(titles)))
    return table


def table_of_records(
    rows: Sequence[Mapping[str, object]], first: Sequence[str], are_keys: bool
) -> Table:
    """A column of text for each key that any record has, those in ``first`` in front."""
    titles = list(dict.fromkeys(chain(first, *rows)))
    require_few_cells(len(rows), len(titles))
    cells = [[str(row.get(title, "")) for row in rows] for title in titles]
    return table_of_columns(titles, cells, len(titles) * are_keys)


def _spelled(cell: object) -> str:
    return "[...]" if isinstance(cell, np.ndarray) else str(cell).replace("\0", "\\0")


def _columns(table: Table, header: bool) -> list[Column]:
    body = table.rows[header:]
    if not body:
        raise InputError("there is a header but no data")
    filled = max(len(row.filled) for row in table.rows)
    lengths = Counter(min(len(row.cells), filled) for row in body)
    titles = table.rows[0].cells[:filled] if header else None
    width = len(titles) if titles and len(titles) in lengths else lengths.most_common(1)[0][0]
    require_few_enough(width, "columns")
    blocks = [*(_block(table, rows, width) for rows in batches(body, width)), *_rest(table, width)]
    numbers = np.concatenate([np.fromiter(block.numbers, int) for block in blocks])
    if table.counts and table.is_long and len(numbers) not in table.counts:
        raise InputError(f"{len(numbers)} rows follow a count of {max(table.counts)}")
    if titles is not None and len(titles) != width:
        titles = _fitted(table, table.rows[0], [cells.split("\0") for cells in blocks[0].columns])

    def column(at: int) -> Column:
        title = titles[at] if titles else None
        named = f" ({title[:40]})" if title else ""
        cells = [block.columns[at] for block in blocks]
        respelled = Texts(cells, table.notation.respell_all)
        return Column(
            at, title, Texts(cells), lambda i: table.place_of(numbers[i], at) + named, respelled
        )

    return [column(at) for at in range(width)]


def _rest(table: Table, width: int) -> list[Block]:
    """The rows past the first ones, which are kept from now on."""
    most = LIMITS["edges"] if width > 1 else LIMITS["points in a matrix"] ** 2 // 2
    require_few_rows(table, min(most, LIMITS["cells"] // width))
    blocks = [block for rows in table.rest if (block := _block(table, rows, width)).numbers]
    if blocks:
        *kept, last = blocks[-1]
        if table.is_total(last, chain(table.rows, *blocks)):
            blocks[-1:] = [_block(table, kept, width)] * bool(kept)
    table.rest = blocks
    return blocks


def _block(table: Table, rows: Iterable[Row], width: int) -> Block:
    wide = isinstance(rows, Block) and len(rows.columns) >= width
    if isinstance(rows, Block) and wide and not "".join(rows.columns[width:]).strip("\0"):
        return Block(rows.numbers, rows.columns[:width])
    numbers, lines = [], []
    for row in rows:
        if len(cells := row.cells) < width or any(cells[width:]):
            raise InputError(
                f"{table.place(row)} has {counted(len(row.filled), 'cell')}, but other "
                f"{table.noun}s have {width}{_ragged_advice(table, width)}"
            )
        numbers.append(row.number)
        lines.append(cells[:width])
    return Block(numbers, list(map("\0".join, zip(*lines, strict=True))))


def _ragged_advice(table: Table, width: int) -> str:
    if table.delimiter == " ":
        return " (put quotes around a name with spaces)" if width > 1 else ""
    one_column = table.delimiter == "," and all(len(row.filled) <= 2 for row in table.rows)
    return " (for one column with decimal commas, pass --decimal-mark comma)" * one_column


def _fitted(table: Table, header: Row, columns: Sequence[Sequence[str]]) -> list[str] | None:
    """A header of another width: R's, which has no title for the row names, or no header."""
    titles, first = header.filled, columns[0]
    if len(titles) == len(columns):
        return titles
    row_names = len(set(first)) == len(first) and (counts_up(first) or all(map(is_word, first)))
    if len(titles) == len(columns) - 1 and row_names:
        return ["", *titles]
    commas = table.delimiter == "," and all(cell.isdigit() for cell in columns[-1])
    if (len(titles) == 1 and (" " in titles[0] or not commas)) or table.delimiter == " ":
        table.notes.append(f"skipped {table.place(header)} as a title")
        return None
    advice = " (if the commas are decimal, pass --decimal-mark comma)" * commas
    raise InputError(
        f"the header in {table.place(header)} has {counted(len(titles), 'cell')}, but the "
        f"{table.noun}s below have {len(columns)}{advice}"
    )
