"""Pictures of a result. matplotlib is imported only when one is drawn."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from refmsr.files.atomic import require_writable, write_atomically
from refmsr.model.errors import InputError
from refmsr.model.extras import require_extra

if TYPE_CHECKING:
    from refmsr.model.result import Result

__all__ = ["plot", "require_plottable"]


def require_plottable(path: str | os.PathLike[str]) -> None:
    """Refuse a picture that cannot be made before the work is done, not after."""
    if Path(path).suffix.lower() not in (".png", ".svg"):
        raise InputError(f"cannot draw {path}: a picture's name ends in .png or .svg")
    require_extra("matplotlib", "plot", "drawing")
    require_writable(path)


def plot(
    metric: object, result: Result, path: str | os.PathLike[str], *, explain: bool = False
) -> None:
    """Draw the points and their clusters to a PNG or SVG file.

    ``explain`` adds the winning guess's B₁, B₂ and groups, from ``solve(..., trace=True)``.
    """
    require_plottable(path)
    from refmsr.input.metric import as_metric
    from refmsr.plot.figure import picture

    metric = as_metric(metric)
    if not result.feasible:
        raise InputError("there is nothing to draw: the result has no clustering that fits the cap")
    if not result.partitions(len(metric)):
        raise InputError(f"the result is not a clustering of these {len(metric)} points")
    write_atomically(path, picture(metric, result, Path(path).suffix.lower()[1:], explain))
