"""Shrinking a failure: fewer points, then a smaller k, then smaller numbers.

Every candidate is a metric within the run's limits, and one that came from coordinates keeps them.
The boldest steps are tried first, since for a program that hangs it is the steps that succeed which
cost time.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations

from refmsr.validate.campaign.trial import Trial
from refmsr.validate.instances.case import Case, Rows, by_paths, in_space
from refmsr.validate.instances.limits import Limits

MAX_ATTEMPTS = 600


def shrink(
    failed: Trial, attempt: Callable[[Case], Trial], limits: Limits, deadline: float
) -> tuple[Trial, bool]:
    """The smallest trial found that fails in the same way, and whether no step was left to try."""
    tried: set[Case] = set()
    steps = [_fewer_points, _smaller_numbers]
    stuck = 0
    while stuck < len(steps):
        moved = (replace(case, k=limits.k.nearest(case.k)) for case in steps[0](failed.case))
        for candidate in filter(limits.admits, map(limits.adapted, moved)):
            if candidate in tried or size_of(candidate) >= size_of(failed.case):
                continue
            if len(tried) >= MAX_ATTEMPTS or time.monotonic() >= deadline:
                return failed, False
            tried.add(candidate)
            if (trial := attempt(candidate)).symptom == failed.symptom:
                failed, stuck = trial, 0
                break
        else:
            steps.reverse()
            stuck += 1
    return failed, True


def size_of(case: Case) -> tuple[int, int, int, int]:
    coordinates = sum(1 + abs(x) for point in case.points or () for x in point)
    return len(case), case.k, sum(map(sum, case.distances)), coordinates


def _fewer_points(case: Case) -> Iterator[Case]:
    n, k = len(case), min(case.k, len(case) + 1)
    for count in sorted({1, 2, 3, 4, n // 2} & set(range(1, n))):
        for run in (range(count), range(n - count, n)):
            for budget in sorted({1, 2, max(1, count - 1), count, count + 1, k}):
                if budget <= case.k:
                    yield case.restricted(run, budget)
    for budget in sorted({1, k // 2, k - 1, k} - {0}):
        yield replace(case, k=budget)
    for dropped in (*combinations(range(n), 1), *_close_pairs(case)):
        if kept := [j for j in range(n) if j not in dropped]:
            for budget in sorted({k - 1, k} - {0}):
                yield case.restricted(kept, budget)


def _close_pairs(case: Case) -> list[tuple[int, int]]:
    """Dropping a whole cluster, and with it one from k, often keeps a failure."""
    pairs = combinations(range(len(case)), 2)
    return sorted(pairs, key=lambda pair: case.distances[pair[0]][pair[1]])[: len(case)]


def _smaller_numbers(case: Case) -> Iterator[Case]:
    if case.points is None:
        simpler = (by_paths(case.k, rows) for rows in _smaller_distances(case.distances))
    else:
        simpler = (in_space(case.k, rows) for rows in _smaller_points(case.points))
    return (other.named(case.id, case.family, case.purpose) for other in simpler)


def _smaller_distances(rows: Rows) -> Iterator[Rows]:
    values = sorted({x for row in rows for x in row})
    yield _mapped(rows, values.index)
    for divisor in _divisors(values[-1]):
        yield _mapped(rows, {x: -(-x // divisor) for x in values}.__getitem__)
    for value in reversed(values[1:]):
        for lower in _below(value):
            yield _mapped(rows, ({x: x for x in values} | {value: lower}).__getitem__)
    for step in [*_divisors(values[-1])[1:], 1]:
        yield _mapped(rows, {x: max(0, x - step) for x in values}.__getitem__)


def _smaller_points(rows: Rows) -> Iterator[Rows]:
    axes = list(zip(*rows, strict=True))
    if len(axes) > 1:
        for axis in range(len(axes)):
            yield tuple(row[:axis] + row[axis + 1 :] for row in rows)
    yield tuple(zip(*([sorted(set(axis)).index(x) for x in axis] for axis in axes), strict=True))
    yield tuple(zip(*([x - min(axis) for x in axis] for axis in axes), strict=True))
    values = sorted({x for row in rows for x in row}, key=abs)
    for divisor in _divisors(abs(values[-1])):
        yield _mapped(rows, {x: x // divisor for x in values}.__getitem__)
    for value in sorted(values, reverse=True):
        for lower in _below(value):  # close up the gap below this value
            yield _mapped(rows, {x: x - (value - lower) * (x >= value) for x in values}.__getitem__)
            yield _mapped(rows, ({x: x for x in values} | {value: lower}).__getitem__)


def _divisors(largest: int) -> list[int]:
    bits = largest.bit_length()
    return [2**power for power in sorted({bits - 2, bits // 2, bits // 4, 1})[::-1] if power > 0]


def _below(value: int) -> list[int]:
    """Some smaller values; the powers of two are where number types give out."""
    if value <= 0:
        return []
    power = 1 << value.bit_length() - 1
    steps = {value - (value >> shift) for shift in range(1, value.bit_length(), 3)}
    return sorted(x for x in {power, power + 1, value - 1, *steps} if x < value)


def _mapped(rows: Rows, change: Callable[[int], int]) -> Rows:
    return tuple(tuple(map(change, row)) for row in rows)
