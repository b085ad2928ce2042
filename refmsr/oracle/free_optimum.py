"""The least sum of radii with centres anywhere in space, exactly, by branch and bound.

A node puts some of the points into groups. No ball shrinks when a point joins it, so the groups'
smallest balls bound every clustering below the node, and are one if they hold all the points.
Otherwise a point outside them joins each group in turn, or starts one. The work is exponential in
k, but few of the points are ever put into a group.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.free_ball import inside
from refmsr.model.matrix import IntMatrix
from refmsr.model.roots import RootSum
from refmsr.model.rows import Points
from refmsr.model.space import Space
from refmsr.oracle.enclosing import smallest_ball

_STEPS_ACROSS = 2**30
_CACHED_CELLS = 10**7


class FreeOptimum(NamedTuple):
    cost: RootSum
    parts: tuple[tuple[int, ...], ...]


class _Group(NamedTuple):
    radius: RootSum
    holds: NDArray[np.bool_]
    floor: int
    """The radius in steps, rounded down."""
    growth: IntMatrix
    """For each point, a number of steps that ``floor`` gains at least if it joins."""


def free_optimum(space: Space, k: int, tick: Callable[[], None] = lambda: None) -> FreeOptimum:
    """An optimal partition into at most k parts, each priced by its smallest enclosing ball."""
    *_, best = ever_cheaper(space, k, [range(len(space))], tick)
    return best


def ever_cheaper(
    space: Space, k: int, start: Iterable[Points], tick: Callable[[], None]
) -> Iterator[FreeOptimum]:
    """The partition ``start``, and then cheaper ones. The last is optimal."""
    step = space.span * space.unit / _STEPS_ACROSS
    group_of = _pricer(space, step, tick)
    parts = tuple(tuple(map(int, part)) for part in start)
    best = sum((smallest_ball(space, part, tick).radius for part in parts), RootSum())
    yield FreeOptimum(best, parts)
    ceiling = int(best.above(step) / step)
    waiting: list[tuple[int, list[frozenset[int]]]] = [(0, [frozenset([0])])]
    while waiting:
        tick()
        bound, sets = waiting.pop()
        if bound >= ceiling:
            continue
        groups = [group_of(members) for members in sets]
        floor = sum(group.floor for group in groups)
        cost = RootSum(square for group in groups for square in group.radius.squares)
        if floor >= ceiling or (floor + len(groups) >= ceiling and cost >= best):
            continue
        held = np.array([group.holds for group in groups])
        outside = np.flatnonzero(~held.any(axis=0))
        if not len(outside):
            owner = held.argmax(axis=0)
            parts = tuple(tuple(np.flatnonzero(owner == at).tolist()) for at in np.unique(owner))
            best = sum((smallest_ball(space, part, tick).radius for part in parts), RootSum())
            ceiling = int(best.above(step) / step)
            yield FreeOptimum(best, parts)
            continue
        growth = np.array([group.growth for group in groups])
        point = int(outside[growth.min(axis=0)[outside].argmax()])
        for at in np.argsort(-growth[:, point]).tolist():
            joined = [*sets[:at], sets[at] | {point}, *sets[at + 1 :]]
            waiting.append((floor + int(growth[at, point]), joined))
        if len(sets) < k:
            waiting.append((floor, [*sets, frozenset([point])]))


def _pricer(
    space: Space, step: Rational, tick: Callable[[], None]
) -> Callable[[frozenset[int]], _Group]:
    room = min(100_000, _CACHED_CELLS // len(space))
    halves = space.rows(2 * step)  # rounded up, so one less is below half the distance
    row = lru_cache(room)(halves.row)

    @lru_cache(room)
    def group_of(members: frozenset[int]) -> _Group:
        ball = smallest_ball(space, sorted(members), tick)
        floor = int(ball.radius.below(step) / step)
        reach = np.max([row(member) for member in members], axis=0) - 1
        return _Group(ball.radius, inside(space, *ball), floor, np.maximum(reach - floor, 0))

    return group_of
