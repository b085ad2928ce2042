"""What every format is shown, and what it answers."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from refmsr.input.construct.graph import Edges, from_edge_list
from refmsr.input.construct.layout import Square
from refmsr.input.construct.matrix import from_square
from refmsr.input.reading import Reading
from refmsr.input.source import Source
from refmsr.input.table import arrays, networks, npy, stored, xlsx
from refmsr.input.table.delimited import text_table
from refmsr.input.table.grid import Grid, grid_of
from refmsr.input.table.json_table import is_json, json_table
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.json_value import Json
from refmsr.model.metric import Metric
from refmsr.model.wording import counted

_Reader: TypeAlias = Callable[[Source, Reading], Table]

_BINARY: dict[bytes, _Reader] = {
    rb"\x93NUMPY": npy.npy_table,
    rb"PK\x03\x04.{26}[^\0]{1,200}?\.npy": arrays.npz_table,
    rb"PK\x03\x04": xlsx.sheet_table,
    rb"MATLAB 5\.0 MAT": arrays.mat_table,
    rb"PAR1[\0-\x1f]": stored.parquet_table,
    rb"ARROW1\0": stored.feather_table,
}
_NETWORKS: dict[str, _Reader] = {
    r"\s*(<[\s\S]*)?<graphml": networks.graphml_table,
    r"(\s*(#|(creator|version|comment)\s).*\n)*+\s*graph\s*\[": networks.gml_table,
    r"(\s*(%|\*network).*\n)*+\s*\*vertices\s+\d": networks.pajek_table,
}


class Evidence(NamedTuple):
    weight: Literal["sure", "even", "slight"]
    """Read it so; refuse it, as it is as likely points; or read it as points, with a warning."""
    doubt: str = ""
    """What the user is told, with the way out."""


SURE = Evidence("sure")


@dataclass
class Document:
    source: Source
    reading: Reading
    in_doubt: bool = False
    """It may be no table of points at all, so advice on how to read it as one could mislead."""

    @property
    def is_binary(self) -> bool:
        return self.container in _BINARY.values()

    @cached_property
    def container(self) -> _Reader | None:
        """The reader of whatever holds the table, unless that is plain lines of text."""
        for magic, reader in _BINARY.items():
            if re.match(magic, self.source.head[:600], re.DOTALL):
                return reader
        start = self.source.start[:5000]
        found = (reader for mark, reader in _NETWORKS.items() if re.match(mark, start, re.I))
        return json_table if is_json(self.source.start) else next(found, None)

    @cached_property
    def start(self) -> str:
        """The text in which a format declares itself."""
        return "" if self.container else self.source.start[:100_000]

    def lines(self) -> Iterator[tuple[int, str]]:
        if self.container:
            raise InputError(f"a file of the format {self.reading.format} is plain text")
        return self.source.lines()

    def raw_table(self) -> Table:
        """Every row, titles included."""
        return (self.container or text_table)(self.source, self.reading)

    @cached_property
    def table(self) -> Table:
        table = self.raw_table()
        typed = self.container in (None, xlsx.sheet_table)
        return table.tidy(self.reading.decimal_mark) if typed else table

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.table)

    def matrix(self, square: Square, names: Iterable[object] | None) -> Metric:
        return from_square(square, names, self.reading.decimals, self.reading.symmetrize)

    def graph(self, edges: Edges) -> Metric:
        return from_edge_list(edges, self.reading.decimals, self.reading.symmetrize)


def recording(metric: Metric, **settled: Json) -> Metric:
    """The metric, with more of what it takes to read it again. None leaves a key out."""
    reading = {**metric.reading, **settled}
    return replace(metric, reading={k: v for k, v in reading.items() if v is not None})


def require_announced(announced: int, found: int, noun: str) -> None:
    if found != announced:
        cause = ": it is cut short" * (found < announced)
        raise InputError(f"the file announces {counted(announced, noun)} but has {found}{cause}")


def titled(metric: Metric, title: str) -> Metric:
    return replace(metric, description=f"{title}, {metric.description}")
