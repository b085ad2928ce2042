from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

class DataType: ...

class BufferReader:
    def __init__(self, data: bytes) -> None: ...

class Schema:
    names: list[str]
    pandas_metadata: Mapping[str, list[object]] | None

class RecordBatch:
    num_rows: int
    def validate(self, *, full: bool) -> None: ...

class ChunkedArray:
    type: DataType
    def to_numpy(self) -> NDArray[np.generic]: ...
    def to_pylist(self) -> list[object]: ...

class Table:
    @staticmethod
    def from_batches(batches: Iterable[RecordBatch], schema: Schema) -> Table: ...
    def column(self, at: int) -> ChunkedArray: ...

def total_allocated_bytes() -> int: ...
