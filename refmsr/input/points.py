"""A table of points."""

import re
import warnings
from dataclasses import replace

from refmsr.input.construct.columns import AXES, Selection, plain_title, select
from refmsr.input.construct.points import from_selection
from refmsr.input.construct.values import require_few_enough
from refmsr.input.reading import Reading
from refmsr.input.records import columns_of, counts_up, has_header
from refmsr.input.table import Table
from refmsr.model.errors import InputError, InputWarning
from refmsr.model.metric import MAX_POINTS, Metric

_DIGITS = r"[+\-(]?[0-9][0-9.,'’\s]{0,40}"
_DRESSED_NUMBER = re.compile(
    rf"-?[$€£¥<>~≈']\s?{_DIGITS}|{_DIGITS}(?:[%°$€£¥)]\s?[NSEWC]?|\s[^\W\d]{{1,3}}|[kcm]?m|k?g)"
    rf"|-?[0-9.,]+(?:\s+-?[0-9.,]+)+"
)


def read_points(table: Table, reading: Reading) -> Metric:
    if table.is_long:
        raise InputError(f"more than {MAX_POINTS} points, which is the limit")
    header = has_header(table)
    require_few_enough(len(table.rows) - header)
    sphere = reading.distance == "great-circle" if reading.distance else None
    selection = select(columns_of(table, header), reading.columns, sphere)
    if reading.columns is None:
        _question_index(selection)
        _question_ignored(selection)
    if table.names is not None:
        selection = selection.without_names()
    metric = from_selection(selection, reading.distance, reading.decimals, table.names)
    return replace(metric, reading={**metric.reading, "header": header})


def _question_index(selection: Selection) -> None:
    """A first column that counts 1, 2, 3, ... under no telling title may be no coordinate."""
    first, count = selection.used[0], len(selection.used)
    cells = first.texts()
    if count < 2 or first.position or len(cells) < 3 or plain_title(first.title or "") in AXES:
        return
    if counts_up(cells):
        doubt = f"column {first.label} counts {cells[0]}, {cells[1]}, ... like an index"
        last = selection.used[-1].position + 1
        others = f"--columns 2-{last}" if last > 2 else "--columns 2"
        if count > 2 and len(cells) > 3 and first.title is None:
            raise InputError(f"{doubt}: pass {others} to leave it out, or --columns 1-{last}")
        notice = f"{doubt}, but was read as a coordinate; {others} leaves it out"
        warnings.warn(InputWarning(notice), stacklevel=2)


def _question_ignored(selection: Selection) -> None:
    """$5, 12% and 3 km are not text to ignore, and not numbers that we can read."""
    if selection.geographic:
        return
    for column in [*selection.ignored, *filter(None, [selection.names])]:
        cells = column.texts()
        if column.position and all(cell.startswith("=") for cell in cells):
            raise InputError(
                f"{column.place(0)}: a formula without its value; save the file from a "
                "spreadsheet program, or leave the column out with --columns"
            )
        dressed = [at for at, cell in enumerate(cells) if _DRESSED_NUMBER.fullmatch(cell[:60])]
        if 2 * len(dressed) > len(cells) and not column.is_numeric:
            raise InputError(
                f"{column.place(dressed[0])}: {cells[dressed[0]][:40]!r} is not a plain number; "
                "remove the units, or leave the column out with --columns"
            )
