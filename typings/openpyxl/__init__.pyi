from collections.abc import Iterator
from typing import BinaryIO, Literal, overload

class Cell:
    value: object
    data_type: str

class _Sheet:
    title: str
    sheet_state: str
    def reset_dimensions(self) -> None: ...
    @overload
    def iter_rows(self) -> Iterator[tuple[Cell, ...]]: ...
    @overload
    def iter_rows(self, *, values_only: Literal[True]) -> Iterator[tuple[object, ...]]: ...

class _Workbook:
    worksheets: list[_Sheet]
    def __getitem__(self, title: str) -> _Sheet: ...

def load_workbook(filename: BinaryIO, *, read_only: bool, data_only: bool) -> _Workbook: ...
