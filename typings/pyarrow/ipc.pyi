from pyarrow import RecordBatch, Schema

class _File:
    schema: Schema
    num_record_batches: int
    def get_batch(self, at: int) -> RecordBatch: ...

def open_file(source: bytes) -> _File: ...
