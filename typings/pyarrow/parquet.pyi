from collections.abc import Iterator

from pyarrow import BufferReader, RecordBatch, Schema

class _Metadata:
    num_rows: int
    num_columns: int

class ParquetFile:
    metadata: _Metadata
    schema_arrow: Schema
    def __init__(self, source: BufferReader) -> None: ...
    def iter_batches(self, batch_size: int, *, use_threads: bool) -> Iterator[RecordBatch]: ...
