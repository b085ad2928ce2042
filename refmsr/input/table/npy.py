"""numpy's .npy files."""

import io
import math
from typing import IO

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from refmsr.input.construct.columns import SAMPLE
from refmsr.input.construct.layout import condensed_points
from refmsr.input.construct.values import require_few_cells, require_few_enough
from refmsr.input.reading import Format, Reading
from refmsr.input.source import Source, damaged
from refmsr.input.table.table import Row, Table
from refmsr.model.errors import InputError


def npy_table(source: Source, reading: Reading) -> Table:
    return array_table(read_array(source, reading.format))


def read_header(file: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype[np.generic]]:
    """The shape, whether the array is stored by columns, and the type."""
    with damaged(".npy header"):
        if npy_format.read_magic(file) == (1, 0):
            return npy_format.read_array_header_1_0(file)
        return npy_format.read_array_header_2_0(file)


def read_array(source: Source, told: Format | None) -> NDArray[np.generic]:
    """A vector or a table of numbers. Nothing is unpickled, and the header is not trusted."""
    file = io.BytesIO(source.head)
    shape, by_columns, dtype = read_header(file)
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
    require_few_cells(*((count, 1) if side else (rows, count // rows)))
    array = np.frombuffer(data, dtype, count, file.tell())
    return array.reshape(shape, order="F" if by_columns else "C")


def array_table(array: NDArray[np.generic]) -> Table:
    """Only the first rows are spelled out; the columns are the array's own."""
    numbers = (array.astype(np.uint8) if array.dtype.kind == "b" else array).reshape(len(array), -1)
    head = numbers[: min(SAMPLE, 3 + 2**17 // numbers.shape[1])]
    rows = [Row(at, map(str, row[:SAMPLE])) for at, row in enumerate(head, 1)]
    return Table(rows, "row", is_long=len(head) < len(array), header=False, array=numbers)
