"""A table of points. It is what remains, so it says whatever still speaks against its columns."""

import re
from collections.abc import Sequence

from refmsr.input.construct.columns import Column
from refmsr.input.construct.points import from_selection
from refmsr.input.construct.selection import select
from refmsr.input.construct.values import LIMITS, require_few_enough
from refmsr.input.formats import pairs
from refmsr.input.formats.document import Document, Evidence, recording
from refmsr.input.formats.doubts import could_be_radians, doubts_about
from refmsr.input.table.records import columns_of, has_header, require_few_rows
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import warn

_BANNER = re.compile(
    r"^\s*(%%\w|[@*!<][a-zA-Z]|[A-Z]+_[A-Z_]+\s*[:=]|\w+_SECTION|p [a-z]+ \d)"
    r"|(?i:\b(edges|arcs|links)\W+\d|\d (edges|arcs|links)\b)"
)


def evidence(document: Document) -> Evidence | None:
    """None is needed for points, but a skipped banner or an array's shape speaks against them."""
    if (array := document.table.array) is not None and len(array) < 4 and array.shape[1] > 9:
        doubt = f"{len(array)} rows of {array.shape[1]} could be a transposed table"
        return Evidence("slight", f"{doubt} (--format points confirms the reading)")
    skipped = document.start.split("\n")[: document.table.rows[0].number - 1]
    for number, line in enumerate(skipped, 1):
        if _BANNER.search(line[:200]):
            doubt = f"line {number} looks like the header of another format"
            return Evidence("slight", f"{doubt} (--format points confirms the reading)")
    return None


def read(document: Document) -> Metric:
    table = document.table
    require_few_rows(table, LIMITS["points"])
    header = pairs.is_titled(table) if document.in_doubt else has_header(table)
    columns = columns_of(table, header)
    if not document.in_doubt:
        _question_counts(table, columns, header, document.reading.columns is not None)
    metric = from_columns(columns, document, table.names)
    return metric if table.array is not None else recording(metric, header=header)


def from_columns(
    columns: Sequence[Column], document: Document, names: Sequence[str] | None = None
) -> Metric:
    reading = document.reading
    require_few_enough(len(columns[0].cells))
    sphere = reading.distance == "great-circle" if reading.distance else None
    selection = select(columns, reading.columns, sphere)
    settled = reading.columns is not None or document.in_doubt
    doubts = [] if settled else doubts_about(selection, sphere)
    if names is not None:
        selection = selection.without_names()
    try:
        metric = from_selection(selection, reading.distance, reading.decimals, names)
    except InputError as error:
        if settled or not str(error).endswith("is not a number"):
            raise
        raise InputError(f"{error} (--columns chooses the coordinates)") from None
    if not settled and could_be_radians(metric):
        doubts.append("the places were read as degrees; if they are radians, multiply by 180/π")
    for doubt in doubts:
        warn(doubt)
    return metric


def _question_counts(table: Table, columns: Sequence[Column], header: bool, chosen: bool) -> None:
    first, below, width = table.rows[0].whole_numbers, len(columns[0].cells) - 1, len(columns)
    if table.counts[1:] and table.counts[0] != below + 1:
        warn("read as points, but the counts above them are more like a graph's (see --format)")
    elif table.counts[1:] and width > 3 and not (header or chosen or width in table.counts):
        warn(f"the counts do not say that all {width} columns are coordinates (see --columns)")
    counting = 1 < len(first) < 4 and first[0] == below > 2 and table.header is None and not header
    if counting and (width in first[1:] or below > 9):
        warn(
            f"{table.place(table.rows[0])} was read as a point, but could count the {below} points "
            "below it; if so, pass --header"
        )
