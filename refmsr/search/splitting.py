"""Which question to ask of a fractional solution: is there a cluster of some size, somewhere?"""

import numpy as np

from refmsr.lp.highs import Floats

CLEARLY = 1e-5
"""An amount within this of 0 or 1 may be whole."""


def merits(amounts: Floats, sizes: Floats) -> tuple[Floats, Floats]:
    """What *yes* must add and what *no* must replace, or 0 where the answer is already clear.

    ``amounts`` has a line for each used column, the largest first, with its amount in each place.
    """
    so_far = amounts.cumsum(axis=0)
    lacking = np.maximum(1 - so_far, 0)
    steps = -np.diff(sizes, append=0)[:, None]
    added = (lacking * steps)[::-1].cumsum(axis=0)[::-1]
    replaced = (amounts * sizes[:, None]).cumsum(axis=0)
    undecided = (np.minimum(so_far, lacking) > CLEARLY) & (steps > 0)
    return added * undecided, replaced * undecided
