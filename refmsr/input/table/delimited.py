"""Text with commas, semicolons, tabs, bars or spaces between its cells."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from refmsr.input.construct.columns import SAMPLE
from refmsr.input.construct.values import NUMBER
from refmsr.input.edition import mends, since
from refmsr.input.reading import Reading
from refmsr.input.source import Source
from refmsr.input.table.notation import is_number, is_word
from refmsr.input.table.table import Block, Row, Table, is_prose
from refmsr.model.errors import InputError
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.wording import counted, warn

_QUOTED = r'"([^"]*(?:""[^"]*)*)"'
_WKT = r"(?i:SRID=\d+;)?(?i:POINT ?Z?) ?\([-\d.][-\d.eE ]*\)"
_SIMPLY_QUOTED = re.compile(r'(?:(?: *"[^"\0]*" *|[^"\0]*)\0)*+')
_COMMENT = re.compile(r"[ \t]*(?:#(?:[ #]|$)|% |%%|//)")
_DECLARED = re.compile(r'\s*"?sep=([,;|\t])"?[,;|\t ]*\n', re.IGNORECASE)
_LONE_WEIGHT = r"(?m) \{(?:'weight': ([^,{}\s]+))?\}$"
_ANY_WEIGHT = r"(?m) \{(?:(?:'[^{}\n]*)?'weight': (?:np\.\w+\()?([^,(){}\s]+)[^{}\n]*)?\}$"
_MAX_CELLS = MATRIX_POINTS**2 // 2


def text_table(source: Source, reading: Reading) -> Table:
    """Split text into cells. The first rows are split at once, and the rest when it is wanted."""
    texts = map(_with_plain_weights, source.texts())
    text, delimiter = next(texts), reading.delimiter
    if declared := _DECLARED.match(text):  # Excel's own first line
        delimiter = delimiter or declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    delimiter = delimiter or _detect_delimiter(text, reading.decimal_mark)
    comments: list[Row] = []
    top = re.match(rf"(?:.*\n){{{SAMPLE + 200}}}", text)  # the rest of it can be split quickly
    cut = top.end() if top and top[0].count('"') % 2 == 0 else len(text)
    numbered = _numbered(filter(None, chain([text[:cut], text[cut:]], texts)))
    rows: list[Row] = []
    head = min(SAMPLE, 100 + 4 * text.count("\n")) if source.exceeds(SAMPLE) else SAMPLE
    while len(rows) < head and (part := next(numbered, None)):
        rows += filter(None, _rows(*part, delimiter, comments))
    rest = (
        _block(*part, delimiter) or filter(None, _rows(*part, delimiter, [])) for part in numbered
    )
    table = Table.of(rows, "line", rest, head)
    table.delimiter, table.header, table.exceeds = delimiter, reading.header, source.exceeds
    _settle_comments(table, comments, reading.header)
    return table


def _with_plain_weights(text: str) -> str:
    """networkx ends an edge's line with {'weight': 3}, or with {}."""
    if "}" not in text:
        return text
    pattern = _ANY_WEIGHT if "'weight'" in text and since(2) else _LONE_WEIGHT
    return re.sub(pattern, r" \1", text)


def _numbered(texts: Iterator[str]) -> Iterator[tuple[str, int]]:
    number = 1
    for text in texts:
        yield text, number
        number += text.count("\n")


def _block(text: str, number: int, delimiter: str) -> Block | None:
    """What ``_rows`` gives, but quickly, for lines of one width with nothing unusual in them."""
    lines, spaced = text.count("\n"), delimiter == " "
    if not text.endswith("\n") or (spaced and not text.isascii()):
        return None
    marked = text.replace("\n", f"{delimiter}\0{delimiter}")
    cells = marked.split() if spaced else marked.split(delimiter)[:-1]
    step = cells.index("\0") + 1
    if step == 1 or len(cells) != lines * step or cells[step - 1 :: step].count("\0") != lines:
        return None
    padded = not text.isascii() or any(c in text for c in " \t\v\f".replace(delimiter, ""))
    columns = []
    for at in range(step - 1):
        column = "\0".join(cells[at::step])
        if '"' in column and not _SIMPLY_QUOTED.fullmatch(column + "\0"):
            return None
        if padded or '"' in column:
            column = "\0".join(map(str.strip, column.replace('"', "").split("\0")))
        columns.append(column)
    unusual = re.search(r"\0[\0#%/]", f"\0{columns[0]}\0")  # a comment, or perhaps an empty row
    return None if unusual else Block(range(number, number + lines), columns)


def _settle_comments(table: Table, comments: list[Row], header: bool | None) -> None:
    """numpy.savetxt writes its header as a comment, directly above the data."""
    first = table.rows[0]
    above = [row for row in comments if row.number == first.number - 1]
    if above and header is not False and any(map(is_number, first.cells[1:] or first.cells)):
        titles = above[0].filled
        if len(titles) == len(first.filled) and all(map(is_word, titles)) and not is_prose(titles):
            table.rows.insert(0, above[0])
            comments.remove(above[0])
    if comments:
        table.notes.append(f"skipped {counted(len(comments), 'comment')}")


def _rows(text: str, number: int, delimiter: str, comments: list[Row]) -> Iterator[Row]:
    """Cells without their quotes and outer spaces. A quoted cell may hold line breaks."""
    gap = "[ \t]" if delimiter == " " else re.escape(delimiter)
    pad = "" if delimiter == " " else " *"
    cell = re.compile(rf"{pad}{_QUOTED}{pad}(?={gap}|\n|\Z)|((?:(?!{gap})[^\n])*)")
    start = 0
    while start < len(text):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        line = text[start:end]
        if len(line) > _MAX_CELLS and sum(map(line.count, {delimiter, "\t"})) > _MAX_CELLS:
            raise InputError(f"line {number} has more than {_MAX_CELLS} cells")
        if comment := _COMMENT.match(line):
            comments.append(Row(number, _split(line[comment.end() :], delimiter)))
        elif '"' in line:
            cells, end = _quoted_cells(text, start, cell, delimiter == " ")
            yield Row(number, cells)
            number += text.count("\n", start, end)
        else:
            yield Row(number, _split(line, delimiter))
        start, number = end + 1, number + 1


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter != " ":
        return list(map(str.strip, line.split(delimiter)))
    if line.isascii():
        return line.split()
    return [cell.strip() for cell in re.split(r"[ \t]+", line.strip())]  # no-break spaces group


def _quoted_cells(text: str, at: int, cell: re.Pattern[str], spaced: bool) -> tuple[list[str], int]:
    cells = []
    while found := cell.match(text, at):
        quoted, bare = found.groups()
        if quoted is not None:
            cells.append(quoted.replace('""', '"').strip())
        elif bare or not spaced:
            cells.append(bare.strip())
        at = found.end() + 1
        if text[found.end() : at] in ("", "\n"):
            break
    return cells, at - 1


def _detect_delimiter(text: str, decimal_mark: str | None) -> str:
    """The first of tab, semicolon, bar and comma that stands between the cells of most lines."""
    found = (line[0][:2000] for line in re.finditer(r".+", text) if line[0].strip())
    lines = [line for line in islice(found, 200) if not _COMMENT.match(line)]
    lines = [re.sub(rf"{_QUOTED}|{_WKT}", "0", line) for line in lines]
    lines = [line for line in lines if re.search("[0-9]", line)] or lines

    def is_common(delimiter: str) -> bool:
        return 2 * sum(delimiter in line.strip(" ") for line in lines) >= max(len(lines), 1)

    def numbers(delimiter: str) -> int:
        return sum(is_number(cell) for line in lines for cell in _split(line, delimiter)[:20])

    for delimiter in "\t;|":
        if is_common(delimiter) and (numbers(delimiter) or not (numbers(",") or numbers(" "))):
            if delimiter == "\t" and any(_only_pads(line) for line in lines[-3:]):
                continue
            if delimiter == "\t" or not _is_within_cells(delimiter, text, lines):
                return delimiter
    if decimal_mark == "," and not any(
        '",' in line or ',"' in line for line in text[:9999].split()
    ):
        return " "
    if not is_common(","):
        spaced = is_common(" ") or is_common("\t") or any(" " in line.strip() for line in lines)
        return " " if spaced or any("," in line for line in lines) else ","
    words = [_split(line, " ") for line in lines[-20:]]
    inside = all(is_number(word) for line in words for word in line[:-1] if "," in word)
    ends = all("," not in line[-1] or is_number(line[-1]) for line in words if len(line) < 100)
    if not (inside and ends and 2 * sum(len(line) > 1 for line in words) >= len(words)):
        return ","
    if any(word.endswith(",") for line in words for word in line[:-1]):  # as in "1, 2.500"
        pointed = any("." in line for line in lines)
        return "," if (mends("a comma is a decimal mark") if pointed else since(3)) else " "
    return " "


def _is_within_cells(mark: str, text: str, lines: list[str]) -> bool:
    """Whether commas separate the cells, and the mark the numbers in one, as in A,7,1|2|3.

    The first line tells, if it holds the titles.
    """

    def is_tangled(cell: str) -> bool:
        parts = cell.split(",")
        return not is_number(cell) and any(map(NUMBER.fullmatch, parts)) and cell[0] not in "[("

    if 2 * sum(any(map(is_tangled, _split(line, mark))) for line in lines) <= len(lines):
        return False
    first = next(line for line in text.split("\n") if line.strip() and not _COMMENT.match(line))
    if mark not in first and "," in first:
        return mends(f"a table with commas is split at {mark}")
    if any(map(is_number, _split(first, mark))):
        warn(f"the lines were split at {mark}, but commas part numbers too; see --delimiter")
    return False


def _only_pads(line: str) -> bool:
    """Whether tabs merely line up cells that commas or spaces separate."""
    cells = _split(line, "\t")
    return any(
        (cell[-1:] in (",", ";") and is_number(cell[:-1]))
        or (not is_number(cell) and " " in cell and all(map(is_number, cell.split())))
        for cell in cells
    )
