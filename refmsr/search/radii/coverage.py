"""Finding the points that a fractional solution leaves short."""

from collections.abc import Iterator, Mapping

import numpy as np

from refmsr.lp.highs import Floats, Indices
from refmsr.model.ball import Ball
from refmsr.model.matrix import integer_matrix
from refmsr.model.rows import Rows
from refmsr.search.radii.cells import Cells

SHORT = 1e-6
"""A point that lacks less than this counts as covered."""


def missing(rows: Rows, primal: Mapping[Ball, float], points: Indices) -> Floats:
    """How much of a ball each of the points lacks."""
    radii = integer_matrix([[ball.radius] for ball in primal]).reshape(-1, 1)
    inside = rows.block([ball.center for ball in primal], points) <= radii
    return np.asarray(1 - np.einsum("i,ij->j", np.fromiter(primal.values(), float), inside))


def short_points(cells: Cells, primal: Mapping[Ball, float]) -> Iterator[tuple[Indices, Floats]]:
    """All the points that are short, a few cells at a time, and what they lack."""
    balls, amounts = list(primal), np.fromiter(primal.values(), float)
    radii = integer_matrix([[ball.radius] for ball in balls])
    lower, upper = cells.bounds([ball.center for ball in balls])
    suspects = np.flatnonzero(np.einsum("i,ij->j", amounts, upper <= radii) < 1 - SHORT)
    for start in range(0, len(suspects), step := 1 + 2048 // cells.members.shape[1]):
        batch = suspects[start : start + step]
        near = np.flatnonzero((lower[:, batch] <= radii).any(axis=1)).tolist()
        points = cells.members[batch].ravel()
        lack = missing(cells.rows, {balls[at]: amounts[at] for at in near}, points)
        yield points[lack > SHORT], lack[lack > SHORT]
