"""Names beside their points: in the frame, clear of each other, and over the fewest dots."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from refmsr.plot.view import Floats

_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))
_GAP = 7.5
_PAD = 1.0
_MARK = 4.5
"""These three are in printer's points."""


def write_names(
    axes: Axes, names: Sequence[tuple[str, Floats]], marks: Sequence[Floats], dots: Floats
) -> None:
    """The first names come first, and one that finds no room is left out. Set the limits before."""
    axes.apply_aspect()
    pixel, to_pixels = axes.figure.dpi / 72, axes.transData.transform
    frame, (x, y) = axes.get_window_extent().padded(-pixel), to_pixels(dots).T
    taken = [Bbox([to_pixels(mark)] * 2).padded(_MARK * pixel) for mark in marks]
    backing = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": _PAD}
    for name, position in names:
        at = (position[0], position[1])
        text = axes.annotate(
            name, at, (0, 0), textcoords="offset points", ha="center", va="center", fontsize=7
        )
        box = text.get_window_extent().padded(_PAD * pixel)
        places = []
        for side in map(np.array, _SIDES):
            shift = side * (np.array(box.size) / 2 + _GAP * pixel / np.linalg.norm(side))
            moved = box.translated(*shift)
            fits = frame.contains(*moved.min) and frame.contains(*moved.max)
            if fits and not moved.count_overlaps(taken):
                near = moved.padded(2 * pixel)
                hidden = (x > near.x0) & (x < near.x1) & (y > near.y0) & (y < near.y1)
                places.append((int(hidden.sum()), shift / pixel, moved))
        if not places:
            text.remove()
            continue
        _, shift, moved = min(places, key=lambda place: place[0])
        text.set(position=tuple(shift), bbox=backing, zorder=5)
        taken.append(moved)
