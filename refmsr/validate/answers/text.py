"""The layout of a file that is no JSON: a table, lines, paragraphs, or what a console printed."""

import io
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain

from refmsr.input.construct.columns import Column, counts_up
from refmsr.input.formats.document import Document
from refmsr.input.formats.foreign import refuse_binary
from refmsr.input.reading import Reading
from refmsr.input.source import Source
from refmsr.input.table.delimited import text_table
from refmsr.input.table.notation import is_word
from refmsr.input.table.records import columns_of
from refmsr.input.table.table import Row, Table
from refmsr.model.errors import InputError
from refmsr.validate.answers.answer import Labels
from refmsr.validate.answers.columns import MEMBERS, RADIUS, is_label_title
from refmsr.validate.answers.discs import discs_in_table
from refmsr.validate.answers.labels import NOISE, written_labels
from refmsr.validate.answers.lines import AS_LABELS, labels_in_lines, labels_of_groups
from refmsr.validate.answers.points import Points
from refmsr.validate.answers.printed import bracketed, literal, without_console
from refmsr.validate.answers.rows import row_points
from refmsr.validate.answers.table import labels_in_table

_HEADING = re.compile(r"(?i)#.*|\W*(cluster\W*\w+|noise|outliers?)\W*(\(.*\):?)?")
"""A line above a cluster's points, as ELKI writes it or as people do."""
_BREAK = re.compile(r"(?im)^\s*$|^#|^\W*cluster\W*\w+\W*$|^\W*cluster.*\):?$")
_HEADER = re.compile(r"[A-Za-z_]*(,[A-Za-z_]+)+\r?\n")
_NAMES_A_CLUSTER = re.compile(r"(?i)\W*cluster\W+\w+\W*\w*\W*")


def value_in(data: bytes, points: Points) -> object:
    """``Labels`` in the input's order, or else what JSON would have given for the same answer."""
    document = Document(Source(io.BytesIO(data)), Reading())
    refuse_binary(document.source.head)
    if document.is_binary:
        value = _in_table(document.raw_table(), points)
    else:
        document.source.require_small()
        value = _in_text("".join(document.source.texts()).strip("\n"), points)
    if isinstance(value, Labels):
        _require_labels_alone(value, points)
    return value


def _in_text(text: str, points: Points) -> object:
    text = without_console(text)
    if (value := literal(text) or _in_paragraphs(text, points)) is not None:
        return value
    if not (groups := bracketed(text, points.n)):
        return _in_table(_table(text), points)
    widths = set(map(len, groups))
    if len(widths) == 1 and min(widths) > 1 and (len(groups) == points.n > 1 or "." in text):
        return _in_table(_table("\n".join(map("\t".join, groups))), points)  # a printed array
    return labels_in_lines(groups, points)


def _table(text: str) -> Table:
    """A header such as ",cluster" shows the delimiter, whatever spaces the names below it have."""
    reading = Reading(delimiter=",") if _HEADER.match(text) else Reading()
    return text_table(Source(io.BytesIO(f"{text}\n".encode())), reading)


def _in_paragraphs(text: str, points: Points) -> Labels | None:
    """One point a line, with a heading or an empty line between clusters."""
    if not _BREAK.search(text):
        return None
    groups: list[list[str]] = [[]]
    noise, headed = [False], False
    for line in map(str.strip, text.split("\n")):
        if line and not _HEADING.fullmatch(line):
            groups[-1].append(re.sub(r"^[-*] +", "", line))
            continue
        if groups[-1]:
            groups, noise = [*groups, []], [*noise, False]
        noise[-1] |= bool(NOISE.fullmatch(line))
        headed |= bool(_NAMES_A_CLUSTER.fullmatch(line))
    lines = [line for group in groups for line in group]
    if not points.n - points.outliers <= len(lines) <= points.n or not lines:
        return None
    several, match = sum(map(bool, groups)) > 1, points.named(lines)
    if not points.are_listed(match):
        try:
            table = _table(re.sub(r"[][()]", "", "\n".join(lines)))
            columns = _columns(table, header=False)
        except InputError:
            return None
        match, keys = row_points(columns, points)
        elki = lines[0].startswith("ID=")  # it repeats the input's other columns as well
        if len(keys) < len(columns) and not (elki or (headed and several)):
            return None
    if match is None or len(match.points) != len(lines) or not (several or headed):
        return None
    return labels_of_groups(list(map(len, groups)), noise, match, points)


def _in_table(table: Table, points: Points) -> object:
    n = points.n
    least = min(n, max(n - points.outliers, points.k + 2))  # fewer rows may be clusters
    if table.array is not None and len(table.array) == 1:
        return written_labels(list(map(str, table.array[0])), points)
    wide = any(len(list(filter(None, _items(row)))) > 1 for row in table.rows[-n:])
    tall = table.exceeds(least - 1) if table.is_long else len(table.rows) >= least
    if table.delimiter == " " and tall and _are_phrases(table.rows[-n:]):
        rows = chain(table.rows, *table.rest)
        table.rows = [Row(row.number, [" ".join(row.filled)]) for row in rows]
    elif wide and not tall and table.array is None:
        table.rows = list(chain(table.rows, *table.rest))
        return _in_few_rows(table, points)
    if len(table.rows) != n and table.array is None:
        table.trim()
    if len(table.rows) > n and table.is_total(table.rows[-1], table.rows):
        table.rows.pop()
    columns = _columns(table, _has_header(table, n))
    return discs_in_table(columns, points) or labels_in_table(
        columns, points, lambda column: written_labels(column.texts(), points, column.place)
    )


def _in_few_rows(table: Table, points: Points) -> object:
    """Balls, or else lines."""
    lines = list(map(_items, table.rows))
    if len(table.rows[0].filled) == 1 < len(table.rows):  # the number of balls, or their cost
        table.rows.pop(0)
    header = all(map(is_word, filter(None, table.rows[0].cells)))
    try:
        columns = _columns(table, header)
    except InputError:
        return labels_in_lines(lines, points)
    if discs := discs_in_table(columns, points):
        return discs
    many = len(columns[0].cells) > min(points.k, points.n - points.outliers - 1)
    if (
        header
        and many
        and any(map(is_label_title, lines[0]))
        and not MEMBERS.fullmatch(lines[0][-1])
    ):
        return labels_in_table(columns, points, lambda c: written_labels(c.texts(), points))
    return labels_in_lines(lines, points)


def _columns(table: Table, header: bool) -> list[Column]:
    with suppress(InputError):  # the labels do not depend on it
        table.settle_notation(None)
    return columns_of(table, header)


def _items(row: Row) -> list[str]:
    """Most clusters may be single points, which leaves too few commas to show the delimiter."""
    plain = re.fullmatch(r"([^:]*:)([0-9,; ]+)|([0-9,; ]+)", " ".join(row.cells))
    if plain and plain[1]:
        return [plain[1], *re.findall("[0-9]+", plain[2])]
    return re.findall("[0-9]+", plain[3]) if plain and all(row.filled) else row.filled


def _are_phrases(rows: Sequence[Row]) -> bool:
    """Whether spaces stand within labels, such as "dark red", rather than between columns."""
    words = all(is_word(cell) for row in rows for cell in row.filled)
    return words and len({len(row.filled) for row in rows}) > 1


def _has_header(table: Table, n: int) -> bool:
    if table.header is not None or len(table.rows) == 1:
        return bool(table.header)
    first, body = table.rows[0].filled, [row.cells for row in table.rows[1:]]
    extra = table.exceeds(n) and not table.exceeds(n + 1) if table.is_long else len(body) == n
    if first == ["", "0"] or (extra and len(first) > 1 and counts_up(first[not first[0] :], [0])):
        return True  # as pandas titles a series, or a frame made of an array
    for at, cell in enumerate(first):
        below = [row[at] for row in body if at < len(row)]
        above_numbers = (len(body) > 2 or RADIUS.fullmatch(cell)) and not any(map(is_word, below))
        if is_word(cell) and cell not in below and (is_label_title(cell) or extra or above_numbers):
            return True
    return False


def _require_labels_alone(labels: Labels, points: Points) -> None:
    """Refuse a row or a column that is more likely something else. Its length is judged later."""
    count, n, names = len(labels.codes), points.n, labels.names
    words = "".join(name for name in names if isinstance(name, str))
    numbers = any(isinstance(name, int) for name in names)
    if words and count != n and len(names) > points.k + 1:
        raise InputError(f"{count} entries are no labels for {n} points; {AS_LABELS}")
    if words and numbers and (count != n or re.search(r"[][(){}:|=]", words)):
        raise InputError(f"words stand among the numbers; {AS_LABELS}")
    if not count:
        raise InputError("there is no data in it")
    strays = sum((labels.codes == code).sum() == 1 for code in labels.codes[[0, -1]])
    if n < count <= n + max(strays, names[labels.codes[0]] == 0):
        raise InputError(
            f"{count} labels for {n} points; remove a count or a cost, or if the first is "
            "pandas' header, save with header=False"
        )
    if points.k < len(names) == count:
        match = points.named([str(names[code]) for code in labels.codes])
        if match and points.are_listed(match) and (match.points[1:] < match.points[:-1]).any():
            raise InputError(f"this lists each point once, but not its cluster; {AS_LABELS}")
    if n - points.outliers <= count < n:  # empty lines are skipped
        raise InputError(f"{count} labels for {n} points; give each outlier the label -1")
    if count < n and len(names) == count <= points.k:
        raise InputError(f"{count} values for {n} points could be centres; {AS_LABELS}")
