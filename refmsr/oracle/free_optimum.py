"""The least sum of radii with centres anywhere in space, exactly, by branch and bound.

A node puts some of the points into groups. No ball shrinks when a point joins it, so the groups'
smallest balls bound every clustering below the node, and are one if they hold all the points.
Otherwise a point outside them joins each group in turn, or starts one. The work is exponential in
k, but few of the points are ever put into a group.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.free_ball import FreeBall, float_distances, float_position, inside
from refmsr.model.matrix import IntMatrix
from refmsr.model.roots import RootSum
from refmsr.model.rows import Index, Space, Tick
from refmsr.oracle.enclosing import smallest_ball

_STEPS_ACROSS = 2**36
_CORE = 1000
"""The search looks at about so many of the points, and at the others once it has held those."""


class FreeOptimum(NamedTuple):
    cost: RootSum
    parts: tuple[tuple[int, ...], ...]


class Cover(NamedTuple):
    """Each ball holds its part."""

    balls: list[FreeBall]
    parts: list[Index]

    @property
    def cost(self) -> RootSum:
        return RootSum(ball.squared_radius for ball in self.balls)


def free_optimum(space: Space, k: int, tick: Tick = lambda: None) -> FreeOptimum:
    """An optimal partition into at most k parts, each priced by its smallest enclosing ball."""
    everything = np.arange(len(space))
    first = Cover([smallest_ball(space, everything, tick)], [everything])
    *_, best = first, *ever_cheaper(space, everything, k, first.cost, tick)
    return FreeOptimum(best.cost, tuple(tuple(part.tolist()) for part in best.parts))


def ever_cheaper(
    space: Space, points: Index, k: int, limit: RootSum, tick: Tick
) -> Iterator[Cover]:
    """Covers of ``points`` by at most k balls at costs below ``limit``. The last is optimal."""
    core = points[:: 1 + len(points) // _CORE]
    while True:
        for cost, balls in _covers(space, core, k, limit, tick):
            parts, left = [], points
            for ball in balls:
                held = inside(space, *ball, left, tick)
                parts.append(left[held])
                left = left[~held]
            if len(left):
                core = np.concatenate([core, _outermost(space, balls, left)])
                break
            limit = cost
            used = [at for at, part in enumerate(parts) if len(part)]
            yield Cover([balls[at] for at in used], [parts[at] for at in used])
        else:
            return


def _outermost(space: Space, balls: Sequence[FreeBall], points: Index) -> Index:
    """Some of the points that lie farthest outside the balls."""
    floats, width = space.floats[points], space.span * space.unit
    gaps = [
        float_distances(floats, float_position(space, center)) - float(square / width**2) ** 0.5
        for center, square in balls
    ]
    return points[np.argsort(-np.min(gaps, axis=0))[: _CORE // 5]]


class _Group(NamedTuple):
    ball: FreeBall
    holds: NDArray[np.bool_]
    floor: int
    """The radius in steps, rounded down."""
    growth: IntMatrix
    """For each point, a number of steps that ``floor`` gains at least if it joins."""


def _covers(
    space: Space, points: Index, k: int, limit: RootSum, tick: Tick
) -> Iterator[tuple[RootSum, list[FreeBall]]]:
    step = space.span * space.unit / _STEPS_ACROSS
    group_of = _pricer(space, points, step, tick)
    ceiling = int(limit.above(step) / step)
    waiting: list[tuple[int, list[frozenset[int]]]] = [(0, [frozenset([0])])]
    while waiting:
        bound, sets = waiting.pop()
        if bound >= ceiling:
            continue
        tick()
        groups = [group_of(members) for members in sets]
        floor = sum(group.floor for group in groups)
        cost = RootSum(group.ball.squared_radius for group in groups)
        if floor >= ceiling or (floor + len(groups) >= ceiling and cost >= limit):
            continue
        outside = np.flatnonzero(~np.any([group.holds for group in groups], axis=0))
        if not len(outside):
            limit, ceiling = cost, int(cost.above(step) / step)
            yield cost, [group.ball for group in groups]
            continue
        growth = np.array([group.growth for group in groups])
        point = int(outside[growth.min(axis=0)[outside].argmax()])
        for at in np.argsort(-growth[:, point]).tolist():
            joined = [*sets[:at], sets[at] | {point}, *sets[at + 1 :]]
            waiting.append((floor + int(growth[at, point]), joined))
        if len(sets) < k:
            waiting.append((floor, [*sets, frozenset([point])]))


def _pricer(
    space: Space, points: Index, step: Rational, tick: Tick
) -> Callable[[frozenset[int]], _Group]:
    """From positions in ``points`` to their group, with a memory."""
    room = min(100_000, 10**7 // len(points))
    halves = space.rows(2 * step)

    @lru_cache(room)
    def below_half(member: int) -> IntMatrix:
        row: IntMatrix = halves.block(points[[member]], points)[0] - 1
        return row

    @lru_cache(room)
    def group_of(members: frozenset[int]) -> _Group:
        ball = smallest_ball(space, points[sorted(members)], tick)
        floor = ball.radius.steps(step)
        reach = np.max([below_half(member) for member in members], axis=0)
        return _Group(ball, inside(space, *ball, points), floor, np.maximum(reach - floor, 0))

    return group_of
