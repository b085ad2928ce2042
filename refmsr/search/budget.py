"""How much work the default method may do. It is counted in steps, and never timed."""

from typing import NamedTuple

from refmsr.model.result import Objective

_USUAL = 120_000_000
"""About six seconds: a step stands for some 50 nanoseconds."""

_ROWS_IF_WIDE = 2000
"""A row of distances costs a step for each point, and a close bound takes about so many rows."""

_ROWS_FOR_A_COVER = 12_000
"""A cover by many clusters needs the row of nearly every point. It gets at most the usual again."""

_LEAST_IF_WIDE_FOR_DIAMETERS = 6 * _USUAL
_QUICK_POINTS = 10_000
"""Larger clouds need many nodes, however many points they have."""

FOR_THE_STEPS = _USUAL // 2
"""The paper's steps prove nothing that the certificate does not, so they may not hold it up."""

FOR_THE_FALLBACK = _USUAL // 2
"""With the search's overtime and the paper's steps, it stays within three times the usual."""


class Budget(NamedTuple):
    usual: int
    if_wide: int = 0
    """More, for as long as the bound is far below the cost."""


def default_budget(points: int, objective: Objective) -> Budget:
    if_wide = max(_ROWS_IF_WIDE * points, min(_ROWS_FOR_A_COVER * points, _USUAL))
    if objective == "diameters" and points > _QUICK_POINTS:
        if_wide = max(if_wide, _LEAST_IF_WIDE_FOR_DIAMETERS)
    return Budget(_USUAL, if_wide)


def fallback_budget(points: int) -> int:
    """For a search for radii that is to bound diameters."""
    return FOR_THE_FALLBACK + _ROWS_IF_WIDE * points
