"""Many decimal numbers at numpy's pace. Each function says where it is unsure, for the caller
to settle those few numbers one by one."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_TENS = np.array([float(10**k) for k in range(200)])
_TENS_REST = np.array([float(10**k - int(float(10**k))) for k in range(200)])


def parsed(block: str) -> tuple[Floats, NDArray[np.bool_]] | None:
    """The floats nearest to the numbers between the zero bytes, and which may not stand for them.

    A float stands for a number of at most 15 digits, and for itself rounded to at most 19.
    None if some cell is no plain decimal.
    """
    data = block.encode(errors="replace") + b"\0"
    if data.translate(None, b"0123456789.+-eE\0"):
        return None
    try:
        floats = np.array(block.split("\0"), dtype=np.float64)
    except ValueError:
        return None
    chars = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(chars == 0)
    long = np.diff(ends, prepend=-1) > 16
    marks = _positions(chars > ord("9"), ends)
    huge = ends - marks > 3 + (chars[np.minimum(marks + 1, ends)] < ord("0"))
    if not long.any():
        return floats, huge
    points = _positions(chars == ord("."), ends)
    places = np.where(points < marks, marks - points - 1, 99)

    def digit(at: NDArray[np.intp]) -> NDArray[np.intp]:
        return np.maximum(chars.take(at, mode="clip").astype(np.intp) - ord("0"), 0)

    power = (digit(ends - 1) + 10 * digit(ends - 2) * (ends - marks > 2)) * (marks < ends)
    shift = places + np.where(chars.take(marks + 1, mode="clip") == ord("-"), power, -power)
    last = sum(digit(marks - 1 - at - (at >= places)) * 10**at for at in range(4))
    # The digits, as an integer, are within 1,200 of float × 10^shift, so their last four tell.
    with np.errstate(all="ignore"):
        size, at = np.abs(floats), shift.clip(0, 199)
        product, error = _product(size, _TENS[at])
        whole = np.floor(product)
        gap = ((whole.astype(np.uint64) % 10**4).astype(np.intp) - last + 5000) % 10**4 - 5000
        near = np.abs(gap + (product - whole) + error + size * _TENS_REST[at]) < 0.4999
    sure = (product < 9.99e14) | (near & (product < 9.99e18))
    return floats, huge | (long & ~(sure & (points < marks) & (shift == at)))


def _positions(found: NDArray[np.bool_], ends: NDArray[np.intp]) -> NDArray[np.intp]:
    """Where each cell has the one character that was found, or else the cell's end."""
    at = np.flatnonzero(found)
    if len(at) == len(ends):
        return at
    positions = ends.copy()
    positions[np.searchsorted(ends, at)] = at
    return positions


def _product(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """a × b and its rounding error, by Dekker's method."""
    a1, b1 = (x * (2**27 + 1) - (x * (2**27 + 1) - x) for x in (a, b))
    a2, b2 = a - a1, b - b1
    return a * b, ((a1 * b1 - a * b) + a1 * b2 + a2 * b1) + a2 * b2


def shortest(singles: NDArray[np.float32]) -> Floats:
    """For each float32, the float64 nearest to the shortest decimal that gives it back."""
    with np.errstate(all="ignore"):
        exact = singles.astype(np.float64)
        reach = np.abs(np.spacing(singles)).astype(np.float64) / 2
        places = 5 - np.floor(np.log10(np.abs(exact)))
    unsure = ~((places >= 0) & (places < 19)) | (np.abs(np.frexp(exact)[0]) == 0.5)
    found, pending = exact.copy(), np.flatnonzero(~unsure)
    for more in range(4):  # 6 digits, which include fewer, to 9
        power, given = _TENS[places[pending].astype(np.intp) + more], exact[pending]
        whole = np.rint(given * power)
        found[pending] = whole / power
        off = np.abs(found[pending] - given) / reach[pending]
        tied = (np.abs(whole - given * power) > 0.4999) & (off < 1)
        unsure[pending] |= tied | (np.abs(off - 1) < 1e-4)
        pending = pending[off > 1]
    unsure[pending] = True
    rare, copies = np.unique(singles[unsure], return_inverse=True)
    found[unsure] = rare.astype(str).astype(np.float64)[copies]
    return found
