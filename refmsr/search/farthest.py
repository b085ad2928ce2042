"""Farthest-first order: a few points that stand for many."""

import numpy as np

from refmsr.model.rows import Index, Rows, Tick


def far_apart(
    rows: Rows, first: int, count: int, tick: Tick = lambda: None, among: Index | None = None
) -> list[int]:
    """``first``, and then each time the point that is farthest from those before it.

    They are distinct, and taken from ``among`` if that is given; ``first`` must then be in it.
    """
    points = np.arange(len(rows)) if among is None else among
    chosen, gap = [first], rows.block([first], among)[0]
    for _ in range(min(count, len(points)) - 1):
        tick()
        gap[points == chosen[-1]] = -1
        chosen.append(int(points[gap.argmax()]))
        gap = np.minimum(gap, rows.block(chosen[-1:], among)[0])
    return chosen
