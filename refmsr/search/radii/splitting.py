"""Choosing a question that a fractional solution answers with neither yes nor no."""

from collections.abc import Iterable, Mapping

import numpy as np

from refmsr.certificate.radii.nodes import Split
from refmsr.lp.highs import Floats, Indices
from refmsr.model.ball import Ball
from refmsr.model.matrix import IntMatrix

_CLEARLY = 1e-5


def choose_split(distances: IntMatrix, primal: Mapping[Ball, float]) -> Split | None:
    """Ask if there is a ball of some size, anywhere or holding some point.

    Of all such questions, take the one whose two answers both seem to raise the cost most.
    """
    balls = sorted(primal, key=lambda ball: (-ball.radius, ball.center))
    by_center = split_by_center(
        [ball for ball in balls if _CLEARLY < primal[ball] < 1 - _CLEARLY],
        [ball for ball in balls if primal[ball] >= 1 - _CLEARLY],
    )
    if by_center is None or not balls[0].radius:
        return by_center
    radii = np.array([ball.radius for ball in balls], dtype=distances.dtype)
    holds = np.ones((len(balls), 1 + len(distances)), dtype=bool)  # column 0 is "anywhere"
    holds[:, 1:] = distances[[ball.center for ball in balls]] <= radii[:, None]
    sizes = np.asarray(radii / balls[0].radius, dtype=np.float64)
    merit = _merit(holds * np.array([primal[ball] for ball in balls])[:, None], sizes[:, None])
    at, column = divmod(int(merit.argmax()), merit.shape[1])
    if merit[at, column] <= 0:
        return by_center
    tied = np.flatnonzero(merit[at, 1:] >= merit[at, column] * (1 - 1e-9))
    point = _most_central(distances, tied) if column else None
    smaller = radii[at + 1 :][holds[at + 1 :, 0 if point is None else point + 1]].max(initial=0)
    # Ask for a little less than this ball's radius, so that "no" rules out its near twins too.
    wanted = balls[at].radius - (balls[at].radius - int(smaller) - 1) // 10
    # No ball needs a radius between two distances, and "yes" is stronger at the upper one.
    return Split(int(distances.min(where=distances >= wanted, initial=balls[at].radius)), point)


def _merit(amounts: Floats, sizes: Floats) -> Floats:
    """For each ball's size and each place: what yes must add, times what no must replace."""
    so_far = amounts.cumsum(axis=0)
    lacking = np.maximum(1 - so_far, 0)
    steps = -np.diff(sizes, axis=0, append=0)
    added = (lacking * steps)[::-1].cumsum(axis=0)[::-1]
    replaced = (amounts * sizes).cumsum(axis=0)
    undecided = (np.minimum(so_far, lacking) > _CLEARLY) & (steps > 0)
    return np.asarray(added * replaced * undecided)


def _most_central(distances: IntMatrix, points: Indices) -> int:
    sample = points[:: 1 + len(points) // 200]
    return int(sample[distances[np.ix_(sample, sample)].max(axis=1).argmin()])


def split_by_center(partial: Iterable[Ball], whole: Iterable[Ball]) -> Split | None:
    """Ask about a centre whose largest ball is taken in part. With none, the whole balls cover."""
    reach = dict(sorted(whole))
    for ball in sorted(partial, key=lambda ball: (-ball.radius, ball.center)):
        if ball.radius > reach.get(ball.center, -1):
            return Split(ball.radius, center=ball.center)
    return None
