"""A column with a whole position in each cell: POINT (10.7 59.9), [1.5, 2.1], or an array."""

import re
from collections.abc import Collection, Sequence
from itertools import chain, starmap
from numbers import Number

import numpy as np
from numpy.typing import NDArray

from refmsr.input.construct.columns import Column, plain_title
from refmsr.input.construct.values import (
    NUMBER,
    Texts,
    Values,
    batches,
    require_few_cells,
    values_of,
)
from refmsr.model.errors import InputError
from refmsr.model.wording import warn

_POINT = re.compile(r"(?i)(?:srid=(\d+);)?point ?(zm|z|m)? ?\(([^()]*)\)")
_LIST = re.compile(
    r"\[([^\[\]]*)\]|c?\(([^()]*)\)|\{([^{}]*)\}"
    r"|(?=[-+.\deE,;| ]+$)(-?\d+\.[^,;|]+[,;|][^.]*\..*)"  # with no brackets, only decimals
)
_WRAPPED = re.compile(r"np\.\w+\(([^()]*)\)")  # as numpy 2 prints a number in a list
_OF_DEGREES = re.compile(r"4(1[2-9]|[23]\d|6\d|7[0-6])\d|4490|4979|6318|6668|7844")
"""EPSG's codes for a longitude and a latitude, on one datum or another."""
_OF_METRES = re.compile(r"3857|\d{5}")
_VECTOR = re.compile(r"(.* )?(emb|vec|feat|umap|tsne|pca).*|.*(embedding|vector).*|x ?y ?z?")
_PLACE = re.compile(r"(.* )?(loc|coord|pos|point|geo|gps|cent[er]|lat|lon).*")


def is_packed(column: Column) -> bool:
    """Whether most of its first cells hold several numbers, and not lists of ids of any length."""
    if column.is_numeric:
        return False
    cells = [cell for cell in column.first() if not isinstance(cell, str) or cell]
    sizes = [len(_parts(cell)) for cell in cells if is_position(cell)]
    return 2 * len(sizes) > len(cells) and (len(set(sizes)) == 1 or has_fractions(column))


def has_fractions(column: Column) -> bool:
    return any("." in str(part) for cell in column.first() for part in _parts(cell)[:2])


def says_position(column: Column) -> bool:
    """Whether its title or its form leaves no doubt that the numbers are coordinates."""
    return is_wkt(column) or column.is_titled(_VECTOR) or column.is_titled(_PLACE)


def is_position(cell: object) -> bool:
    if len(parts := _parts(cell)) < 2:
        return False
    first = parts[0]
    return bool(NUMBER.fullmatch(first)) if isinstance(first, str) else isinstance(first, Number)


def is_wkt(column: Column) -> bool:
    return bool(_POINT.fullmatch(str(column.first()[0])))


def unpacked(column: Column, sphere: bool | None) -> tuple[list[Column], bool]:
    """A column for each coordinate, and whether they are a latitude and a longitude.

    ``sphere`` says whether the distance is great-circle; None leaves that to the cells.
    """
    values, label = _values(column), column.label
    order = _latitude_first(column, values, sphere)
    if order:
        titles = {order[0]: f"{label} latitude", order[1]: f"{label} longitude"}
    else:
        titles = {at: f"{label} {at + 1}" for at in range(values.shape[1])}
    parts = [Column(column.position, t, values[:, at], column.place) for at, t in titles.items()]
    return parts, bool(order)


def _latitude_first(column: Column, values: Values, sphere: bool | None) -> list[int] | None:
    """WKT has the longitude first. Of a plain pair, only the title or the user can tell."""
    if sphere is False:
        return None
    if is_wkt(column):
        return [1, 0] if sphere or _are_degrees(column, values[:, :2]) else None
    sizes = np.abs(values[:, :2].T).max(axis=1)
    title = plain_title(column.title or "")
    if values.shape[1] == 2 and (found := re.search(r"(lat).*(lon|lng)|(lon|lng).*lat", title)):
        return [0, 1] if found[1] else [1, 0]
    could_be = values.shape[1] == 2 and sizes.max() <= 180 and sizes.min() <= 90
    if could_be and sphere is None and not _VECTOR.fullmatch(title):
        raise InputError(
            f"column {column.label} could hold latitudes and longitudes: pass --distance "
            "great-circle if so (latitude first), or else --distance euclidean"
        )
    return [0, 1] if sphere and values.shape[1] == 2 else None


def _are_degrees(column: Column, places: Values) -> bool:
    """By the reference system of WKT points, or else by their range. Metres pass 360."""
    srid, *others = {point[1] for cell in column.sample if (point := _POINT.fullmatch(cell))}
    if others:
        raise InputError(f"the points in column {column.label} have different SRIDs")
    if srid and _OF_DEGREES.fullmatch(srid):
        return bool((np.abs(places) <= 360).all(axis=1).mean() > 0.5)
    if (np.abs(places) > (180, 90)).any() or _OF_METRES.fullmatch(srid or ""):
        return False
    if srid or not (places % 1).any():
        taken = "a plane's coordinates" if srid else "longitudes and latitudes"
        warn(f"column {column.label} was read as {taken}; see --distance")
    return not srid


def _values(column: Column) -> Values:
    """A row for each cell."""
    size = max(len(_parts(cell)) for cell in column.first())
    require_few_cells(len(column.cells), size)

    def row(at: int, cell: object) -> Collection[object]:
        if len(parts := _parts(cell)) != size:
            raise InputError(f"{column.place(at)}: expected {size} coordinates, as in other rows")
        return parts

    rows = starmap(row, enumerate(column.cells))
    cells: Collection[object]
    types = {getattr(cell, "dtype", type(cell)) for cell in column.cells}
    if types == {str}:
        lines = ["\0".join(map(str, parts)) for parts in rows]
        cells = Texts(["\0".join(batch) for batch in batches(lines, size)])
    elif len(types) == 1 and isinstance(column.first()[0], np.ndarray):
        cells = np.concatenate([np.asarray(parts) for parts in rows])
    else:
        cells = list(chain.from_iterable(rows))
    return values_of(cells, lambda at: column.place(at // size)).reshape(-1, size)


def _parts(cell: object) -> "Sequence[object] | NDArray[np.generic]":
    """The coordinates in a cell, if it has the form of a position."""
    if isinstance(cell, list | tuple | np.ndarray):
        return cell.ravel() if isinstance(cell, np.ndarray) else cell
    text = str(cell)  # shapely's points print as WKT
    if point := _POINT.fullmatch(text):
        return point[3].split()[: 2 if (point[2] or "").lower() == "m" else 3]
    found = _LIST.fullmatch(_WRAPPED.sub(r"\1", text))
    return re.sub("[,;|]", " ", "".join(found.groups(""))).split() if found else []
