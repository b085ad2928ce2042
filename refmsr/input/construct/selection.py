"""Which columns of a table are coordinates, which holds the names, and which are left out."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from refmsr.input.construct.columns import (
    CLASS,
    NAME,
    Column,
    Selector,
    axis_of,
    chosen,
    latitude_first,
    names_rows,
)
from refmsr.input.construct.packed import has_fractions, is_packed, is_wkt, says_position, unpacked
from refmsr.input.edition import since
from refmsr.model.errors import InputError
from refmsr.model.wording import listed, warn

_CODE = re.compile(
    r"subj(ect)?|patient|participant|individual|identifier|o?[fg]id|objectid|unnamed \d+( \d+)?"
    r"|(.* )?(code|zip|zipcode|postcode)|.*fips?(no)?|(obs|case|serial) ?(no|nr|number)?"
)


@dataclass(frozen=True)
class Selection:
    used: Sequence[Column]
    names: Column | None
    ignored: Sequence[Column]
    geographic: bool
    """``used`` is a latitude and a longitude."""
    selector: Sequence[str | int]
    """Selects ``used`` again."""

    def without_names(self) -> "Selection":
        """For points that are named by other means."""
        ignored = sorted(filter(None, [self.names, *self.ignored]), key=lambda c: c.position)
        return replace(self, names=None, ignored=ignored)


def select(table: Sequence[Column], wanted: Selector | None, sphere: bool | None) -> Selection:
    """The columns in ``wanted``, or else those that are likeliest to hold the coordinates.

    ``sphere`` says whether the distance is great-circle; None leaves that to the table.
    """
    picked = _likeliest(table, sphere) if wanted is None else chosen(table, wanted)
    order = None if sphere is False else latitude_first([c.title or "" for c in picked])
    geographic = order is not None and len(picked) == 2
    if geographic and order == [1, 0] and (sphere is None or since(2)):
        picked.reverse()
    used: list[Column] = []
    for column in picked:
        parts, degrees = unpacked(column, sphere) if is_packed(column) else ([column], False)
        used += parts
        geographic |= degrees and len(picked) == 1
    taken = set(picked)
    rest = [c for c in table if c not in taken and (c.title or any(map(str, c.cells)))]
    names = _names(rest)
    titles = Counter(column.title for column in table)
    named = all(column.title and titles[column.title] == 1 for column in picked)
    selector = [c.title if named and c.title else c.position + 1 for c in picked]
    return Selection(used, names, [c for c in rest if c is not names], geographic, selector)


def _likeliest(table: Sequence[Column], sphere: bool | None) -> list[Column]:
    """A latitude and a longitude; else a column of positions; else all the measurements."""
    numbers = [c for c in table if c.is_numeric and not is_identifier(c)]
    if sphere is not False and (order := latitude_first([c.title or "" for c in numbers])):
        return [numbers[at] for at in order]
    xs, ys = ([c for c in numbers if axis_of(c.title) == axis] for axis in "xy")
    if sphere and len(xs) == len(ys) == 1:
        return _on_the_map(xs[0], ys[0])
    if packed := _packed(table, numbers, bool(xs and ys)):
        return packed
    if len(flags := [c for c in table if c.is_boolean]) > 1 and numbers:
        warn(
            f"the columns {listed([c.label for c in flags])} were left out; to count True and "
            f"False as 1 and 0, pass {columns_flag(numbers + flags)}"
        )
    if not (used := numbers or flags or [c for c in table if c.is_numeric][-1:]):
        raise InputError("no column holds numbers")
    return used


def _packed(table: Sequence[Column], numbers: Sequence[Column], has_axes: bool) -> list[Column]:
    """The column of positions, if there is one. Beside other numbers it must say that it is."""
    packed = [column for column in table if is_packed(column)]
    found = [c for c in packed if is_wkt(c)] or [c for c in packed if says_position(c)]
    if has_axes and not any(map(is_wkt, found)):
        return []
    unclear = [] if found else [c for c in packed if has_fractions(c) or not numbers]
    if len(found + unclear) > 1 or (unclear and numbers):
        labels = listed([column.label for column in [*found, *unclear, *numbers]])
        raise InputError(f"which of the columns {labels} hold the coordinates? Pass --columns")
    return found + unclear


def _on_the_map(x: Column, y: Column) -> list[Column]:
    """The latitude and the longitude. Maps have x as the longitude, unless y is no latitude."""
    x_fits, y_fits = (not (np.abs(column.values()) > 90).any() for column in (x, y))
    if x_fits and y_fits:
        warn(
            f"column {y.label} was read as the latitude; if {x.label} is, pass "
            f"--columns {x.position + 1},{y.position + 1}"
        )
    return [x, y] if x_fits and not y_fits else [y, x]


def columns_flag(columns: Sequence[Column]) -> str:
    """The flag that chooses these columns, by their positions."""
    places = enumerate(sorted(column.position + 1 for column in columns))
    runs = [[place for _, place in run] for _, run in groupby(places, lambda p: p[1] - p[0])]
    spans = (f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"--columns {','.join(spans)}"


def is_identifier(column: Column) -> bool:
    """Numbers that name a row or its class: an index, an id, a cluster's label."""
    if column.title is None or (not column.title and column.position > 0):
        return False
    if not column.title:
        return True
    titled = names_rows(column.title) or column.is_titled(CLASS) or column.is_titled(_CODE)
    return titled and column.has_no_fractions()


def _names(columns: Sequence[Column]) -> Column | None:
    """The best column to name the points by: a "name", else text without repeats, else an index."""

    def distinct(column: Column) -> bool:
        unique = len(set(column.sample)) == len(column.sample)
        return unique and len(set(column.texts())) == len(column.cells)

    columns = [column for column in columns if not is_packed(column) and any(column.sample)]
    ranked = (
        [c for c in columns if c.is_titled(NAME) and (c is columns[0] or distinct(c))]
        or [c for c in columns if not c.is_numeric and distinct(c)]
        or [c for c in columns if c.title is not None and names_rows(c.title)]
        or [c for c in columns if c.position == 0 and c.title is None and distinct(c)]
    )
    return ranked[0] if ranked else None
