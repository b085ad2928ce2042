"""Excel workbooks, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from refmsr.input.delimited import tidy
from refmsr.input.notation import is_number
from refmsr.input.reading import Reading
from refmsr.input.source import MAX_BYTES
from refmsr.input.table import Row, Table
from refmsr.model.errors import InputError
from refmsr.model.extras import require_extra
from refmsr.model.wording import listed

MAGIC = b"PK\x03\x04"

_MAX_CELLS = 10_000_000
_UNCOMPUTED = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")


def sheet_table(data: bytes, reading: Reading, notes: list[str], *, numbers: bool = True) -> Table:
    """The chosen sheet, or the only one with a table in it. Formulas give their saved values."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles that openpyxl lacks
            title, rows, others = _read(data, reading.sheet)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zip, XML and openpyxl each have errors of their own
        raise InputError(f"the workbook is damaged ({type(error).__name__})") from None
    table = Table.of(rows, "row")
    table.notes = notes + [f"sheet {title}"] * others
    if numbers:
        tidy(table, reading.decimal_mark)
    return table


def _read(data: bytes, wanted: str | None) -> tuple[str, list[Row], bool]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError("it is a zip archive but no .xlsx workbook; save the table as CSV")
        size = sum(member.file_size for member in archive.infolist())
        if size > min(MAX_BYTES, 200 * len(data) + 2**22):
            raise InputError(f"the workbook unpacks to {size // 2**20} MiB; save the table as CSV")
        parts = (archive.read(name) for name in archive.namelist() if "/worksheets/" in name)
        uncomputed = any(_UNCOMPUTED.search(part) for part in parts)
    require_extra("openpyxl", "xlsx", "reading a workbook")
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    for sheet in sheets.values():
        sheet.reset_dimensions()  # some writers record a wrong size, which would cut the table

    def rows(title: str) -> Iterator[Row]:
        values: Iterable[Sequence[object]] = sheets[title].iter_rows(values_only=True)
        if uncomputed:  # show such a formula, rather than an empty cell
            written = load_workbook(io.BytesIO(data), read_only=True, data_only=False)[title]
            written.reset_dimensions()
            values = map(_either, values, written.iter_rows(values_only=True))
        return filter(None, _rows(values))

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


def _either(values: Sequence[object], formulas: Sequence[object]) -> list[object]:
    return [f if v is None else v for v, f in zip(values, formulas, strict=True)]


def _has_table(rows: Iterable[Row]) -> bool:
    return sum(any(map(is_number, row.filled)) for row in islice(rows, 50)) > 1


def _rows(sheet: Iterable[Sequence[object]]) -> Iterator[Row]:
    seen = 0
    for number, values in enumerate(sheet, 1):
        seen += len(values) + 1
        if seen > _MAX_CELLS:
            raise InputError(f"the sheet has more than {_MAX_CELLS} cells; save it as CSV")
        yield Row(number, map(_text, values))


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value).strip()
