"""Tables of labels: reading other programs', and writing our own."""

import csv
import io
import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain

from refmsr.files.atomic import write_atomically
from refmsr.input.answers.columns import label_column
from refmsr.input.answers.lines import AS_LABELS, in_order, labels_in, paragraphs
from refmsr.input.answers.order import points_of
from refmsr.input.answers.printed import bracketed, without_console
from refmsr.input.construct.values import NUMBER, values_of
from refmsr.input.formats.document import Document
from refmsr.input.formats.foreign import refuse_binary
from refmsr.input.reading import Reading
from refmsr.input.source import Source
from refmsr.input.table.delimited import text_table
from refmsr.input.table.notation import Notation, is_blank, is_number, is_word
from refmsr.input.table.spelling import inert, unified
from refmsr.input.table.table import Row
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.numbers import exact_text
from refmsr.model.result import Cluster, Result

Label = int | str


def labels_text(result: Result) -> str:
    """CSV with a row for each point: its number, its name if it has one, and its cluster.

    An outlier's cluster is −1, and its other cells are empty.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    quoting = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    about = [_about(cluster) for cluster in result.clusters]
    titles = list(about[0]) if about else []
    about.append(dict.fromkeys(titles, ""))  # the label −1 finds this
    writer.writerow(["point", *["name"] * bool(result.names), "cluster", *titles])
    for point, label in enumerate(result.labels):
        name = [inert(result.names[point])] if result.names else []
        # A spreadsheet that splits at semicolons or tabs must not find a formula after one.
        risky = name and (";" in name[0] or "|" in name[0])
        (quoting if risky else writer).writerow([point, *name, label, *about[label].values()])
    return text.getvalue()


def _about(cluster: Cluster) -> dict[str, int | str]:
    size = exact_text(cluster.cost)
    if isinstance(cluster.center, tuple):
        axes = {f"center_{at}": exact_text(x) for at, x in enumerate(cluster.center, 1)}
        return {**axes, "radius": size}
    if cluster.center is None:
        return {"diameter": size}
    return {"center": cluster.center, "radius": size}


def write_labels(result: Result, path: str | os.PathLike[str]) -> None:
    write_atomically(path, labels_text(result))


def parse_labels(data: bytes, place: str, metric: Metric, k: int | None = None) -> list[Label]:
    """The labels in a text, .xlsx or .npy file, in the order of the metric's points.

    Whole numbers become ``int``, however they are written. A layout that is in doubt raises
    ``InputError``. Only for a single row or column can the count be wrong; the caller checks it.
    """
    try:
        labels = _labels(Document(Source(io.BytesIO(data)), Reading()), metric, k)
        count, n = len(labels), len(metric)
        words = "".join({label for label in labels if isinstance(label, str)})
        if words and int in map(type, labels) and (count != n or re.search(r"[][(){}:|=]", words)):
            raise InputError(f"words stand among the numbers; {AS_LABELS}")
        strays = sum(labels.count(label) == 1 for label in labels[:1] + labels[-1:])
        if n < count <= n + max(strays, labels[:1] == [0]):
            raise InputError(
                f"{count} labels for {n} points; remove a count or a cost, or if the first is "
                "pandas' header, save with header=False"
            )
        points = points_of(list(map(str, labels)), metric) if k and k < len(set(labels)) else None
        if points and points != sorted(points):
            raise InputError(f"this lists each point once, but not its cluster; {AS_LABELS}")
        if count < n and len(set(labels)) == count <= (k or count):
            raise InputError(f"{count} values for {n} points could be centres; {AS_LABELS}")
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return labels


def _labels(document: Document, metric: Metric, k: int | None) -> list[Label]:
    refuse_binary(document.source.head)
    n = len(metric)
    if document.is_binary:
        table = document.raw_table()
    else:
        document.source.require_small()
        text = without_console("".join(document.source.texts()).strip("\n"))
        groups = bracketed(text, n) or paragraphs(text, metric)
        if groups and len(groups) == n > 1 and min(map(len, groups)) > 1:  # a printed table
            text = "\n".join(map("\t".join, groups))
        elif groups:
            return _values(labels_in(groups, metric, k))
        table = text_table(Source(io.BytesIO(text.encode())), Reading())
    if table.array is not None and len(table.array) == 1:
        return _values(list(map(str, table.array[0])))
    wide = any(len(_items(row)) > 1 for row in table.rows[-n:])
    tall = table.exceeds(n - 1) if table.is_long else len(table.rows) >= n
    if table.delimiter == " " and tall and _are_phrases(table.rows[-n:]):
        table.rows = [
            Row(row.number, [" ".join(row.filled)]) for row in chain(table.rows, *table.rest)
        ]
    elif wide and not tall and table.array is None:
        lines = [_items(row) for row in chain(table.rows, *table.rest)]
        return _values(labels_in(lines, metric, k))
    if len(table.rows) != n and table.array is None:
        table.trim()
    with suppress(InputError):  # the labels do not depend on it
        table.settle_notation(None)
    if len(table.rows) > n and table.is_total(table.rows[-1], table.rows):
        table.rows.pop()
    column, order = label_column(table, metric)
    labels = _values(column.texts(), column.place)
    return labels if order is None else in_order(order, labels)


def _items(row: Row) -> list[str]:
    """Most clusters may be single points, which leaves too few commas to show the delimiter."""
    plain = re.fullmatch(r"([^:]*:)?([0-9,; ]+)", " ".join(row.cells))
    return re.findall("[0-9]+", plain[2]) if plain else list(filter(None, row.cells))


def _are_phrases(rows: Sequence[Row]) -> bool:
    """Whether spaces stand within labels, such as "dark red", rather than between columns."""
    return len({len(row.filled) for row in rows}) > 1 and all(is_word(row.first) for row in rows)


def _values(
    cells: list[str], place: Callable[[int], str] = lambda at: f"label {at + 1}"
) -> list[Label]:
    distinct, meant = list(dict.fromkeys(cells)), {}
    for cell, spelled in zip(distinct, unified(distinct), strict=True):
        try:
            meant[cell] = _label(spelled)
        except InputError as error:
            raise InputError(f"{place(cells.index(cell))}{error}") from None
    return list(map(meant.__getitem__, cells))


def _label(cell: str) -> Label:
    """Errors begin with a colon, for the caller to put the place in front."""
    if not is_word(cell) and not is_number(cell):
        raise InputError(f": the label is {'missing' if is_blank(cell) else 'no finite number'}")
    text = Notation("," if "," in cell else ".").respell(cell)
    if not NUMBER.fullmatch(text):
        return cell
    if text.isdigit() and len(text) < 19:
        return int(text)
    value = values_of([text], lambda _: "").item()
    if value != int(value):
        raise InputError(f": a label is a whole number or a word, not {cell[:40]}")
    return int(value)
