"""Tables that are stored by columns: Parquet and Feather, through pyarrow."""

import re
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from refmsr.input.construct.values import require_few_cells
from refmsr.input.reading import Reading
from refmsr.input.source import MAX_BYTES, Source, damaged
from refmsr.input.table.records import table_of_columns
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.extras import require_extra

if TYPE_CHECKING:
    import pyarrow

_BATCH_ROWS = 8192
"""So many rows are unpacked between two looks at the limits."""


def parquet_table(source: Source, reading: Reading) -> Table:
    require_extra("pyarrow", "parquet", "reading Parquet")
    import pyarrow.parquet

    with damaged("Parquet file"):
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(source.data()))
        require_few_cells(file.metadata.num_rows, file.metadata.num_columns)
        return _arrow_table(file.schema_arrow, file.iter_batches(_BATCH_ROWS, use_threads=False))


def feather_table(source: Source, reading: Reading) -> Table:
    require_extra("pyarrow", "parquet", "reading Feather")
    import pyarrow.ipc

    with damaged("Feather file"):
        file = pyarrow.ipc.open_file(source.data())
        return _arrow_table(file.schema, map(file.get_batch, range(file.num_record_batches)))


def _arrow_table(schema: "pyarrow.Schema", batches: "Iterable[pyarrow.RecordBatch]") -> Table:
    """pandas saves its index last, and it is no coordinate."""
    import pyarrow

    kept, rows, before = [], 0, pyarrow.total_allocated_bytes()
    for batch in batches:
        batch.validate(full=True)
        kept.append(batch)
        rows += batch.num_rows
        require_few_cells(rows, len(schema.names))
        if pyarrow.total_allocated_bytes() - before > MAX_BYTES:
            raise InputError("it unpacks to more than 1 GiB")
    table = pyarrow.Table.from_batches(kept, schema)
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    order = sorted(range(len(schema.names)), key=lambda at: schema.names[at] not in index)
    titles = [re.sub(r"^__index_level_\d+__$", "", schema.names[at]) for at in order]
    cells = [_cells(table.column(at)) for at in order]
    return table_of_columns(titles, cells, sum(name in index for name in schema.names))


def _cells(column: "pyarrow.ChunkedArray") -> Collection[object]:
    """Numbers and lists of them in their own types, and all else as a CSV file would have it."""
    from pyarrow import types

    kind = column.type
    if types.is_integer(kind) or types.is_floating(kind) or types.is_nested(kind):
        return column.to_numpy()
    cells = column.to_numpy() if types.is_temporal(kind) else column.to_pylist()
    return [c.hex() if isinstance(c, bytes) else "" if c is None else str(c) for c in cells]
