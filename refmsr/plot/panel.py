"""One set of axes, and the marks that go on it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from scipy.spatial import ConvexHull, QhullError
from sympy import Rational

from refmsr.model.result import Position
from refmsr.model.rows import Points
from refmsr.model.text import printable
from refmsr.plot.names import write_names
from refmsr.plot.view import Floats, View, edge_of

_MOST_KEYS = 12
_DENSE = 10_000
"""Of more points than this, one is drawn for each cell of a grid, and an SVG gets a bitmap."""

_CELLS_ACROSS = 400


class Panel:
    def __init__(self, axes: Axes, view: View, title: str) -> None:
        self._axes, self._view = axes, view
        self._keys: list[Line2D] = []
        self._extent = [view.positions]
        self._size = float(np.clip(3000 / len(view.positions), 2, 24))
        self._dense = len(view.positions) > _DENSE
        self._cell = (float(np.ptp(view.positions, axis=0).max()) or 1.0) / _CELLS_ACROSS
        self._dots: list[Floats] = []
        self._marks: list[Floats] = []
        axes.set_title(title, fontsize=10, loc="left")

    def name(self, point: int) -> str:
        names = self._view.metric.names
        text = str(point) if names is None else printable(names[point])
        if names is not None and text.isdigit():
            text += f" [{point}]"
        return text if len(text) <= 28 else f"{text[:27]}…"

    def points(self, points: Points, color: str) -> None:
        dots = self._view.positions[np.asarray(points, dtype=np.intp)]
        if self._dense and len(dots):
            column, row = ((dots - dots.min(axis=0)) / self._cell).astype(np.int64).T
            dots = dots[np.unique(column * 2 * _CELLS_ACROSS + row, return_index=True)[1]]
        self._dots.append(dots)
        x, y = dots.T
        edge = 0.4 * (len(self._view.positions) <= 750)
        self._axes.scatter(
            x, y, self._size, color, edgecolors="white", lw=edge, zorder=3, rasterized=self._dense
        )

    def outliers(self, points: Points, key: str) -> None:
        """Thin black crosses, which no cluster's colour or ring resembles."""
        self._dots.append(self._view.positions[np.asarray(points, dtype=np.intp)])
        x, y = self._dots[-1].T
        size = max(self._size, 12)
        self._axes.scatter(x, y, size, "black", marker="x", lw=1, zorder=3, rasterized=self._dense)
        self._keys.append(Line2D([], [], color="black", ls="", marker="x", label=key))

    def center(self, center: int | Position, color: str) -> None:
        self._marks.append(self._view.place(center))
        x, y = self._marks[-1]
        self._axes.scatter(x, y, 70, color, marker="X", edgecolors="black", lw=0.6, zorder=4)

    def ball(
        self,
        center: int | Position,
        radius: Rational,
        color: str,
        style: str = "-",
        holds: Points | None = None,
    ) -> None:
        """A solid ball is shaded. A ball of radius 0 is a small ring."""
        if radius == 0:
            x, y = self._view.place(center)
            ring = 110 if style == "-" else 200
            self._axes.scatter(x, y, ring, "none", edgecolors=color, ls=style, zorder=2)
            return
        outline = self._view.outline(center, radius, holds)
        self._extent.append(outline)
        for shift in (-720, -360, 0, 360, 720) if self._view.geometry == "sphere" else (0,):
            moved = outline + np.array([shift, 0])
            if style == "-":
                self._axes.add_patch(Polygon(moved, color=color, alpha=0.1, lw=0))
            self._axes.plot(*edge_of(moved).T, color=color, ls=style, lw=1.2)

    def hull(self, points: Points, color: str, style: str = "-") -> None:
        """A set's convex hull. On a map, one that spans over half the globe is left out."""
        corners: Floats = self._view.positions[np.asarray(points, dtype=np.intp)]
        if self._view.geometry == "sphere" and np.ptp(corners[:, 0]) > 180:
            return
        try:
            corners = corners[ConvexHull(corners).vertices]
        except (QhullError, ValueError):  # they lie on a line
            corners = corners[np.lexsort(corners.T)[[0, -1]]]
        self._axes.add_patch(Polygon(corners, color=color, alpha=0.1 * (style == "-"), lw=0))
        self._axes.plot(*np.vstack([corners, corners[:1]]).T, color=color, ls=style, lw=1.2)

    def key(self, text: str, color: str, style: str = "-") -> None:
        self._keys.append(Line2D([], [], color=color, ls=style, label=text))

    def _shown(self) -> int:
        """How many entries of ``_extent`` set the limits: on a map, only the points."""
        return 1 if self._view.geometry == "sphere" else len(self._extent)

    def finish(self, named: Sequence[int]) -> None:
        """Set the frame and the key, and name these points as far as there is room."""
        axes, view = self._axes, self._view
        extent = np.vstack(self._extent[: self._shown()])
        low, high = extent.min(axis=0), extent.max(axis=0)
        span = float((high - low).max()) or 1.0
        margin = np.maximum(0.07 * span, (0.4 * span - (high - low)) / 2)
        low, high, aspect = low - margin, high + margin, 1.0
        if view.geometry == "sphere":
            low[1], high[1] = max(low[1], -90), min(high[1], 90)
            aspect = 1 / max(float(np.cos(np.radians((low[1] + high[1]) / 2))), 0.2)
            axes.set(xlabel="longitude", ylabel="latitude")
            if high[0] > 180:
                axes.xaxis.set_major_locator(MaxNLocator(steps=[1, 1.5, 2, 3, 6, 10]))
                axes.xaxis.set_major_formatter(lambda x, _: f"{180 - (180 - x) % 360:g}")
        if view.projected:
            axes.set(xticks=[], yticks=[])
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect=aspect)
        names = [(self.name(point), view.positions[point]) for point in dict.fromkeys(named)]
        write_names(axes, names, self._marks, np.vstack(self._dots))
        keys = self._keys
        if len(keys) > _MOST_KEYS:
            more = Line2D([], [], ls="", label=f"and {len(keys) - _MOST_KEYS + 1} more")
            keys = [*keys[: _MOST_KEYS - 1], more]
        if keys:
            axes.legend(
                handles=keys, loc="upper left", bbox_to_anchor=(1.04, 1), frameon=False, fontsize=8
            )
