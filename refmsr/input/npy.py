"""numpy's .npy files."""

import io
import math
import warnings

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from refmsr.input.table import Row, Table
from refmsr.model.errors import InputError

MAGIC = b"\x93NUMPY"


def read_array(data: bytes) -> NDArray[np.generic]:
    """A vector or a table of numbers. Nothing is unpickled, and the header is not trusted."""
    file = io.BytesIO(data)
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
    count = math.prod(shape)
    if count * dtype.itemsize > len(data) - file.tell():
        raise InputError(f"the file is cut short of the shape {shape} that it announces")
    array = np.frombuffer(data, dtype, count, file.tell())
    return array.reshape(shape, order="F" if by_columns else "C")


def array_table(array: NDArray[np.generic]) -> Table:
    numbers = array.astype(np.uint8) if array.dtype.kind == "b" else array
    rows = numbers.reshape(len(array), -1)
    table = Table.of((Row(at, map(str, row)) for at, row in enumerate(rows, 1)), "row")
    table.header = False
    return table
