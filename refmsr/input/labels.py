"""Tables of labels: reading other programs', and writing our own."""

import csv
import io
import os
import re
from collections.abc import Sequence

from refmsr.files.atomic import write_atomically
from refmsr.input import npy, xlsx
from refmsr.input.construct.columns import Column, names_rows, plain_title
from refmsr.input.construct.values import NUMBER, values_of
from refmsr.input.delimited import text_table
from refmsr.input.notation import Notation, is_blank, is_number, is_word
from refmsr.input.reading import Reading
from refmsr.input.records import columns_of, counts_up
from refmsr.input.source import decode, name_of, read_bytes
from refmsr.input.spelling import loosely, unified
from refmsr.input.table import Row, Table
from refmsr.model.errors import InputError
from refmsr.model.metric import MAX_POINTS, Metric
from refmsr.model.numbers import exact_text
from refmsr.model.result import Result

Label = int | str

_TITLES = (
    re.compile(r"(.* )?clusters?( id| label| number| no| index)?"),
    re.compile(r"(.* )?labels?|assignments?|membership|pred|predicted|prediction|y pred"),
    re.compile(r"group|class|cent(er|re)"),
)


def labels_text(result: Result) -> str:
    """CSV with a row for each point: its number, its name if it has one, and its cluster."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    quoting = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    size = ["center", "radius"] if result.objective == "radii" else ["diameter"]
    writer.writerow(["point", *["name"] * bool(result.names), "cluster", *size])
    for point, label in enumerate(result.labels):
        cluster = result.clusters[label]
        name = [_inert(result.names[point])] if result.names else []
        center = [] if cluster.center is None else [cluster.center]
        # A spreadsheet that splits at semicolons or tabs must not find a formula after one.
        risky = re.search(r"[;|\t\r]", "".join(name))
        (quoting if risky else writer).writerow(
            [point, *name, label, *center, exact_text(cluster.cost)]
        )
    return text.getvalue()


def write_labels(result: Result, path: str | os.PathLike[str]) -> None:
    write_atomically(path, labels_text(result))


def _inert(name: str) -> str:
    """A name that a spreadsheet shows as text, and that sends a terminal no commands."""
    name = re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda c: c[0].encode("unicode_escape").decode(), name)
    formula = name.lstrip()[:1] in tuple("=+-@＝＋－＠") and not NUMBER.fullmatch(name)
    return f"'{name}" if formula else name


def read_labels(path: str | os.PathLike[str], metric: Metric) -> list[Label]:
    return parse_labels(read_bytes(path), name_of(path), metric)


def parse_labels(data: bytes, place: str, metric: Metric) -> list[Label]:
    """The labels in a text, .xlsx or .npy file, in the order of the metric's points.

    Whole numbers become ``int``, however they are written. A column of the points' numbers or
    names gives the order. Without one, the caller must check that the count is right.
    """
    try:
        return _labels(_table(data, len(metric)), metric)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _table(data: bytes, points: int) -> Table:
    if data.startswith(npy.MAGIC):
        table = npy.array_table(npy.read_array(data))
    elif data.startswith(xlsx.MAGIC):
        table = xlsx.sheet_table(data, Reading(), [], numbers=False)
    else:
        text = decode(data, None, []).strip("\n")
        if printed := re.fullmatch(r"\s*(?:array\()?\[([^\[\]]*)\]\)?\s*", text):  # print(labels)
            text = " ".join(printed[1].replace(",", " ").split())
        elif re.fullmatch(r"(?: *\[[0-9]+\](?: +-?[0-9]+)+ *(?:\n|\Z))+", text):  # R's console
            text = " ".join(re.sub(r"\[[0-9]+\]", "", text).split())
        table = text_table(text, Reading(), [], numbers=False)
        if table.delimiter == " " and len({len(row.filled) for row in table.rows[-points:]}) > 1:
            table = _unsplit(table, points)
    if table.is_long:
        raise InputError(f"more than {MAX_POINTS} labels")
    table.trim()
    table.drop_totals()
    return table


def _unsplit(table: Table, points: int) -> Table:
    """Lines of unequal length: numbers that were wrapped, or labels with spaces in them."""
    cells = [Row(row.number, [cell]) for row in table.rows for cell in row.filled]
    if len(cells) == points and all(is_number(row.first) for row in cells):
        table.rows = cells
    elif all(is_word(row.first) for row in table.rows):
        table.rows = [Row(row.number, [" ".join(row.filled)]) for row in table.rows]
    return table


def _labels(table: Table, metric: Metric) -> list[Label]:
    n, last = len(metric), table.rows[-1]
    titled = len(table.rows) == 2 and is_word(table.rows[0].first) and len(last.filled) == n > 2
    if n > 1 and (len(table.rows) == 1 or (titled and len(table.rows[0].filled) == 1)):
        return [_label(cell, table.place(last, at)) for at, cell in enumerate(last.filled)]
    columns = columns_of(table, _has_header(table, n))
    columns = [column for column in columns if any(column.texts())] or columns
    labels = _label_column(columns, metric)
    found = [_label(cell, labels.place(at)) for at, cell in enumerate(unified(labels.texts()))]
    orders = [o for c in columns if c is not labels and (o := _order(c, metric)) is not None]
    for column in columns if not orders and len(found) == n else ():
        if column is not labels and (len(columns) == 2 or _is_key(column)):
            _require_no_key(column, metric)
    by_point = dict(zip(orders[0], found, strict=True)) if orders else dict(enumerate(found))
    return [by_point[point] for point in range(len(found))]


def _has_header(table: Table, n: int) -> bool:
    if table.header is not None or len(table.rows) == 1:
        return bool(table.header)
    first, body = table.rows[0].filled, [row.cells for row in table.rows[1:]]
    if first == ["", "0"]:  # a pandas series
        return True
    if first == ["0"] and len(body) == n:
        raise InputError(
            f"{n + 1} labels for {n} points; if the first line is pandas' header, "
            "save with header=False"
        )
    for at, cell in enumerate(first):
        below = [row[at] for row in body if at < len(row)]
        known = any(title.fullmatch(plain_title(cell)) for title in _TITLES)
        alone = is_word(cell) and cell not in below
        if alone and (known or len(body) == n or (len(body) > 2 and not any(map(is_word, below)))):
            return True
    return False


def _label_column(columns: Sequence[Column], metric: Metric) -> Column:
    for title in _TITLES:
        if found := [column for column in columns if column.is_titled(title)]:
            if len(found) > 1:
                break
            return found[0]
    keys = [c for c in columns[:-1] if _order(c, metric) or counts_up(c.texts()) or _is_key(c)]
    others = [column for column in columns if all(column is not key for key in keys)]
    if len(others) == 1:
        return others[0]
    if len(columns) == 2 and len({c for c in columns[0].texts() if is_word(c)}) == len(metric):
        return columns[1]
    raise InputError(
        f"which of the {len(columns)} columns holds the labels? Call it 'cluster' in a header"
    )


def _is_key(column: Column) -> bool:
    return column.title is not None and names_rows(column.title)


def _order(column: Column, metric: Metric) -> list[int] | None:
    """The point that each row is about, if the column lists every point once."""
    n, cells = len(metric), column.texts()
    keyed = column.position == 0 or _is_key(column)
    spellings = [list(map(_inert, metric.names)), list(metric.names)] if metric.names else []
    if keyed:
        numbers = [[str(point + start) for point in range(n)] for start in (0, 1)]
        ours = column.title == "point" and sorted(cells) == sorted(numbers[0])
        spellings = numbers if ours else spellings + numbers
    elif not any(map(is_word, cells)):
        return None
    for spelling in spellings:
        for spell in (str, loosely):
            point = {spell(name): at for at, name in enumerate(spelling)}
            if len(cells) == len(point) == n and set(map(spell, cells)) == set(point):
                return [point[spell(cell)] for cell in cells]
    return None


def _require_no_key(column: Column, metric: Metric) -> None:
    """A column that lists the points, but not each once, gives no order to rely on."""
    cells, names = column.texts(), list(metric.names or ())
    known = set(names)
    if all(cell.isdigit() for cell in cells) and not known.issuperset(cells):
        known = {str(point + ("0" not in cells)) for point in range(len(metric))}
    if cells == names or 2 * sum(cell in known for cell in cells) < len(cells):
        return
    for at, cell in enumerate(cells):
        if cell not in known:
            raise InputError(f"{column.place(at)}: the input has no point {cell[:40]!r}")
        if cell in cells[:at] and names.count(cell) < 2:
            raise InputError(f"{column.place(at)}: point {cell[:40]} is listed twice")
    raise InputError(f"column {column.label} is out of order, and some points share a name")


def _label(cell: str, place: str) -> Label:
    if not is_word(cell) and not is_number(cell):
        raise InputError(f"{place}: the label is {'missing' if is_blank(cell) else 'infinite'}")
    text = Notation("," if "," in cell else ".").respell(cell)
    if not NUMBER.fullmatch(text):
        return cell
    value = values_of([text], lambda _: place).tolist()[0]
    if value != int(value):
        raise InputError(f"{place}: a label is a whole number or a word, not {cell[:40]}")
    return int(value)
