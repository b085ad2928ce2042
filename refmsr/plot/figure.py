"""The figure: the clusters, and on request the bipoint and the groups that led to them."""

import io
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import matplotlib
import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from sympy import Rational

from refmsr.model.errors import InputWarning
from refmsr.model.free_ball import space_of
from refmsr.model.json_value import Json
from refmsr.model.metric import Metric
from refmsr.model.numbers import exact_text, parse_exact
from refmsr.model.result import Result
from refmsr.model.tariff_keywords import tariff_words
from refmsr.model.wording import counted
from refmsr.plot.panel import Panel
from refmsr.plot.view import View, view_of

_COLORS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"),
    *("#6a3d9a", "#8c564b", "#999900", "#e31a1c", "#17becf", "#333333"),
)
_GREY = "#b0b0b0"
_NAMED_POINTS = 40
_TITLE = 90
"""The most letters in a line of the title."""


class _Ball(NamedTuple):
    center: int
    radius: Rational


def picture(metric: Metric, result: Result, kind: str, explain: bool) -> bytes:
    """The bytes of a PNG or an SVG. Names are never read as TeX, and stay text in an SVG."""
    settings = {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "refmsr"}
    file = io.BytesIO()
    if (step := result.rounding) is not None:  # free centres know nothing of TSPLIB's rounding
        space = space_of(metric)
        metric = replace(metric, rows=space.rows(step).lying_in(space), unit=step)
    with (
        matplotlib.style.context(["default", settings]),
        warnings.catch_warnings(record=True, action="always") as caught,
    ):
        figure = _figure(view_of(metric), result, explain)
        metadata = {"Date": None} if kind == "svg" else {}
        figure.savefig(file, format=kind, dpi=130, bbox_inches="tight", metadata=metadata)
    if kind == "png" and any("Glyph" in str(warning.message) for warning in caught):
        notice = "the font lacks some letters of the names; an .svg picture keeps them"
        warnings.warn(InputWarning(notice), stacklevel=3)
    return file.getvalue()


def _figure(view: View, result: Result, explain: bool) -> Figure:
    trace = (result.trace or {}) if explain else {}
    count = 3 if "groups" in trace else 1 + explain * bool(trace)
    wide = view.geometry == "sphere" and bool(view.positions[:, 0].std() > 40)
    figure = Figure(figsize=(9, (4.4 if wide else 6.5) * count))
    figure.subplots_adjust(hspace=0.3)
    axes = [figure.add_subplot(count, 1, at + 1) for at in range(count)]
    notes = [_distortion(view), "there is no trace to explain" * (explain and not trace)]
    title = "\n".join(filter(None, [_title(result), *notes]))
    _draw_clusters(Panel(axes[0], view, title), result, len(view.positions))
    if count > 1:
        title = f"The winning guess leaves {counted(len(_points(trace)), 'point')} for k′ = "
        title += str(trace["budget"])
        found = "the bipoint" if "b1" in trace else "the balls" if "support" in trace else None
        title += f"; {found} at λ = {_shown(trace['lambda'])}" if found else ": no LP"
        title = title.replace("= ≈", "≈")
        _draw_bipoint(Panel(axes[1], view, title), trace, len(view.positions))
    if count > 2:
        taken = "LP-Choose" if trace["choice"] == "merged" else "B₂ tripled"
        title = f"The groups: a ball of B₂ (dashed) with its balls of B₁; taken: {taken}"
        _draw_groups(Panel(axes[2], view, title), trace, len(view.positions))
    return figure


def _title(result: Result) -> str:
    title = f"k = {result.k}: sum of {result.objective} {_shown(result.cost)}"
    if words := tariff_words(result.tariff, result.objective):
        terms = textwrap.fill(", ".join([f"k = {result.k}", result.objective, *words]), _TITLE)
        title = f"{terms}\ncost {_shown(result.cost)}"
    title += ", free centres" * (result.centers == "free")
    if result.optimal:
        return f"{title}, optimal"
    bound = result.lower_bound
    return title if bound is None else f"{title}, lower bound {_shown(bound)}"


def _distortion(view: View) -> str:
    if view.geometry is not None:
        return "points placed by their distances" * view.projected
    source = "a projection" if view.projected else "the file's coordinates"
    return f"{source}, not to scale: an outline surrounds its own points, and maybe others"


def _shown(value: "Rational | Json") -> str:
    """Exactly if that is short; otherwise to six digits, marked as rounded."""
    number = value if isinstance(value, Rational) else parse_exact(str(value), "the trace")
    text = exact_text(number)
    return text if len(text) <= 14 else f"≈ {Decimal(number.p) / Decimal(number.q):.6g}"


def _draw_clusters(panel: Panel, result: Result, n: int) -> None:
    if result.outliers:
        panel.outliers(result.outliers, counted(len(result.outliers), "outlier"))
    for at, cluster in enumerate(result.clusters):
        color, size = _COLORS[at % len(_COLORS)], counted(len(cluster.points), "point")
        points = np.array(cluster.points, dtype=np.intp)
        panel.points(points, color)
        if cluster.center is None:
            panel.hull(points, color)
            if cluster.cost == 0:
                panel.ball(cluster.points[0], cluster.cost, color)
            panel.key(f"{at}: diameter {_shown(cluster.cost)}, {size}", color)
        else:
            panel.ball(cluster.center, cluster.cost, color, holds=points)
            panel.center(cluster.center, color)
            point = cluster.center_point
            around = "" if point is None else f" around {panel.name(point)}"
            panel.key(f"{at}: radius {_shown(cluster.cost)}{around}, {size}", color)
    centers = [c.center_point for c in result.clusters if c.center_point is not None]
    centers += [cluster.points[0] for cluster in result.clusters if len(cluster.points) == 1]
    centers += result.outliers
    panel.finish(centers[:_NAMED_POINTS] + (list(range(n)) if n <= _NAMED_POINTS else []))


def _draw_bipoint(panel: Panel, trace: Mapping[str, Json], n: int) -> None:
    _draw_residual(panel, trace, n)
    centers: list[int] = []
    for key, title, color, style in (
        ("guess", "guessed", _GREY, "-"),
        ("b1", "B₁", _COLORS[0], "-"),
        ("b2", "B₂", _COLORS[1], "--"),
        ("support", "the support", _COLORS[0], "-"),
        ("bridge", "b*", _COLORS[1], "--"),
    ):
        if balls := _balls(trace.get(key)):
            centers += [ball.center for ball in balls]
            for ball in balls:
                panel.ball(*ball, color, style)
            cost = _shown(sum((ball.radius for ball in balls), Rational(0)))
            panel.key(f"{title}: {counted(len(balls), 'ball')}, cost {cost}", color, style)
    panel.finish(centers[:_NAMED_POINTS])


def _draw_groups(panel: Panel, trace: Mapping[str, Json], n: int) -> None:
    _draw_residual(panel, trace, n)
    panel.key("the merged group, where z > 0", "black", ":")
    centers = []
    for at, group in enumerate(_objects(trace["groups"])):
        color, members = _COLORS[at % len(_COLORS)], _balls(group["members"])
        (ball,), (merged,) = _balls([group["ball"]]), _objects([group["merged"]])
        for member in members:
            panel.ball(*member, color)
        panel.ball(*ball, color, "--")
        if group["z"] != "0":
            if "center" in merged:
                panel.ball(*_balls([merged])[0], color, ":")
            else:
                panel.hull(_points(merged), color, ":")
        case = f", case {group['case']}" if group.get("case") else ""
        size = counted(len(members), "ball")
        panel.key(f"{panel.name(ball.center)}: {size}{case}, z = {group['z']}", color)
        centers.append(ball.center)
    panel.finish(centers[:_NAMED_POINTS])


def _draw_residual(panel: Panel, trace: Mapping[str, Json], n: int) -> None:
    """X′ in black, over the points that the guess covers."""
    panel.points(np.arange(n), _GREY)
    panel.points(_points(trace), "black")


def _objects(value: Json) -> list[Mapping[str, Json]]:
    items = value if isinstance(value, Sequence) else [value]
    return [item for item in items if isinstance(item, Mapping)]


def _balls(value: Json) -> list[_Ball]:
    return [
        _Ball(int(str(ball["center"])), parse_exact(str(ball["radius"]), "the trace"))
        for ball in _objects(value)
    ]


def _points(owner: Mapping[str, Json]) -> list[int]:
    points = owner["points"]
    return [int(str(point)) for point in points] if isinstance(points, Sequence) else []
