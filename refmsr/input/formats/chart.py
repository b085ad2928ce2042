"""A road atlas's mileage chart: a triangle or a full matrix with the names on its diagonal."""

from refmsr.input.construct.layout import from_rows
from refmsr.input.construct.values import Texts, rows_of_values
from refmsr.input.formats.document import SURE, Document, Evidence
from refmsr.input.table.notation import is_number, is_word
from refmsr.input.table.table import Row, Table
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric


def evidence(document: Document) -> Evidence | None:
    """A name that moves one column to the right from each row to the next, beside numbers."""
    table = document.table
    if table.array is not None or table.is_long or len(table.rows) < 2:
        return None
    before, last = (_name_at(row) for row in table.rows[-2:])
    if not before or last != before + 1 or not any(map(is_number, table.rows[-2].cells)):
        return None
    return SURE if _chart(document.raw_table()) else None


def _name_at(row: Row) -> int | None:
    return next((at for at, cell in enumerate(row.cells) if is_word(cell)), None)


def _chart(table: Table) -> list[Row] | None:
    """The rows below any title, without any margin."""
    rows = table.rows
    for size in range(len(rows), max(len(rows) - 30, 2), -1):
        margin = rows[-size].indent
        if all(_name_at(row) == margin + at for at, row in enumerate(rows[-size:])):
            table.skip(len(rows) - size, "a title")
            table.margin = margin
            return [Row(row.number, row.cells[margin:]) for row in table.rows]
    return None


def read(document: Document) -> Metric:
    document.table = table = document.raw_table()
    if (rows := _chart(table)) is None:
        raise InputError("a mileage chart has a name in each cell of its diagonal")
    table.settle_notation(document.reading.decimal_mark)
    names, cells = [], []
    for at, row in enumerate(rows):
        before, (name, *after) = row.cells[:at], row.filled[at:]
        while table.delimiter == " " and after and is_word(after[0]):
            name += " " + after.pop(0)
        names.append(name)
        numbers = list(map(table.notation.respell, [*before, "0", *after]))
        cells.append(Texts(["\0".join(numbers + [""] * (len(rows) - len(numbers)))]))

    def place(at: int, column: int | None) -> str:
        return table.place(rows[at], column)

    square = from_rows(rows_of_values(len(rows), cells.__getitem__, place), place, len(rows))
    return document.matrix(square, names)
