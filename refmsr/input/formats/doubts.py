"""What speaks against the columns that were taken as coordinates when no flag chose them.

Each rule is a row of the table of doubts about columns in docs/input.md. It returns a warning, or
raises a refusal: if the likeliest coordinates would be left out, no warning is enough.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from statistics import median

from refmsr.input.construct.columns import (
    CLASS,
    DATE,
    Column,
    axis_of,
    degree_titles,
    latitude_first,
)
from refmsr.input.construct.selection import Selection, columns_flag, is_identifier
from refmsr.input.table.notation import is_number
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import listed

_DIGITS = r"[+\-(]?[0-9](?:[0-9.,'’\s]{0,40}[0-9])?"
_MONEY = r"[A-Z]{0,2}[$€£¥\u20a0-\u20bf]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|euros?|dollars?"
_WITH_UNIT = re.compile(
    rf"-?(?:{_MONEY}|[<>~≈'])\s?{_DIGITS}"
    rf"|{_DIGITS}(?:\s?(?:{_MONEY}|[%°)]) ?[NSEWC]?|\s[^\W\d]{{1,3}}|[kcm]?m|k?g)"
    rf"|-?[0-9.,]+(?:\s+-?[0-9.,]+)+"
)
_PLACE = re.compile(  # 48°51'N, 48.85N, shapes, WKB, structs, bracketed decimals but no interval
    r"(?is)-?\d+ ?°.*|\d+\.\d+ ?[nsew]|[nsew] ?\d+[.°]\d.*"
    r"|(srid=\d+;)?(multi)?(point|linestring|polygon) ?[zm]* ?\(.*"
    r"|010[1-6]0000[0-9a-f]{34,}|\{.x.: .*"
    r"|(?![(\[]\S+, ?\S+[)\]]$)[^(\[{]*[(\[{].*\d\.\d+[^\d.]{1,12}\d+\.\d.*"
)
_REGION = re.compile(r"south|west")  # beside which east and north are no axes
_TIME = re.compile(r"t|time|year|quarter|month|week|day|hour|period|age")
_LIKE_CLASS = re.compile(
    rf"(.* )?({CLASS.pattern}|type|kind|variety|segment|outcome|diagnosis)( .*)?"
)
_LIKE_ID = re.compile(
    r"(?!.*(ac|\b[ab]|[kow]|pa|[ql]u|\b(sol|lip|cov|gr|val))id$).+id|id(no|nr|num)"
)
"""Titles that end in id, but not words such as acid, paid or liquid."""
_LIKE_NUMBER = re.compile(r".{3,}(no|nr|num|number)|.+code")
_DAY = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d")
_NUMBERING = re.compile(r"(v|x|col|column|var|att|attr|attribute|field|f|feature)? ?\d+")

_RECURRING = 3
"""A class has at least so many rows on average."""
_VARIED = 3
"""A measurement has at least so many times as many values as the class beside it."""
_COMPARED = 20
"""A class is compared with so many columns."""


def doubts_about(selection: Selection, sphere: bool | None) -> list[str]:
    used = selection.used
    if selection.geographic:
        return []
    left_out = [c for c in [*selection.ignored, selection.names] if c and c.declared is not False]
    _only_an_id(used, selection)
    found = [_left_out(column, used) for column in left_out]
    if len(used) > 1:
        found.append(_index(used) or _code(used))
        found.append(_degrees(used, sphere) or _beside_axes(used) or _class(used))
    return list(filter(None, found))


def could_be_radians(metric: Metric) -> bool:
    """Whether precise places would all lie in the sea off Africa, within π/2 and π of 0."""
    places = metric.coordinates
    if not metric.geographic or places is None:
        return False
    return bool((abs(places) <= (math.pi / 2, math.pi)).all() and (places.round(2) != places).any())


def _only_an_id(used: Sequence[Column], selection: Selection) -> None:
    if is_identifier(used[-1]) and (selection.names or selection.ignored):
        raise InputError(
            f"the only numbers are in column {used[-1].label}, an id or a class; "
            f"if they are the coordinates, pass {columns_flag(used)}"
        )


def _left_out(column: Column, used: Sequence[Column]) -> str | None:
    """Numbers with units, places in a notation that we do not read, or a varied "target"."""
    cells, others = column.first(), f"pass {columns_flag(used)} to use the other columns"
    if column.is_numeric:
        varied = len(set(column.sample)) > max(len(column.sample) / 2, 5)
        if varied and column.is_titled(CLASS) and not column.is_count():
            return (
                f"column {column.label} was left out, but looks like a coordinate; "
                f"{columns_flag([*used, column])} takes it in"
            )
        return None
    if column.holds(_WITH_UNIT) and not column.holds(DATE) and not _are_ranges(column):
        at = next(at for at, cell in enumerate(cells) if _WITH_UNIT.fullmatch(str(cell)[:200]))
        raise InputError(
            f"{column.place(at)}: {str(cells[at])[:40]!r} is not a plain number; "
            f"remove the units, or {others}"
        )
    spelled = axis_of(column.title) and any(axis_of(c.title) for c in used)
    if column.holds(_PLACE) or (spelled and column.holds(re.compile(r".*\d.*"))):
        raise InputError(
            f"column {column.label} holds positions in a form that refmsr does not read "
            f"({str(cells[0])[:30]!r}); write them as plain numbers, or {others}"
        )
    if 6 * sum(is_number(cell) and "." in cell for cell in column.sample) > len(column.sample):
        return f"column {column.label} was left out, but holds many decimals (see --columns)"
    return None


def _are_ranges(column: Column) -> bool:
    """Classes such as <40 and >60."""
    few = len(set(column.sample)) <= len(column.sample) / _RECURRING
    return few and column.holds(re.compile("[<>].*"))


def _read_anyway(column: Column, doubt: str, used: Sequence[Column]) -> str:
    flag = columns_flag([other for other in used if other is not column])
    return f"column {column.label} {doubt}, but was read as a coordinate; {flag} leaves it out"


def _index(used: Sequence[Column]) -> str | None:
    """A first column that counts the rows, and is no time, axis or side of a frequency table."""
    first, *rest = used
    if first.position or len(first.sample) < 3 or not first.is_count():
        return None
    frequencies = first.title and first.sample[0] == "0" and len(rest) == 1
    if first.is_titled(_TIME) or axis_of(first.title) or frequencies:
        return None
    doubt = f"counts {', '.join(first.sample[:2])}, ... like an index"
    if len(rest) > 1 and len(first.sample) > 3 and first.title is None:
        raise InputError(
            f"column 1 {doubt}: pass {columns_flag(rest)} to leave it out, or {columns_flag(used)}"
        )
    return _read_anyway(first, doubt, used)


def _code(used: Sequence[Column]) -> str | None:
    """Whole numbers under a title such as "townid" or "plantno", or days written as 20240131."""
    for column in used[:_COMPARED]:
        numbered = column.is_titled(_LIKE_NUMBER) and _is_in_blocks(column)
        if (numbered or column.is_titled(_LIKE_ID)) and column.has_no_fractions():
            return _read_anyway(column, "looks like an id", used)
        if all(map(_DAY.fullmatch, column.sample)):
            return _read_anyway(column, "looks like dates", used)
    return None


def _degrees(used: Sequence[Column], sphere: bool | None) -> str | None:
    """Several latitudes or longitudes, of which none stands out."""
    north, east = degree_titles([column.title or "" for column in used])
    if not north or not east or sphere is not None:
        return None
    return (
        f"the latitudes and longitudes in {listed([used[at].label for at in north + east])} were "
        "read as plain numbers; choose one of each with --columns"
    )


def _beside_axes(used: Sequence[Column]) -> str | None:
    """Further numbers beside x and y, or beside a latitude and a longitude in the plane."""
    axes = [column for column in used if axis_of(column.title)]
    if not {"x", "y"} <= {axis_of(column.title) for column in axes}:
        axes = [used[at] for at in latitude_first([c.title or "" for c in used]) or ()]
    others = [c.label for c in used if c not in axes and c.title != "t"]
    if not axes or not others or any(c.is_titled(_REGION) for c in used):
        return None
    return f"the coordinates include {listed(others)}; {columns_flag(axes)} leaves that out"


def _class(used: Sequence[Column]) -> str | None:
    """A few small whole numbers under a title such as "type", or at one end of the table."""
    found = [column for column in used if column.is_titled(_LIKE_CLASS) and _kinds(column)]
    if len(axes := [column for column in used if axis_of(column.title)]) == 1:
        found += [y for y in axes if axis_of(y.title) == "y" and len(_kinds(y)) == 2]
    untitled = all(column.title is None or column.is_titled(_NUMBERING) for column in used[:-1])
    ends = [used[-1]] + [used[0]] * (used[0].position == 0)
    found += [c for c in ends if (untitled or _is_in_blocks(c)) and _stands_out(c, used)]
    return _read_anyway(found[0], "looks like a class", used) if found else None


def _kinds(column: Column) -> list[float]:
    """Its values in order, if they are whole, below 100, and recur."""
    kinds = set(column.sample)
    small = all(re.fullmatch(r"-?\d{1,2}(\.0*)?", kind) for kind in kinds)
    few = 2 <= len(kinds) <= len(column.sample) / _RECURRING
    return sorted(map(float, kinds)) if small and few else []


def _is_in_blocks(column: Column) -> bool:
    """Whether the rows are grouped by it, and it is no time."""
    grouped = sum(1 for _ in groupby(column.sample)) == len(set(column.sample))
    return grouped and not column.is_titled(_TIME)


def _stands_out(column: Column, used: Sequence[Column]) -> bool:
    """Whether it counts from about 0 or has two digits, and most others vary far more."""
    if not (kinds := _kinds(column)):
        return False
    counting = kinds[0] in (-1, 0, 1) and kinds[-1] - kinds[0] <= len(kinds)
    two_digits = len(kinds) == 2 and kinds[1] < 10
    others = [len(set(other.sample)) for other in used[:_COMPARED] if other is not column]
    tally = Counter(column.sample).values()  # a count of events has a thin tail
    even = min(tally) >= _RECURRING or len(kinds) < 4
    return (counting or two_digits) and even and median(others) >= _VARIED * len(kinds)
