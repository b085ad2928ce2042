"""Lower the thresholds of ``geometry/`` and ``model/``, so that small input takes every path."""

from contextlib import ExitStack, contextmanager
from importlib import import_module
from unittest.mock import patch

from hypothesis import strategies as st

LOW = {
    "geometry.computed.STORED_POINTS": 0,
    "geometry.computed.MATRIX_POINTS": 0,
    "geometry.computed._TILE": 4,
    "geometry.computed._LEAST_WIDTH": 3,
    "geometry.doubles.MATRIX_POINTS": 1,
    "geometry.extremes._FEW_COLUMNS": 2,
    "geometry.farthest._FEW_PAIRS": 2,
    "geometry.farthest._HOPS": 1,
    "geometry.frame.MATRIX_POINTS": 1,
    "geometry.frame._WIDTH_SAMPLE": 4,
    "geometry.norm_rows.FEW_POINTS": 1,
    "geometry.norms.MATRIX_POINTS": 1,
    "geometry.norms._NEIGHBOUR_ROWS": 2,
    "geometry.norms._NEIGHBOUR_SAMPLE": 4,
    "geometry.paths._KEPT_BYTES": 16,
    "geometry.scale._GLANCE": 2,
    "geometry.sphere.FEW_POINTS": 1,
    "geometry.sphere._SPARE_DIGITS": (1, 40),
    "model.free_ball._FLOATS_A_TICK": 4,
    "model.free_ball._INTEGERS_A_TICK": 2,
    "model.parallel._PIECES_A_THREAD": 1,
    "model.parallel._MOST_THREADS": 2,
    "model.pruning._LITTLE": 0.3,
    "model.pruning._PATIENCE": 2,
    "model.roots._FIRST_BITS": 1,
    "model.rows._PAIRS_AT_ONCE": 8,
    "model.rows._UNPRUNED_POINTS": 1,
    "model.triangle._LEADING_BITS": 3,
    "model.triangle._ROWS": 2,
    "search.closure._FIRST_ROWS": 1,
    "search.closure._ROWS_AT_ONCE": 2,
}
"""Past these lie the paths of large input. A name is patched in the module that reads it."""

FALLBACKS = {
    "geometry.computed.INT64_LIMIT": 4,
    "geometry.doubles._SAFE_SQUARE": 0,
    "geometry.frame._MOST_OFFSET": 2,
    "geometry.frame._SMALL_GRID": 4,
    "geometry.frame._TAME": 10,
    "geometry.norm_rows.WORD_LIMIT": 4,
    "geometry.norm_rows._MOST_ERROR": 0,
    "geometry.norms._CLOSE": 0.1,
    "geometry.norms._DOUBLES_LIMIT": 4,
    "geometry.paths.WHOLE_FLOATS": 4,
    "geometry.repeats._MIXER": 0,
    "geometry.scale.WORD_LIMIT": 4,
    "geometry.sphere._LARGEST_RADIUS": 0,
    "model.free_ball._FAR": 4,
    "model.matrix.INT64_LIMIT": 4,
    "model.rows.INT64_LIMIT": 4,
    "model.rows._DENSE_SHARE": 1,
    "search.closure._MOST_SEARCHED": 1,
}
"""Past these a shortcut is given up, so a test must also run with them as they are."""

_ALL = LOW | FALLBACKS


@contextmanager
def lowered(names=tuple(LOW)):
    """Build the metric inside the block: its default precision may differ from that outside."""
    with ExitStack() as stack:
        for name in names:
            module, constant = name.rsplit(".", 1)
            stack.enter_context(
                patch.object(import_module(f"refmsr.{module}"), constant, _ALL[name])
            )
        yield


@st.composite
def thresholds(draw):
    """Names for ``lowered``: none, those of large input, or a random mixture."""
    random = draw(st.randoms(use_true_random=True))
    low, fallbacks = draw(st.sampled_from([(1, 0), (1, 0), (0.7, 0), (0.7, 0.3), (0, 0)]))
    return [name for name in _ALL if random.random() < (low if name in LOW else fallbacks)]
