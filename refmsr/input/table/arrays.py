"""Files of several arrays: numpy's .npz and MATLAB's .mat. Nothing is unpickled."""

import io
import json
import math
import re
import subprocess
import sys
import zipfile
from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from refmsr.input.construct.values import require_few_cells
from refmsr.input.reading import Reading
from refmsr.input.source import Source, damaged
from refmsr.input.table.npy import array_table, read_array, read_header
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.wording import listed

_AS_MTX = "write a graph in Matrix Market format, or points as a full array"
_NUMBERS = re.compile(r"double|single|logical|u?int\d+")
_MAT_TO_NPY = """
import io, json, sys, numpy, scipy.io
name, saved = json.loads(sys.argv[1]), io.BytesIO()
arrays = scipy.io.loadmat(io.BytesIO(sys.stdin.buffer.read()), variable_names=[name])
numpy.save(saved, arrays[name], allow_pickle=False)
sys.stdout.buffer.write(saved.getvalue())
"""
"""It runs in a process of its own, since a damaged file can crash scipy's reader."""


class _Array(NamedTuple):
    name: str
    shape: tuple[int, ...]
    is_numeric: bool


def npz_table(source: Source, reading: Reading) -> Table:
    with damaged(".npz archive"), zipfile.ZipFile(io.BytesIO(source.data())) as archive:
        members = {name.removesuffix(".npy"): name for name in archive.namelist()}
        if {"format", "shape", "data"} <= members.keys():
            raise InputError(f"it holds one of scipy's sparse matrices; {_AS_MTX}")
        arrays = []
        for name, member in members.items():
            with archive.open(member) as file:
                shape, _, dtype = read_header(file)
            arrays.append(_Array(name, shape, dtype.kind in "biuf"))
        name = _chosen(arrays, reading.sheet)
        with archive.open(members[name]) as file:
            array = read_array(Source(file), reading.format)
    return _table(array, name, arrays)


def mat_table(source: Source, reading: Reading) -> Table:
    from scipy.io import whosmat

    data = source.data()
    with damaged("MATLAB file"):
        variables = whosmat(cast(str, io.BytesIO(data)))  # scipy's stubs allow only a file's name
    arrays = [_Array(name, size, bool(_NUMBERS.fullmatch(kind))) for name, size, kind in variables]
    name = _chosen(arrays, reading.sheet)
    shape = next(array.shape for array in arrays if array.name == name)
    require_few_cells(max(shape), min(shape))
    command = [sys.executable, "-P", "-c", _MAT_TO_NPY, json.dumps(name)]
    child = subprocess.run(command, input=data, capture_output=True, check=False)
    if child.returncode:
        raise InputError(f"the array {name[:40]} is damaged or cut short, or else sparse")
    array = read_array(Source(io.BytesIO(child.stdout)), reading.format)
    is_vector = array.shape[0] == 1  # MATLAB has no arrays of one dimension
    return _table(array.T if is_vector else array, name, arrays)


def _chosen(arrays: Sequence[_Array], wanted: str | None) -> str:
    """The only table of numbers, or the only vector if there is no table of any kind."""
    plain = [a.name for a in arrays if a.is_numeric and len(a.shape) < 3 and math.prod(a.shape) > 1]
    tables = [a.name for a in arrays if math.prod(a.shape) > max(a.shape, default=1)]
    if not plain:
        raise InputError(f"it holds no full table or vector of numbers; if it is sparse, {_AS_MTX}")
    if wanted is not None and wanted not in plain:
        raise InputError(f"there is no table {wanted[:40]!r}; there are {listed(plain)}")
    found = [wanted] if wanted else [name for name in plain if name in tables or not tables]
    if not found:
        raise InputError(f"{tables[0][:40]} is no full table of numbers; see --sheet for a vector")
    if len(found) > 1:
        raise InputError(f"it holds the arrays {listed(found)}; choose with --sheet")
    return found[0]


def _table(array: NDArray[np.generic], name: str, arrays: Sequence[_Array]) -> Table:
    table = array_table(array)
    if others := [other.name for other in arrays if other.name != name]:
        table.notes.append(f"array {name[:40]}, not {listed(others)}")
    return table
