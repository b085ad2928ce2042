"""Excel workbooks, through openpyxl."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from refmsr.input.construct.values import NO_VALUE
from refmsr.input.reading import Reading
from refmsr.input.source import MAX_BYTES, Source, damaged
from refmsr.input.table.notation import is_number
from refmsr.input.table.table import Row, Table
from refmsr.model.errors import InputError
from refmsr.model.extras import require_extra
from refmsr.model.wording import listed

if TYPE_CHECKING:
    from openpyxl import Cell

_Cells = Iterable[Sequence[object]]

_MAX_CELLS = 10_000_000
_UNCOMPUTED = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")
_STALE = re.compile(rb'fullCalcOnLoad="(1|true)"')


def sheet_table(source: Source, reading: Reading) -> Table:
    """The chosen sheet, or the only one with a table in it. Formulas give their saved values."""
    with damaged("workbook"):
        title, rows, others = _read(source.data(), reading.sheet, reading.edition > 1)
    table = Table.of(rows, "row")
    table.notes, table.header = [f"sheet {title}"] * others, reading.header
    return table


def _read(data: bytes, wanted: str | None, wary: bool) -> tuple[str, list[Row], bool]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError("it is a zip archive, but no .xlsx workbook; unpack the table")
        size = sum(member.file_size for member in archive.infolist())
        if size > min(MAX_BYTES, 200 * len(data) + 2**22):
            raise InputError(f"the workbook unpacks to {size // 2**20} MiB; save the table as CSV")
        parts = (archive.read(name) for name in archive.namelist() if "/worksheets/" in name)
        stale = wary and bool(_STALE.search(archive.read("xl/workbook.xml")))
        uncomputed = any(_UNCOMPUTED.search(p) or (stale and b"</f><v>0<" in p) for p in parts)
    require_extra("openpyxl", "xlsx", "reading a workbook")
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    for sheet in sheets.values():
        sheet.reset_dimensions()  # some writers record a wrong size, which would cut the table

    def rows(title: str) -> Iterator[Row]:
        values: _Cells = sheets[title].iter_rows(values_only=True)
        if uncomputed:
            written = load_workbook(io.BytesIO(data), read_only=True, data_only=False)[title]
            written.reset_dimensions()
            saved = ([_saved(cell) for cell in row] for row in sheets[title].iter_rows())
            values = _marked(
                list(_bounded(saved)), list(written.iter_rows(values_only=True)), stale
            )
        return filter(
            None, (Row(at, map(_text, row)) for at, row in enumerate(_bounded(values), 1))
        )

    if wanted is not None:
        found = [title for title in sheets if title.casefold() == wanted.casefold()]
        if not found:
            raise InputError(f"there is no sheet {wanted[:40]!r}; there are {listed(list(sheets))}")
    else:
        shown = [title for title, sheet in sheets.items() if sheet.sheet_state == "visible"]
        found = [title for title in shown if _has_table(rows(title))]
        if len(found) > 1:
            raise InputError(f"the sheets {listed(found)} all hold tables; choose with --sheet")
        found = found or [title for title in shown if any(rows(title))] or list(sheets)
    cells = list(rows(found[0]))
    width = max((len(row.filled) for row in cells), default=0)
    if width * len(cells) > _MAX_CELLS:
        raise InputError(f"the sheet has more than {_MAX_CELLS} cells; save it as CSV")
    padded = [Row(row.number, row.filled + [""] * (width - len(row.filled))) for row in cells]
    return found[0], padded, len(sheets) > 1


def _saved(cell: "Cell") -> object:
    """A formula that gave empty text has no value either, but it has a type."""
    return "" if cell.value is None and cell.data_type == "str" else cell.value


def _marked(values: _Cells, formulas: _Cells, stale: bool) -> _Cells:
    """``NO_VALUE`` for each formula that was never computed.

    openpyxl saves no value for it. XlsxWriter saves 0, and asks for the workbook to be computed
    when it is opened; such a 0 is believed only beside other values from its column's formulas.
    """
    pairs = [list(zip(*row, strict=True)) for row in zip(values, formulas, strict=True)]
    computed = {at for row in pairs for at, (v, f) in enumerate(row) if v != f and v}

    def is_void(at: int, value: object) -> bool:
        return value is None or (stale and value == 0 and at not in computed)

    return [
        [NO_VALUE if v != f and is_void(at, v) else v for at, (v, f) in enumerate(row)]
        for row in pairs
    ]


def _has_table(rows: Iterable[Row]) -> bool:
    return sum(any(map(is_number, row.filled)) for row in islice(rows, 50)) > 1


def _bounded(sheet: _Cells) -> Iterator[Sequence[object]]:
    seen = 0
    for values in sheet:
        seen += len(values) + 1
        if seen > _MAX_CELLS:
            raise InputError(f"the sheet has more than {_MAX_CELLS} cells; save it as CSV")
        yield values


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value).strip()
