"""Where to draw each point, and what a ball looks like there."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.free_ball import float_position
from refmsr.model.metric import Metric
from refmsr.model.result import Position
from refmsr.model.rows import Points, Space

Floats: TypeAlias = NDArray[np.float64]

_LANDMARKS = 300
_LANDMARK_CELLS = 6 * 10**6
_SAMPLE = 3000
_TURN = np.linspace(0, 2 * np.pi, 361)


@dataclass(frozen=True)
class View:
    """Positions in the picture, and the geometry in which they reproduce the distances."""

    metric: Metric
    positions: Floats
    projected: bool
    geometry: float | Literal["sphere"] | None
    """The p of an Lp norm, the sphere, or None if the picture distorts the distances."""
    largest: Rational
    """About the largest distance."""
    span: float
    """That distance in the picture's units, or in radians."""
    project: Callable[[Position], Floats] | None = None
    """From coordinates to the picture, for points of Euclidean space."""

    def place(self, center: int | Position) -> Floats:
        if not isinstance(center, tuple):
            here: Floats = self.positions[center]
            return here
        if self.project is None:
            raise ValueError("only Euclidean space has free centres")
        return self.project(center)

    def outline(
        self, center: int | Position, radius: Rational, holds: Points | None = None
    ) -> Floats:
        """A ball's boundary. In a distorted picture, the least circle around what it ``holds``."""
        here = self.place(center)
        circle = np.column_stack([np.cos(_TURN), np.sin(_TURN)])
        if self.geometry is None:
            if holds is None and not isinstance(center, tuple):
                reach = int(radius / self.metric.unit)
                holds = np.flatnonzero(self.metric.rows.row(center) <= reach)
            offsets = self.positions[np.asarray(holds, dtype=np.intp)] - here
            around: Floats = here + circle * np.linalg.norm(offsets, axis=1).max(initial=0)
            return around
        size = float(radius / self.largest) * self.span
        if self.geometry == "sphere":
            return _cap(here, size)
        shape: Floats = circle / np.linalg.norm(circle, self.geometry, axis=1)[:, None]
        return here + size * shape


def view_of(metric: Metric) -> View:
    """The input's own coordinates if it has one or two; otherwise its two main axes."""
    own, space = _drawable(metric.coordinates), metric.rows.space()
    everything = np.arange(len(metric))
    by_distances = own is None and space is None
    sample = everything if by_distances else everything[:: 1 + len(metric) // _SAMPLE]
    landmarks, rows, largest = _landmarks(metric, sample)
    project: Callable[[Position], Floats] | None = None
    if own is not None and metric.geographic:
        arcs = _arcs(own[sample[landmarks]], own[sample])
        return View(metric, _on_map(own), False, "sphere", largest, _stretch(arcs, rows))
    if own is not None:
        positions, project = _in_the_plane(own), _own_position
    elif space is not None:
        positions, project = _main_axes(space, sample)
    else:
        positions = _classical_scaling(landmarks, rows)
    offsets = positions[sample[landmarks], None] - positions[sample]
    fits = []
    for norm in (2.0, 1.0, np.inf):
        drawn = np.linalg.norm(offsets, norm, axis=2)
        span = _stretch(drawn, rows)
        fits.append((float(np.abs(drawn - span * rows).max()) / (span or 1), norm, span))
    error, norm, span = min(fits, key=lambda fit: round(fit[0], 6))
    geometry = norm if error < 0.01 else None
    return View(metric, positions, own is None, geometry, largest, span, project)


def _drawable(own: Floats | None) -> Floats | None:
    if own is None or own.shape[1] > 2 or not 1e-30 < np.abs(own).max() < 1e30:
        return None
    return own if np.ptp(own, axis=0).max() > 1e-12 * np.abs(own).max() else None


def _in_the_plane(points: Floats) -> Floats:
    return np.pad(points, ((0, 0), (0, 2 - points.shape[1])))


def _own_position(center: Position) -> Floats:
    found: Floats = _in_the_plane(np.array([center], dtype=float))[0]
    return found


def _main_axes(
    space: Space, sample: NDArray[np.intp]
) -> tuple[Floats, Callable[[Position], Floats]]:
    """The points' two principal components, and the same projection for any other position."""
    some = space.floats[sample]
    axes = _in_the_plane(np.linalg.svd(some - some.mean(axis=0), full_matrices=False)[2][:2].T)
    return space.floats @ axes, lambda center: float_position(space, center) @ axes


def _landmarks(metric: Metric, points: NDArray[np.intp]) -> tuple[list[int], Floats, Rational]:
    """Which of ``points`` lie far apart, and their distances to all, over the largest."""
    count = min(_LANDMARKS, max(8, _LANDMARK_CELLS // len(points)))
    chosen, rows = [0], [metric.rows.block(points[:1], points)[0]]
    gaps = rows[0]
    while len(chosen) < count and gaps.any():
        chosen.append(int(gaps.argmax()))
        rows.append(metric.rows.block(points[chosen[-1:]], points)[0])
        gaps = np.minimum(gaps, rows[-1])
    largest = max(1, *(int(row.max()) for row in rows))
    fractions = np.array([row / largest for row in rows], dtype=np.float64)
    return chosen, fractions, largest * metric.unit


def _stretch(drawn: Floats, true: Floats) -> float:
    """The factor that best takes ``true`` to ``drawn``."""
    return float((drawn * true).sum() / ((true * true).sum() or 1))


def _classical_scaling(landmarks: list[int], rows: Floats) -> Floats:
    """The two main axes of the landmarks, with every point placed by its distances to them."""
    squares = rows**2
    among = squares[:, landmarks]
    centred = among - among.mean(axis=0) - among.mean(axis=1)[:, None] + among.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    positions = np.zeros((rows.shape[1], 2))
    for axis, (value, vector) in enumerate(zip(values[::-1][:2], vectors.T[::-1], strict=False)):
        if value > 1e-7 * values[-1] > 0:
            along = vector @ (among.mean(axis=1)[:, None] - squares) / (2 * np.sqrt(value))
            positions[:, axis] = along if along[0] <= 0 else -along
    return positions


def _on_map(places: Floats) -> Floats:
    """Longitudes and latitudes, with the map cut open where the points leave the widest gap."""
    longitudes = (places[:, 1] + 180) % 360 - 180
    ordered = np.sort(longitudes)
    west = ordered[np.diff(ordered, prepend=ordered[-1] - 360).argmax()]
    return np.column_stack([longitudes + 360 * (longitudes < west), places[:, 0]])


def _arcs(some: Floats, others: Floats) -> Floats:
    (lat_a, lon_a), (lat_b, lon_b) = np.radians(some).T[:, :, None], np.radians(others).T
    cosines = np.sin(lat_a) * np.sin(lat_b) + np.cos(lat_a) * np.cos(lat_b) * np.cos(lon_a - lon_b)
    arcs: Floats = np.arccos(cosines.clip(-1, 1))
    return arcs


def _cap(center: Floats, angle: float) -> Floats:
    """A spherical cap as one polygon on the map; it may reach beyond ±180° of longitude."""
    lon, lat = center[0], np.radians(np.clip(center[1], -89.999, 89.999))
    angle = min(angle, np.pi - 1e-6)
    sines = np.sin(lat) * np.cos(angle) + np.cos(lat) * np.sin(angle) * np.cos(_TURN)
    turns = np.arctan2(
        np.sin(_TURN) * np.sin(angle) * np.cos(lat), np.cos(angle) - np.sin(lat) * sines
    )
    edge = np.column_stack(
        [lon + np.degrees(np.unwrap(turns)), np.degrees(np.arcsin(sines.clip(-1, 1)))]
    )
    poles = [pole for pole in (90, -90) if abs(np.radians(pole) - lat) < angle]
    if not poles:
        return edge
    start, end = edge[0, 0], edge[-1, 0]
    if len(poles) == 1:
        return np.vstack([edge, [[end, poles[0]], [start, poles[0]]]])
    # With both poles inside, the edge surrounds a hole: cut the whole map open along its meridian.
    west, east = start - 180, start + 180
    area = (edge[:-1, 0] * edge[1:, 1] - edge[1:, 0] * edge[:-1, 1]).sum()
    frame = [[start, -90], [east, -90], [east, 90], [west, 90], [west, -90], [start, -90]]
    return np.vstack([edge if area < 0 else edge[::-1], frame])


def edge_of(outline: Floats) -> Floats:
    """The part of an outline that is the ball's own boundary, without the map's edges."""
    return outline[: len(_TURN)]
