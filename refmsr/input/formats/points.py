"""A table of points. It is what remains, so it says whatever still speaks against its columns."""

import re
from collections.abc import Iterator, Sequence

from refmsr.input.construct.columns import (
    AXES,
    CLASS,
    Column,
    Selection,
    degree_titles,
    is_identifier,
    plain_title,
    select,
)
from refmsr.input.construct.points import from_selection
from refmsr.input.construct.values import LIMITS, require_few_enough
from refmsr.input.formats import pairs
from refmsr.input.formats.document import Document, Evidence, recording
from refmsr.input.table.notation import is_number
from refmsr.input.table.records import columns_of, has_header, require_few_rows
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import listed, warn

_DIGITS = r"[+\-(]?[0-9][0-9.,'’\s]{0,40}"
_DRESSED_NUMBER = re.compile(
    rf"-?[$€£¥<>~≈']\s?{_DIGITS}|{_DIGITS}(?:[%°$€£¥)]\s?[NSEWC]?|\s[^\W\d]{{1,3}}|[kcm]?m|k?g)"
    rf"|-?[0-9.,]+(?:\s+-?[0-9.,]+)+"
)
_BANNER = re.compile(
    r"^\s*(%%\w|[@*!<][a-zA-Z]|[A-Z]+_[A-Z_]+\s*[:=]|\w+_SECTION|p [a-z]+ \d)"
    r"|(?i:\b(edges|arcs|links)\W+\d|\d (edges|arcs|links)\b)"
)
_POSITION = re.compile(  # POINT (1 2), [1.5, 2], 48°51'N, 48.85N
    r"(?i)(point ?z? ?|c)?[(\[] ?-?[\d.]+[, ].*[)\]]"
    r"|-?\d+ ?°.*|\d+\.\d+ ?[nsew]|[nsew] ?\d+[.°]\d.*"
)
_LIKE_CLASS = re.compile(rf"(.* )?({CLASS.pattern}|type|kind|outcome|diagnosis)( .*)?")


def evidence(document: Document) -> Evidence | None:
    """None is needed for points, but a banner among the skipped lines speaks against them."""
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
    # A recorded reading lists its columns in their final order.
    selection = select(columns, reading.columns, sphere and reading.edition > 1)
    settled = reading.columns is not None or document.in_doubt
    doubts = [] if settled else list(_doubts(selection, sphere))
    if names is not None:
        selection = selection.without_names()
    metric = from_selection(selection, reading.distance, reading.decimals, names)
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


def _doubts(selection: Selection, sphere: bool | None) -> Iterator[str]:
    """Columns that were used but look like no coordinates, and ignored ones that look like some."""
    used = selection.used
    first, last = used[0], used[-1]
    counting = first.position == 0 and len(first.sample) > 2 and first.is_count()
    if counting and len(used) > 1 and not _is_axis(first):
        doubt = f"column {first.label} counts {', '.join(first.sample[:2])}, ... like an index"
        if len(used) > 2 and len(first.sample) > 3 and first.title is None:
            raise InputError(f"{doubt}: pass {_flag(used[1:])} to leave it out, or {_flag(used)}")
        yield f"{doubt}, but was read as a coordinate; {_flag(used[1:])} leaves it out"
    if selection.geographic:
        return
    north, east = degree_titles([column.title or "" for column in used])
    axes = [column for column in used if _is_axis(column)]
    if north and east and sphere is None:
        yield (
            f"the latitudes and longitudes in {_labels([used[at] for at in north + east])} were "
            "read as plain numbers; choose one of each with --columns"
        )
    elif 1 < len(axes) < len(used) and {"x", "y"} <= {plain_title(c.title or "") for c in axes}:
        others = _labels([column for column in used if column not in axes])
        yield f"the coordinates include {others}; {_flag(axes)} leaves that out"
    elif classes := [c for c in used[::-1] if _is_class(c, used)]:
        yield (
            f"column {classes[0].label} looks like a class, but was read as a coordinate; "
            f"{_flag([column for column in used if column is not classes[0]])} leaves it out"
        )
    if is_identifier(last):
        yield f"the only numbers are in column {last.label}, an id or a class (see --columns)"
    for column in [*selection.ignored, selection.names]:
        if column is not None and column.declared is not False:
            yield from _doubts_of_ignored(column, used)


def _doubts_of_ignored(column: Column, used: Sequence[Column]) -> Iterator[str]:
    cells = column.sample
    dressed = [at for at, cell in enumerate(cells) if _DRESSED_NUMBER.fullmatch(cell[:60])]
    if 2 * len(dressed) > len(cells) and not column.is_numeric:
        raise InputError(
            f"{column.place(dressed[0])}: {cells[dressed[0]][:40]!r} is not a plain number; "
            "remove the units, or choose other columns with --columns"
        )
    ignored = f"column {column.label} was left out, but looks like a coordinate"
    if column.is_numeric:
        many = len(set(cells)) > max(len(cells) / 2, 5) and not column.is_count()
        if many and column.is_titled(CLASS):
            yield f"{ignored}; {_flag([*used, column])} takes it in"
    elif (
        (_is_axis(column) and any(char.isdigit() for char in "".join(cells)))
        or 2 * sum(bool(_POSITION.fullmatch(cell[:80])) for cell in cells) > len(cells)
        or 6 * sum(is_number(cell) and "." in cell for cell in cells) > len(cells)
    ):
        yield f"{ignored}; write it in plain numbers, or confirm the others with --columns"


def _is_axis(column: Column) -> bool:
    return plain_title(column.title or "") in AXES


def _is_class(column: Column, used: Sequence[Column]) -> bool:
    """A few small whole numbers, each several times, beside columns that vary much more."""
    if len(used) < 2 or (_is_axis(column) and sum(map(_is_axis, used)) > 1):  # y may be a class
        return False
    titled = column.is_titled(_LIKE_CLASS)
    if not titled and column is not used[0] and column is not used[-1]:
        return False
    kinds = set(column.sample)
    small = all(re.fullmatch(r"-?\d{1,2}(\.0*)?", kind) for kind in kinds)
    if not small or not 2 <= len(kinds) <= len(column.sample) / 3:
        return False
    numbers = sorted(map(float, kinds))
    counting = numbers[0] in (-1, 0, 1) and numbers[-1] - numbers[0] <= len(kinds)
    others = sorted(len(set(other.sample)) for other in used[:20] if other is not column)
    varied = others[len(others) // 2] / len(kinds)
    return varied >= 2 if counting or titled else (varied >= 5 and len(kinds) == 2)


def _labels(columns: Sequence[Column]) -> str:
    return listed([column.label for column in columns])


def _flag(columns: Sequence[Column]) -> str:
    """The flag that chooses these columns, by their positions."""
    places = sorted(column.position + 1 for column in columns)
    if len(places) > 1 and places[-1] - places[0] == len(places) - 1:
        return f"--columns {places[0]}-{places[-1]}"
    return f"--columns {','.join(map(str, places))}"
