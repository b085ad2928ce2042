"""What every format is shown, and what it answers."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from refmsr.input.reading import Reading
from refmsr.input.source import Source
from refmsr.input.table import npy, xlsx
from refmsr.input.table.delimited import text_table
from refmsr.input.table.grid import Grid, grid_of
from refmsr.input.table.json_table import is_json, json_table
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.json_value import Json
from refmsr.model.metric import Metric
from refmsr.model.wording import counted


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
        return self.source.head.startswith((npy.MAGIC, xlsx.MAGIC))

    @cached_property
    def is_text(self) -> bool:
        """Whether it is lines of text, and no array, workbook or JSON."""
        return not self.is_binary and not is_json(self.source.start)

    @cached_property
    def start(self) -> str:
        """The text in which a format declares itself."""
        return self.source.start[:100_000] if self.is_text else ""

    def lines(self) -> Iterator[tuple[int, str]]:
        if not self.is_text:
            raise InputError(f"a file of the format {self.reading.format} is plain text")
        return self.source.lines()

    def raw_table(self) -> Table:
        """Every row, titles included."""
        if self.source.head.startswith(npy.MAGIC):
            return npy.array_table(npy.read_array(self.source, self.reading.format))
        if self.source.head.startswith(xlsx.MAGIC):
            return xlsx.sheet_table(self.source.data(), self.reading)
        return (text_table if self.is_text else json_table)(self.source, self.reading)

    @cached_property
    def table(self) -> Table:
        table = self.raw_table()
        typed = self.is_text or self.source.head.startswith(xlsx.MAGIC)
        return table.tidy(self.reading.decimal_mark) if typed else table

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.table)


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
