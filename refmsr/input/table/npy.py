"""numpy's .npy files."""

import io
import math
import warnings

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from refmsr.input.construct.columns import SAMPLE
from refmsr.input.construct.layout import condensed_points
from refmsr.input.construct.values import require_few_enough
from refmsr.input.reading import Format
from refmsr.input.source import Source
from refmsr.input.table.table import Row, Table
from refmsr.model.errors import InputError

MAGIC = b"\x93NUMPY"


def read_array(source: Source, told: Format | None) -> NDArray[np.generic]:
    """A vector or a table of numbers. Nothing is unpickled, and the header is not trusted."""
    file = io.BytesIO(source.head)
    try:
        with warnings.catch_warnings(action="ignore"):
            if npy_format.read_magic(file) == (1, 0):
                shape, by_columns, dtype = npy_format.read_array_header_1_0(file)
            else:
                shape, by_columns, dtype = npy_format.read_array_header_2_0(file)
    except Exception:  # the header is a Python literal, and its parser fails in many ways
        raise InputError("the .npy header is damaged") from None
    if dtype.kind not in "biuf":
        raise InputError(f"the array holds {dtype.name} values, not plain numbers")
    if len(shape) not in (1, 2) or min(shape) < 1:
        raise InputError(f"an array of shape {shape} is neither a vector nor a table")
    count, rows = math.prod(shape), shape[0]
    side = condensed_points(count) if count in shape else rows * (rows == shape[1])
    if side and told != "points":
        require_few_enough(side, "points in a matrix")
    else:
        require_few_enough(rows, "edges" if told in ("edges", "pairs") else "points")
    data = source.data()
    if count * dtype.itemsize > len(data) - file.tell():
        raise InputError(f"the file is cut short of the shape {shape} that it announces")
    array = np.frombuffer(data, dtype, count, file.tell())
    return array.reshape(shape, order="F" if by_columns else "C")


def array_table(array: NDArray[np.generic]) -> Table:
    """Only the first rows are spelled out; the columns are the array's own."""
    numbers = (array.astype(np.uint8) if array.dtype.kind == "b" else array).reshape(len(array), -1)
    head = numbers[: min(SAMPLE, 3 + 2**17 // numbers.shape[1])]
    rows = [Row(at, map(str, row[:SAMPLE])) for at, row in enumerate(head, 1)]
    return Table(rows, "row", is_long=len(head) < len(array), header=False, array=numbers)
