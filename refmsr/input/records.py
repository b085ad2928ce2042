"""A table whose rows are records, points or edges: its header and its columns."""

import itertools
import re
import warnings
from collections import Counter
from collections.abc import Sequence

from refmsr.input.construct.columns import Column, names_rows
from refmsr.input.construct.ends import titled_ends
from refmsr.input.notation import is_number, is_word
from refmsr.input.table import Row, Table
from refmsr.model.errors import InputError, InputWarning
from refmsr.model.wording import counted

_YEAR = re.compile(r"(19|20)[0-9][0-9]")
_HEADER_FLAGS = "say which with --header or --no-header"


def counts_up(cells: Sequence[str], starts: Sequence[int] = (0, 1)) -> bool:
    return any(all(cell == str(s + at) for at, cell in enumerate(cells)) for s in starts)


def plainly_titled(table: Table) -> bool:
    """Whether the first row has words, and no numbers, above a row with numbers."""
    if table.header is not None:
        return table.header
    first = table.rows[0].filled
    return any(map(is_word, first)) and not any(map(is_number, first))


def has_header(table: Table) -> bool:
    """Whether the first row names the columns. Numbers can: pandas calls its columns 0, 1, 2."""
    if table.header is not None:
        return table.header
    first, body = table.rows[0].filled, [row.cells for row in table.rows[1:40]]
    where = table.place(table.rows[0])
    if not body or not any(is_number(cell) for row in body for cell in row[:50]):
        return titled_ends(first) is not None or (plainly_titled(table) and not body)
    if len(first) == 1 and re.fullmatch(r"[-0-9.,;|\s]+", first[0]) and is_word(first[0]):
        return False  # numbers that another delimiter separates
    if plainly_titled(table):
        return not all(_is_like(cell, at, body) for at, cell in enumerate(first) if is_word(cell))
    numbers = [cell for cell in first if is_number(cell)]
    if not first[0] and all(row[0] for row in body) and counts_up(first[1:]):
        return True
    odd = [c for at, c in enumerate(first) if is_word(c) and not _is_like(c, at, body)]
    titled = bool(first[0]) and names_rows(first[0])
    numbered = counts_up(numbers) or _are_years(numbers)
    if titled or (odd and ((numbered and len(numbers) > 1) or len(odd) > len(numbers))):
        return True
    if odd:
        raise InputError(
            f"{where} has {odd[0][:40]!r} above numbers: a header, or a mistake? {_HEADER_FLAGS}"
        )
    if _are_years(numbers) and not any(map(_YEAR.fullmatch, body[0])):
        raise InputError(f"{where} could be a point or a header of years; {_HEADER_FLAGS}")
    return first == numbers and counts_up(first, [0]) and _is_pandas_header(first, body, where)


def _is_like(word: str, at: int, body: list[list[str]]) -> bool:
    """Whether a word of the first row stands above other words."""
    below = [row[at] for row in body if at < len(row)]
    return 2 * sum(map(is_word, below)) > len(below)


def _are_years(numbers: list[str]) -> bool:
    years = [int(n) for n in numbers if _YEAR.fullmatch(n)]
    steps = {b - a for a, b in itertools.pairwise(years)}
    return len(years) == len(numbers) and steps in ({1}, {5}, {10})


def _is_pandas_header(first: list[str], body: list[list[str]], where: str) -> bool:
    """0,1,2 is a header above floats, which pandas writes with a point even when whole."""
    written = ",".join(first[:3]) + ",..." * (len(first) > 3)
    floats = len(body) > 2 and not any(cell.lstrip("-").isdigit() for row in body for cell in row)
    if len(first) == 1 and not floats:
        return False
    if len(first) == 1 or (len(first) > 2 and not floats):
        raise InputError(f"{where} ({written}) could be a point or pandas' header; {_HEADER_FLAGS}")
    taken, flag = ("pandas' header", "--no-header") if floats else ("a point", "--header")
    warnings.warn(
        InputWarning(f"{where} ({written}) was read as {taken}; see {flag}"), stacklevel=2
    )
    return floats


def columns_of(table: Table, header: bool) -> list[Column]:
    """The table by columns. Every row must have the same number of cells."""
    body = table.rows[header:]
    if not body:
        raise InputError("there is a header but no data")
    rows = [row.cells for row in body]
    filled = max(len(row.filled) for row in table.rows)
    lengths = Counter(min(len(cells), filled) for cells in rows)
    titles = table.rows[0].cells[:filled] if header else None
    width = len(titles) if titles and len(titles) in lengths else lengths.most_common(1)[0][0]
    for row, cells in zip(body, rows, strict=True):
        if len(cells) < width or len(row.filled) > width:
            raise InputError(
                f"{table.place(row)} has {counted(len(row.filled), 'cell')}, but other "
                f"{table.noun}s have {width}{_ragged_advice(table, width)}"
            )
    cells_by_column = list(zip(*(cells[:width] for cells in rows), strict=True))
    if titles is not None and len(titles) != width:
        titles = _fitted(table, table.rows[0], cells_by_column)

    def column(at: int, cells: Sequence[str]) -> Column:
        title = titles[at] if titles else None
        named = f" ({title[:40]})" if title else ""
        respelled = table.notation.respell_all(cells)
        return Column(at, title, cells, lambda i: table.place(body[i], at) + named, respelled)

    return [column(at, cells) for at, cells in enumerate(cells_by_column)]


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
