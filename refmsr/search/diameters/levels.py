"""Which sets of demands a node allows, and at what size."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from refmsr.certificate.diameters.cliques import Sizes
from refmsr.lp.highs import Marks
from refmsr.model.matrix import Index

Heights: TypeAlias = NDArray[np.int32]


class Levels:
    """Sizes by their rank, which is small and exact however long the distances are."""

    def __init__(self, sizes: Sizes) -> None:
        self.sizes, ranks = np.unique(sizes.table.ravel(), return_inverse=True)
        self.table: Heights = ranks.astype(np.int32).reshape(sizes.table.shape)
        self.limits = self.of(sizes.limits)

    def of(self, sizes: NDArray[np.int64]) -> Heights:
        """For each size, the first level that is no lower."""
        return np.searchsorted(self.sizes, sizes).astype(np.int32)

    def least(self, members: Marks) -> int | None:
        """The least level of a column with these members; None if they are allowed at none."""
        held = members.nonzero()[0]
        if not len(held):
            return None
        level = int(self.table[held].max(axis=0)[held].max())
        return level if level < self.limits[held].min() else None

    def admitting(self, members: Marks, heights: Heights, demand: int) -> Marks:
        """Which of some columns could meet one more demand at no higher level."""
        clash = (members & (self.table[demand] > heights[:, None])).any(axis=1)
        return np.asarray(
            ~clash & (self.table[demand, demand] <= heights) & (heights < self.limits[demand])
        )

    def filled(self, members: Marks, level: int, order: Index) -> Marks:
        """With every demand added that fits at this level, the earlier in ``order`` first."""
        members, new = members.copy(), members.nonzero()[0]
        free = order[~members[order] & (self.limits[order] > level)]
        while len(free := free[self.table[new].max(axis=0)[free] <= level]):
            first = first_to_fit(self.table[free][:, free] > level)
            new, free = free[first], free[~first]
            members[new] = True
        return members


def first_to_fit(clashes: Marks) -> Marks:
    """In a square table, the lines that clash with no earlier one."""
    return np.asarray(~clashes.any(axis=1) | (clashes.argmax(axis=1) > np.arange(len(clashes))))
