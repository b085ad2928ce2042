"""A metric from points with coordinates."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.geometry.computed import Measured, finished
from refmsr.geometry.norms import Cloud
from refmsr.geometry.scale import Decimals, nearest_floats, ratio_of, step
from refmsr.geometry.sphere import EARTH_RADIUS_KM, arc_rows
from refmsr.input.construct.columns import Column, Selector, plain_title
from refmsr.input.construct.frames import as_frame, frame_columns, index_keys, index_names
from refmsr.input.construct.precision import (
    checked_decimals,
    is_computed,
    length_text,
    rounding_note,
)
from refmsr.input.construct.selection import Selection, select
from refmsr.input.construct.values import (
    Values,
    is_scalar,
    items_of,
    names_of,
    one_of,
    require_few_enough,
    require_finite,
)
from refmsr.input.edition import mends
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import counted, listed

Distance: TypeAlias = Literal["euclidean", "manhattan", "chebyshev", "great-circle"]

GREAT_CIRCLE_DECIMALS = 6
"""Millimetres."""

_OTHER_NAMES = {
    "l2": "euclidean",
    "l1": "manhattan",
    "cityblock": "manhattan",
    "linf": "chebyshev",
    "greatcircle": "great-circle",
}


def checked_distance(name: object) -> Distance | None:
    if name is None:
        return None
    word = str(name).strip().lower().replace("_", "-")
    return one_of(get_args(Distance), _OTHER_NAMES.get(word, word), "distance")


def from_points(
    data: object,
    distance: object,
    names: Iterable[object] | None,
    columns: Selector | None,
    decimals: object,
) -> Metric:
    kind = checked_distance(distance)
    if (frame := as_frame(data)) is not None:
        require_few_enough(len(frame.index))
        table = frame_columns(frame)
        if isinstance(columns, list | tuple):  # a frame's integer titles come before positions
            columns = [str(key) if key in list(frame.columns) else key for key in columns]
    else:
        table = _columns_of(data)
        columns = range(1, len(table) + 1) if columns is None else columns
    if not table or not len(table[0].cells):
        raise InputError("there are no points, or they have no coordinates")
    selection = select(table, columns, kind == "great-circle" if kind else None)
    if names is None and frame is not None:
        index = index_names(frame)
        numbered = index is None or all(name.isdigit() for name in index)
        names = None if numbered and selection.names else index
    if names is not None:
        selection = selection.without_names()
    metric = from_selection(selection, kind, checked_decimals(decimals), names)
    if frame is None:  # an array's positions say nothing about a file that it is saved to
        return replace(metric, reading={k: v for k, v in metric.reading.items() if k != "columns"})
    return replace(metric, keys=index_keys(frame) + metric.keys)


def _columns_of(data: object) -> list[Column]:
    rows = items_of(data, "the points")
    require_few_enough(len(rows))
    cells: Iterable[Sequence[object] | NDArray[np.generic]]
    if len(rows) and is_scalar(rows[0]):
        cells = [rows]
    elif isinstance(rows, np.ndarray) and rows.ndim == 2:
        cells = rows.T
    else:
        points = [items_of(row, f"point {i}") for i, row in enumerate(rows)]
        for i, point in enumerate(points):
            if len(point) != len(points[0]):
                size = counted(len(point), "coordinate")
                raise InputError(f"point {i} has {size}, but point 0 has {len(points[0])}")
        cells = zip(*points, strict=True)
    return [Column(at, None, c, f"row {{}}, column {at}".format) for at, c in enumerate(cells)]


def from_selection(
    selection: Selection,
    distance: Distance | None,
    decimals: Decimals | None,
    names: Iterable[object] | None = None,
) -> Metric:
    """The metric on the chosen columns."""
    used = selection.used
    values = np.column_stack([column.values() for column in used])
    require_finite(values, lambda row, at: used[at].place(row), "coordinate")
    n = len(values)
    distance = distance or ("great-circle" if selection.geographic else "euclidean")
    if distance == "great-circle":
        coordinates = nearest_floats(values)
        (rows, unit, rounding), decimals = _on_sphere(values, used, decimals)
    else:
        cloud = Cloud(values, distance)
        coordinates = cloud.coordinates
        (rows, unit, rounding), decimals = _in_space(cloud, decimals, is_computed(values))
    titles = [column.title for column in used if column.title]
    what = counted(len(used), "column") + (f" ({listed(titles)})" if titles else "")
    how = "great-circle kilometres" if distance == "great-circle" else distance.title()
    parts = [f"{counted(n, 'point')}, {what}, {how}{rounding_note(rounding, decimals)}"]
    if selection.names is not None:
        names = selection.names.texts()
        role = "names from" if names_of(names, n) else "an index in"
        parts.append(f"{role} column {selection.names.label}")
    if ignored := [column.label for column in selection.ignored]:
        parts.append(f"ignored column{'s' * (len(ignored) > 1)} {listed(ignored)}")
    return Metric(
        rows=rows,
        unit=unit,
        names=names_of(names, n),
        coordinates=coordinates,
        rounding=rounding,
        known_metric=True,
        description="; ".join(parts),
        reading={"distance": distance, "decimals": decimals, "columns": selection.selector},
        geographic=distance == "great-circle",
        keys=tuple((c.title or "", c.cells) for c in [selection.names, *selection.ignored] if c),
    )


def _in_space(cloud: Cloud, decimals: Decimals | None, computed: bool) -> tuple[Measured, Decimals]:
    if decimals is None:
        decimals = "exact" if cloud.rational and not computed else cloud.default_decimals()
    if cloud.rational and (decimals == "exact" or not computed):
        return finished(*cloud.exact_distances(), decimals), decimals
    if decimals == "exact":
        raise InputError("Euclidean distances are irrational: give --decimals a number")
    rows, unit, _ = finished(cloud.rows(step(decimals)), step(decimals))
    return Measured(rows, unit, step(decimals) * int(cloud.is_moved(step(decimals)))), decimals


def _on_sphere(
    degrees: Values, columns: Sequence[Column], decimals: Decimals | None
) -> tuple[Measured, Decimals]:
    if decimals == "exact":
        raise InputError("great-circle distances are irrational: give --decimals a number")
    if len(columns) != 2:
        raise InputError(
            f"great-circle distances need a latitude and a longitude, not "
            f"{counted(len(columns), 'column')}: name them with --columns"
        )
    in_radians = any({"rad", "radians"} & set(plain_title(c.title or "").split()) for c in columns)
    if in_radians and mends("radians are taken for degrees"):
        raise InputError(
            f"the columns {listed([c.label for c in columns])} are in radians, but great-circle "
            "distances need degrees: multiply them by 180/π"
        )
    for row, at in np.argwhere(np.abs(degrees) > (90, 360))[:1].tolist():
        what, most = (("latitude", 90), ("longitude", 360))[at]
        shown = length_text(Rational(*ratio_of(degrees.item(row, at))))
        raise InputError(
            f"{columns[at].place(row)}: the {what} {shown} is beyond ±{most}° "
            "(see --columns and --distance)"
        )
    decimals = GREAT_CIRCLE_DECIMALS if decimals is None else decimals
    rows, unit, _ = finished(arc_rows(degrees, EARTH_RADIUS_KM / step(decimals)), step(decimals))
    return Measured(rows, unit, step(decimals) * int(rows.row(0).any())), decimals
