"""The least sum of radii with centres anywhere in space, exactly, by branch and bound.

A node puts some of the points into groups. No ball shrinks when a point joins it, so the groups'
smallest balls bound every clustering below the node, and are one if they hold all the points.
Otherwise a point outside them joins each group in turn, starts one, or is left out if the tariff
has room for it. The work is exponential in k and in the outliers, but few of the points are ever
put into a group.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.free_ball import FreeBall, float_distances, float_position, inside
from refmsr.model.matrix import IntMatrix
from refmsr.model.roots import RootSum
from refmsr.model.rows import Index, Space, Tick
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.oracle.enclosing import smallest_ball

_STEPS_ACROSS = 2**36
_CORE = 1000
"""The search looks at about so many of the points, and at the others once it has held those."""


class FreeOptimum(NamedTuple):
    cost: RootSum
    parts: tuple[tuple[int, ...], ...]


class Cover(NamedTuple):
    """Each ball holds its part. The points in no part are outliers."""

    balls: list[FreeBall]
    parts: list[Index]


def true_cost(balls: Iterable[FreeBall], tariff: Tariff) -> RootSum:
    """What the balls cost with their radii unrounded."""
    powers = [ball.squared_radius**tariff.power for ball in balls]
    return RootSum([*powers, (len(powers) * tariff.opening_cost) ** 2])


@overload
def free_optimum(space: Space, k: int, tick: Tick = ...) -> FreeOptimum: ...
@overload
def free_optimum(
    space: Space, k: int, tick: Tick = ..., tariff: Tariff = ...
) -> FreeOptimum | None: ...
def free_optimum(
    space: Space, k: int, tick: Tick = lambda: None, tariff: Tariff = PLAIN
) -> FreeOptimum | None:
    """At most k parts of least cost, each in its smallest ball; None if none fit the cap."""
    everything = np.arange(len(space))
    first = Cover([smallest_ball(space, everything, tick)], [everything])
    found, limit = [first], true_cost(first.balls, tariff)
    if tariff.cap is not None and not _fits(first.balls[0], tariff):
        found, limit = [], RootSum.of(k * tariff.price(tariff.cap) + 1)
    found += ever_cheaper(space, everything, k, limit, tick, tariff)
    if not found:
        return None
    balls, parts = found[-1]
    return FreeOptimum(true_cost(balls, tariff), tuple(tuple(part.tolist()) for part in parts))


def ever_cheaper(
    space: Space, points: Index, k: int, limit: RootSum, tick: Tick, tariff: Tariff = PLAIN
) -> Iterator[Cover]:
    """Covers of ``points`` by at most k balls at costs below ``limit``. The last is optimal.

    The cap is on the true radii. Outliers are counted among ``points``, so list every copy.
    """
    core = points[:: 1 + len(points) // _CORE]
    while True:
        for cost, balls in _covers(space, core, k, limit, tick, tariff):
            parts, left = [], points
            for ball in balls:
                held = inside(space, *ball, left, tick)
                parts.append(left[held])
                left = left[~held]
            if len(left) > tariff.outliers:
                core = np.concatenate([core, _outermost(space, balls, left[~np.isin(left, core)])])
                break
            limit = cost
            used = [at for at, part in enumerate(parts) if len(part)]
            yield Cover([balls[at] for at in used], [parts[at] for at in used])
        else:
            return


def _fits(ball: FreeBall, tariff: Tariff) -> bool:
    return tariff.cap is None or bool(ball.squared_radius <= tariff.cap**2)


def _outermost(space: Space, balls: Sequence[FreeBall], points: Index) -> Index:
    """Some of the points that lie farthest outside the balls."""
    if not balls:
        return points[: _CORE // 5]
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


class _Node(NamedTuple):
    bound: int
    """No cover below the node has a lower price."""
    sets: list[frozenset[int]]
    dropped: list[int]


def _covers(
    space: Space, points: Index, k: int, limit: RootSum, tick: Tick, tariff: Tariff
) -> Iterator[tuple[RootSum, list[FreeBall]]]:
    step = space.span * space.unit / _STEPS_ACROSS
    group_of, whole = _pricer(space, points, step, tick), tariff.in_units(step)
    ceiling = int(limit.above(whole.unit) / whole.unit)
    waiting = [_Node(0, [], [])]
    while waiting:
        bound, sets, dropped = waiting.pop()
        if bound >= ceiling:
            continue
        tick()
        groups = [group_of(members) for members in sets]
        balls = [group.ball for group in groups]
        floor = sum(whole.price(group.floor) for group in groups)
        if floor >= ceiling or not all(_fits(ball, tariff) for ball in balls):
            continue
        roof = sum(whole.price(group.floor + 1) for group in groups)
        if roof >= ceiling and true_cost(balls, tariff) >= limit:
            continue
        outside = np.ones(len(points), dtype=bool)
        for group in groups:
            outside &= ~group.holds
        if outside.sum() <= tariff.outliers:
            limit = true_cost(balls, tariff)
            ceiling = int(limit.above(whole.unit) / whole.unit)
            yield limit, balls
            continue
        outside[dropped] = False
        point = _costliest(groups, np.flatnonzero(outside))
        for at in np.argsort([-group.growth[point] for group in groups]).tolist():
            grown = groups[at].floor + int(groups[at].growth[point])
            if whole.cap is None or grown <= whole.cap:
                joined = [*sets[:at], sets[at] | {point}, *sets[at + 1 :]]
                rise = whole.price(grown) - whole.price(groups[at].floor)
                waiting.append(_Node(floor + rise, joined, dropped))
        if len(dropped) < tariff.outliers:
            waiting.append(_Node(floor, sets, [*dropped, point]))
        if len(sets) < k:
            waiting.append(_Node(floor + whole.price(0), [*sets, frozenset([point])], dropped))


def _costliest(groups: Sequence[_Group], candidates: Index) -> int:
    """The point whose easiest group has to grow the most."""
    if not groups:
        return int(candidates[0])
    growth = np.min([group.growth for group in groups], axis=0)
    return int(candidates[growth[candidates].argmax()])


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
