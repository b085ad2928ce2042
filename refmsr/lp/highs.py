"""Building covering models in HiGHS from tables of which ball holds which point."""

from typing import TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray

from refmsr.model.matrix import Index

Floats: TypeAlias = NDArray[np.float64]
Marks: TypeAlias = NDArray[np.bool_]
Places: TypeAlias = NDArray[np.int32]
"""Of rows or columns, as HiGHS takes them."""


def quiet_highs() -> highspy.Highs:
    """An empty model that prints nothing, and goes on from its last basis when it changes."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("solver", "simplex")
    highs.setOptionValue("simplex_scale_strategy", 0)
    highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # Devex, which needs no set-up
    return highs


def add_covering_rows(highs: highspy.Highs, ones: Marks) -> None:
    """For each line of ``ones``, a row that asks for at least 1 from the columns marked."""
    count = len(ones)
    highs.addRows(count, np.ones(count), np.full(count, highspy.kHighsInf), *_packed(ones))


def add_columns(highs: highspy.Highs, costs: Floats, ones: Marks) -> None:
    """For each line of ``ones``, a non-negative variable that counts in the rows marked."""
    count = len(ones)
    highs.addCols(count, costs, np.zeros(count), np.full(count, highspy.kHighsInf), *_packed(ones))


def first_distinct(ones: Marks, most: int) -> Index:
    """The first few lines that differ. Of balls that hold the same points, one will do."""
    first: dict[bytes, int] = {}
    for at, line in enumerate(np.packbits(ones, axis=1)):
        if len(first) == most:
            break
        first.setdefault(line.tobytes(), at)
    return np.array(list(first.values()), dtype=np.intp)


def _packed(ones: Marks) -> tuple[int, Places, Places, Floats]:
    lines, places = np.divmod(np.flatnonzero(ones), max(1, ones.shape[1]))  # quicker than nonzero
    starts = np.searchsorted(lines, np.arange(len(ones)))
    return len(places), starts.astype(np.int32), places.astype(np.int32), np.ones(len(places))
