"""The cases for a tariff: vectors against the usual mistakes, built around its own numbers."""

from collections.abc import Iterator, Sequence

from sympy import Rational

from refmsr.model.numbers import ceiling
from refmsr.model.tariff import Tariff
from refmsr.validate.instances.case import Case, by_paths, on_line

_FAR = 20
"""A stray lies so many widths of the rest away, which makes it ruinous to serve."""


def telling_length(tariff: Tariff) -> int:
    """Where the tariff changes the answer: the cap, or the size that costs as much as opening.

    It is 0 for a tariff that treats every scale alike.
    """
    if tariff.cap is not None:
        return max(1, int(tariff.cap))
    return Tariff(tariff.power).in_units(Rational(1)).reaching(ceiling(tariff.opening_cost))


def priced_cases(tariff: Tariff) -> list[Case]:
    """None for the plain tariff."""
    vectors = (
        *_for_power(tariff),
        *_for_cap(tariff),
        *_for_opening(tariff),
        *_for_outliers(tariff),
    )
    return [case.named(name, "tariff", purpose) for name, purpose, case in vectors]


def _for_power(tariff: Tariff) -> Iterator[tuple[str, str, Case]]:
    """The plain sum cuts a row of 3k points at its k − 1 wider gaps; a power cuts it in threes."""
    if tariff.power == 1:
        return
    for k in (3, 5):
        step = 100 * (1 + telling_length(tariff))
        if tariff.cap is not None:
            step = max(1, int(tariff.cap) // (2 * k))
        row = [j * step + min(j, k - 1) for j in range(3 * k)]
        purpose = "the least sum, raised to the power, is not the least sum of powers"
        yield f"row-of-{k}-threes", purpose, _with_strays(k, row, tariff)


def _for_cap(tariff: Tariff) -> Iterator[tuple[str, str, Case]]:
    if tariff.cap is None:
        return
    cap, across = int(tariff.cap), int(2 * tariff.cap)
    for name, purpose, places in (
        ("at-the-cap", "a size may equal the cap", [0, cap]),
        ("past-the-cap", "one more is too large, but for a free centre", [0, cap + 1]),
        ("cap-each-way", "the radius fits, and the diameter does not", [0, cap, across]),
        ("past-each-way", "no clustering fits", [0, cap, across + 1]),
    ):
        yield name, purpose, _with_strays(1, places, tariff)


def _for_opening(tariff: Tariff) -> Iterator[tuple[str, str, Case]]:
    if not tariff.opening_cost:
        return
    purpose, n = "a cluster of one point pays the opening cost too", 12
    yield "one-lone-point", purpose, _with_strays(1, [0], tariff)
    yield "lone-points-pay", purpose, _with_strays(8, range(8), tariff)
    uniform = [[int(i != j) for j in range(n)] for i in range(n)]
    yield "lone-points-pay-most", purpose, by_paths(n, uniform)


def _for_outliers(tariff: Tariff) -> Iterator[tuple[str, str, Case]]:
    if not (most := tariff.outliers):
        return
    pair = _with_strays(1, [0, 1], tariff)
    yield "strays", "one outlier more would cost nothing, and one fewer is ruinous", pair
    copies = on_line(1, [0] * (most + 1) + [1] * (most + 1))
    yield "copies", "each copy of a point counts as an outlier", copies
    yield "all-left-out", "no cluster is needed", on_line(1, range(most))


def _with_strays(k: int, places: Sequence[int], tariff: Tariff) -> Case:
    """These places from 0 upward, and a far point to use up each outlier."""
    gap = _FAR * (1 + places[-1] + telling_length(tariff))
    return on_line(k, [*places, *(gap * (j + 1) for j in range(tariff.outliers))])
