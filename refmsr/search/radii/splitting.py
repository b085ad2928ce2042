"""Choosing a question that a fractional solution answers with neither yes nor no."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import isqrt

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Split
from refmsr.model.ball import Ball
from refmsr.model.matrix import Index
from refmsr.model.rows import Rows
from refmsr.search.radii.cells import FEW_POINTS, Cells
from refmsr.search.splitting import CLEARLY, merits

_TWINS = 10
"""A ball's near twins are smaller by up to one part in so many of the way to the next one used."""

_SAMPLE, _SAMPLE_OF_A_GRAPH = 200, 10
"""Of the points that tie, so many are tried for the most central. A graph pays by the row."""

_RUNG, _LEAST_RUNG = 4, 6
"""A rung leaves one part in so many of what the last left, and must take one part in so many."""


def choose_split(branch: Branch, points: Index, primal: Mapping[Ball, float]) -> Split | None:
    """Ask if there is a ball of some size, anywhere or holding one of the points.

    Of all such questions, take the one whose two answers both seem to raise the cost most.
    """
    rows, tariff = branch.rows, branch.tariff
    balls = sorted(primal, key=lambda ball: (-ball.radius, ball.center))
    by_center = split_by_center(
        [ball for ball in balls if CLEARLY < primal[ball] < 1 - CLEARLY],
        [ball for ball in balls if primal[ball] >= 1 - CLEARLY],
    )
    if by_center is None or not balls[0].radius:
        return by_center
    distances = rows.block([ball.center for ball in balls], points)
    radii = np.array([ball.radius for ball in balls], dtype=distances.dtype)
    holds = np.ones((len(balls), 1 + len(points)), dtype=bool)  # column 0 is "anywhere"
    holds[:, 1:] = distances <= radii[:, None]
    sizes = np.array([tariff.price(b.radius) / tariff.price(balls[0].radius) for b in balls])
    merit = np.multiply(*merits(holds * np.array([[primal[ball]] for ball in balls]), sizes))
    at, column = divmod(int(merit.argmax()), merit.shape[1])
    if merit[at, column] <= 0:
        return by_center
    tied = np.flatnonzero(merit[at, 1:] >= merit[at, column] * (1 - 1e-9))
    column = column and 1 + _most_central(rows, points, tied)
    smaller = radii[at + 1 :][holds[at + 1 :, column]].max(initial=0)
    # Ask for a little less than this ball's radius, so that "no" rules out its near twins too.
    wanted = balls[at].radius - max(0, balls[at].radius - int(smaller) - 1) // _TWINS
    if len(points) == len(rows.distinct().firsts) <= FEW_POINTS:
        # No ball needs a radius between two distances, and "yes" is stronger at the upper one.
        distances = rows.block(points, points)
        wanted = int(distances.min(where=distances >= wanted, initial=balls[at].radius))
    return Split(wanted, int(points[column - 1]) if column else None)


def next_rung(branch: Branch, best: Sequence[Ball], for_each: bool) -> Split | None:
    """Is there a ball nearly as large as one of the best cover's?

    No point can weigh more than an outlier saves, which among dense points is very little, so the
    weights alone would need thousands of points. A yes carries nearly all of a ball's weight by
    itself, and a no forbids the balls that leave few outliers. Each rung leaves a share of what
    the last left, and so a ladder of them closes with few points at each.

    One ladder serves where one ball is most of the cost. Otherwise each ball needs its own, around
    its centre, and that pays only when the caller asks ``for_each``.
    """
    prices = [branch.tariff.price(ball.radius) for ball in best]
    tops: dict[int | None, int] = {None: branch.tariff.cutoff(sum(prices))}
    if 2 * max(prices) < sum(prices):
        tops = {ball.center: ball.radius for ball in best if for_each}
    rungs = []
    for point, top in tops.items():
        most = top - max((s.radius for s in branch.yes if s[1:] == (point, None)), default=0)
        least = top - min((s.radius for s in branch.no if s[1:] == (point, None)), default=top)
        left = isqrt(most * least) if most > least > 0 else most // _RUNG
        if max(least, 0) < left and _LEAST_RUNG * (most - left) > most:
            rungs.append((most - max(least, 0), Split(top - left, point)))
    return max(rungs, key=lambda rung: rung[0])[1] if rungs else None


def _most_central(rows: Rows, points: Index, places: Index) -> int:
    sample = places[:: 1 + len(places) // (_SAMPLE_OF_A_GRAPH if rows.whole_rows else _SAMPLE)]
    return int(sample[rows.block(points[sample], points[sample]).max(axis=1).argmin()])


def split_by_opening(cells: Cells, branch: Branch, primal: Mapping[Ball, float]) -> Split | None:
    """Ask if a point is a centre. Until a cover fits the cap, any ball may as well reach it."""
    opened = defaultdict[int, float](float)
    for ball, amount in primal.items():
        opened[ball.center] += amount
    merits = {
        center: amount * len(cells.inside(Ball(center, branch.tariff.cap or 0)))
        for center, amount in opened.items()
        if CLEARLY < amount < 1 - CLEARLY
    }
    return Split(0, center=max(merits, key=merits.__getitem__)) if merits else None


def split_by_center(partial: Iterable[Ball], whole: Iterable[Ball]) -> Split | None:
    """Ask about a centre whose largest ball is taken in part. With none, the whole balls cover."""
    reach = dict(sorted(whole))
    for ball in sorted(partial, key=lambda ball: (-ball.radius, ball.center)):
        if ball.radius > reach.get(ball.center, -1):
            return Split(ball.radius, center=ball.center)
    return None
