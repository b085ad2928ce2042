"""Telling a matrix that floats made slightly uneven from one that is asymmetric or wrong."""

from collections.abc import Callable
from typing import Literal, TypeAlias, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.geometry.scale import Scaled, ratio_of, step
from refmsr.input.construct.digits import shortest
from refmsr.input.construct.precision import length_text
from refmsr.input.construct.values import Values, one_of
from refmsr.input.edition import note
from refmsr.model.errors import InputError
from refmsr.model.matrix import IntMatrix

Origin: TypeAlias = Literal["exact", "short floats", "computed floats", "single floats"]
Symmetrize: TypeAlias = Literal["max", "min", "mean"]

OR_SYMMETRIZE = "--symmetrize max, min or mean says what counts"

_EXTREME = {"max": np.maximum, "min": np.minimum}
_LIMITS = {
    "short floats": (10**6, 10**12, 10**12),
    "computed floats": (10**5, 10**6, 10**6),
    "single floats": (10**4, 10**5, 500),
}
"""A gap may be so many times below its entry, below the median, and on the diagonal."""

_Entry = TypeVar("_Entry", np.float64, np.int64)


def checked_symmetrize(how: object) -> Symmetrize | None:
    return one_of(get_args(Symmetrize), how, "symmetrize")


def symmetric_floats(values: Values, how: Symmetrize) -> Values:
    """One distance for both directions. A negative one stays, to be refused."""
    note(f"the {how} of the two directions")
    both = values / 2 + values.T / 2 if how == "mean" else _EXTREME[how](values, values.T)
    return np.where(values < 0, values, both)


def symmetric_integers(there: Scaled, back: IntMatrix, how: Symmetrize) -> Scaled:
    """The same, exactly; ``back`` counts the unit of ``there``."""
    note(f"the {how} of the two directions")
    back = np.where(there.integers < 0, there.integers, back)
    if how == "mean":
        return Scaled((there.integers.astype(object) + back) * 5, there.unit / 10)
    return Scaled(_EXTREME[how](there.integers, back), there.unit)


def are_singles(values: Values) -> bool:
    """Whether these were float32s: widened, or printed with the digits that such a one needs."""
    if values.dtype == object:
        return False
    sample = np.unique(values[:: len(values) // 40 + 1][:, :1000])
    with np.errstate(over="ignore"):
        singles = sample.astype(np.float32)
    needed = sum(float(f"{value:.5g}") != value and value % 1 != 0 for value in sample.tolist())
    alike = (singles == sample) | (shortest(singles) == sample)
    noise = np.abs(values.diagonal())
    printed = (noise < 1e-5).all() and (noise > 1e-8).any()  # with fewer digits, as by %g
    return bool(2 * needed >= len(sample) - 1 > 0 and (alike.all() or printed))


def evened(
    values: NDArray[_Entry], unit: Rational, place: Callable[[int, int], str], origin: Origin
) -> tuple[NDArray[_Entry], Rational]:
    """A symmetric, non-negative matrix with a zero diagonal, and the most that an entry moved."""
    even = values.copy()
    np.maximum(values, values.T, out=even)
    even[even < 0] = 0
    np.fill_diagonal(even, 0)
    rows, columns = np.nonzero(even != values)
    if not len(rows):
        return even, Rational(0)
    wanted, found = even[rows, columns], values[rows, columns]
    with np.errstate(over="ignore"):
        gaps = np.abs(wanted - found)
    median = np.sort(even, axis=None).item((even.size + len(even) - 1) // 2)
    real = np.flatnonzero(~_is_noise(gaps, wanted, rows == columns, median, origin))
    if not len(real):
        p, q = ratio_of(gaps.item(int(gaps.argmax())))
        bound = step(len(str(q)) - len(str(p)) - 1)
        return even, (bound / 10 if bound / 10 > Rational(p, q) else bound) * unit

    def shown(i: int, j: int) -> str:
        return length_text(Rational(*ratio_of(values.item(i, j))) * unit)

    first = real[np.argmax(found[real] < 0)]
    i, j = int(rows[first]), int(columns[first])
    if values[i, j] < 0:
        raise InputError(f"{place(i, j)}: the distance {shown(i, j)} is negative")
    if i == j:
        alike = "; similarities are no distances" * bool(values[i, i] == values.max())
        raise InputError(
            f"{place(i, j)}: a point's distance to itself is {shown(i, j)}, not 0{alike}"
        )
    i, j = sorted((i, j))
    raise InputError(
        f"the matrix is not symmetric: {place(i, j)} is {shown(i, j)}, "
        f"but {place(j, i)} is {shown(j, i)}; {OR_SYMMETRIZE}"
    )


def _is_noise(
    gaps: NDArray[_Entry],
    larger: NDArray[_Entry],
    diagonal: NDArray[np.bool_],
    median: float,
    origin: Origin,
) -> NDArray[np.bool_]:
    """A gap is noise if it is tiny beside the median, or small beside it and beside its entry.

    Short floats need room for float32's last bit. Computed ones need more: scikit-learn takes the
    root of |x|² − 2xy + |y|², which loses half its digits where x and y are close.
    """
    if origin == "exact":
        return np.zeros(len(gaps), dtype=bool)
    divide = np.true_divide if gaps.dtype.kind == "f" else np.floor_divide
    small, tiny, own = _LIMITS[origin]
    typical = np.array([median], dtype=gaps.dtype)
    slight = (gaps <= divide(np.maximum(larger, typical), small)) & (gaps <= divide(larger, 100))
    return np.asarray(slight | (gaps <= divide(typical, np.where(diagonal, own, tiny))), dtype=bool)
