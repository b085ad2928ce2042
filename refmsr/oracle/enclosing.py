"""The smallest ball around rational points, exactly, in any dimension.

A *support* is a set of affinely independent points whose circumcentre lies in their convex hull.
No smaller ball holds them, so a support's ball that holds all the points is the smallest. While a
point lies outside, it joins the support and pushes others out, and the radius grows. This is the
dual active-set method of Goldfarb and Idnani (doi:10.1007/BF02591962). It runs first in floats,
which propose a support, and then in integers, which seldom have a step left to take.
"""

from contextlib import suppress
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.free_ball import FreeBall, farthest, float_distances
from refmsr.model.rows import Index, Points, Space, Tick

Floats: TypeAlias = NDArray[np.float64]
"""The steps below take Python's integers (dtype object) as well, and are then exact."""

_NOISE = 1e-13
_WORKING_SET = 64


def smallest_ball(
    space: Space, points: Points, tick: Tick = lambda: None, proposed: Points = ()
) -> FreeBall:
    """The smallest ball that holds ``points``, of which there is at least one.

    ``proposed`` are some of them that are likely to be its support, if the caller knows any.
    """
    listed = np.asarray(points, dtype=np.intp)
    if not len(proposed):
        proposed = listed if len(listed) <= 3 else listed[float_ball(space.floats[listed])[2]]
    support = [int(point) for point in proposed]
    while (ball := _ball_of(space, support, tick)) is None:
        support.pop()
    if len(support) == len(listed):
        return ball
    while (outlier := farthest(space, ball.center, listed, tick))[1] > ball.squared_radius:
        support.append(outlier[0])
        support = [support[at] for at in _joined(space.exact(support).astype(object), tick)[0]]
        if (ball := _ball_of(space, support, tick)) is None:
            raise ArithmeticError("an exact step gave no support")
    return ball


def float_ball(points: Floats) -> tuple[Floats, float, Index]:
    """A centre, the radius with which it holds the points, and a support, heaviest point first.

    Only the points that lie farthest out are looked at between two passes over all of them.
    """
    support, weights = np.zeros(1, dtype=np.intp), np.ones(1)
    center, radius = points[0], 0.0
    while True:
        distances = float_distances(points, center)
        if distances.max() > radius * (1 + _NOISE):
            count = min(len(points), _WORKING_SET + len(support))
            working, before = np.argpartition(distances, -count)[-count:], radius
            with suppress(np.linalg.LinAlgError):
                while True:
                    reach = float_distances(points[working], center)
                    if reach.max() <= radius * (1 + _NOISE):
                        break
                    joining = np.append(support, working[reach.argmax()])
                    kept, shares = _joined(points[joining], lambda: None)
                    rim = points[joining[kept]]
                    moved = rim[0] + (shares / shares.sum()) @ (rim - rim[0])
                    if not (grown := float(float_distances(rim, moved).min())) > radius:
                        break
                    support, weights, center, radius = joining[kept], shares, moved, grown
            if radius > before:
                continue
        return center, float(distances.max()), support[np.argsort(-weights)]


def _joined(points: Floats, tick: Tick) -> tuple[list[int], Floats]:
    """The support that a support forms with the last point, which lies outside its ball.

    Returns positions in ``points``, and the new centre's barycentric weights up to a factor. As
    the newcomer's weight t grows, the others keep equal distances from the centre if theirs are
    ``center − t·foot``, where ``foot`` is the newcomer's projection on their affine hull. One whose
    weight reaches 0 before the newcomer is on the rim has to leave.
    """
    kept = list(range(len(points) - 1))
    while len(kept) > 1:
        edges, edge = points[kept[1:]] - points[kept[0]], points[-1] - points[kept[0]]
        gram, along = edges @ edges.T, edges @ edge
        solved, scale = _solve(gram, np.column_stack([gram.diagonal(), along]), tick)
        excess, height = scale * (edge @ edge) - along @ solved
        center, foot = _barycentric(solved[:, 0], 2 * scale), _barycentric(solved[:, 1], scale)
        weights = np.append(center * height - foot * excess, scale * excess)
        if weights.min() >= 0 and weights[-1] > 0:
            return [*kept, len(points) - 1], weights
        first, *others = np.flatnonzero(foot > 0).tolist()
        for other in others:
            if center[other] * foot[first] < center[first] * foot[other]:
                first = other
        del kept[first]
    return [*kept, len(points) - 1], np.ones(2)


def _ball_of(space: Space, support: list[int], tick: Tick) -> FreeBall | None:
    """The ball through these points, if they are a support."""
    points = space.exact(support).astype(object)
    edges = points[1:] - points[0]
    gram = edges @ edges.T
    try:
        solved, scale = _solve(gram, gram.diagonal()[:, None], tick)
    except np.linalg.LinAlgError:
        return None
    weights = _barycentric(solved[:, 0], 2 * scale)
    if weights.min() < 0:
        return None
    center, p, q = weights @ points, space.unit.p, space.unit.q * 2 * int(scale)
    offset = center - 2 * scale * points[0]
    position = tuple(Rational(x * p, q) for x in center.tolist())
    return FreeBall(position, Rational(int(offset @ offset) * p * p, q * q))


def _barycentric(along_edges: Floats, total: float) -> Floats:
    return np.array([total - along_edges.sum(), *along_edges], dtype=along_edges.dtype)


def _solve(gram: Floats, right: Floats, tick: Tick) -> tuple[Floats, float]:
    """X and a scale > 0 with gram·X = scale·right; in integers, by Bareiss's elimination."""
    if gram.dtype != object:
        return np.linalg.solve(gram, right).astype(np.float64, copy=False), 1
    size, scale, rows = len(gram), 1, np.hstack([gram, right])
    for i in range(size):
        if not (pivot := rows[i, i]):
            raise np.linalg.LinAlgError("the points are affinely dependent")
        for j in range(i + 1, size):  # the matrix stays symmetric, so its upper half will do
            tick()
            rows[j, j:] = (rows[j, j:] * pivot - rows[i, j:] * rows[i, j]) // scale
        scale = pivot
    solved = rows[:, size:] * scale
    for i in reversed(range(size)):
        solved[i] = (solved[i] - rows[i, i + 1 : size] @ solved[i + 1 :]) // rows[i, i]
    return solved, scale
