"""``load``: any file of distances, points or edges as an exact metric."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import IO, Literal

from refmsr.input import metric as users
from refmsr.input.edition import under_edition
from refmsr.input.formats.choice import read_metric
from refmsr.input.formats.document import Document
from refmsr.input.reading import Reading, checked_reading
from refmsr.input.source import Source, name_of, opened
from refmsr.model.errors import InputError
from refmsr.model.matrix import integer_matrix
from refmsr.model.metric import Metric
from refmsr.model.rows import MatrixRows
from refmsr.model.triangle import closure as shortest_paths


def load(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    distance: str | None = None,
    decimals: int | Literal["exact"] | None = None,
    closure: bool | None = None,
    columns: str | Iterable[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    symmetrize: str | None = None,
    edition: int | None = None,
) -> users.Metric:
    """Read a file of distances, points or edges; "-" is standard input.

    The keyword arguments are the command line's flags. What they leave open is taken from the
    contents, and a file that could mean two things raises ``InputError``. The metric's
    ``description`` says how the file was read, and ``load(path, **metric.reading)`` reads it so
    again, also for a reading that an earlier release recorded; ``edition`` is for that alone.
    """
    arguments = {key: value for key, value in locals().items() if key != "path"}
    return users.public(load_with(path, arguments))


def load_with(path: str | os.PathLike[str], arguments: Mapping[str, object]) -> Metric:
    """``load`` with arguments that nobody vouches for, such as those that a result records."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"load takes a file's name, not {type(path).__name__}")
    reading = checked_reading(arguments)
    name = os.fspath(path).lower().removesuffix(".gz")
    if reading.format is None and name.endswith((".edges", ".edgelist")):
        reading = replace(reading, format="edges")
    with opened(path) as file:
        try:
            return parse(file, reading)
        except InputError as error:
            raise InputError(f"{name_of(path)}: {error}") from None


def parse(file: IO[bytes], reading: Reading) -> Metric:
    document = Document(Source(file, reading.encoding), reading)
    metric = under_edition(reading.edition, lambda: read_metric(document))
    settled = {**metric.reading, "closure": reading.closure}
    for key in ("delimiter", "decimal_mark", "encoding", "sheet", "symmetrize"):
        if (value := getattr(reading, key)) is not None:
            settled[key] = value
    return replace(_closed(metric) if reading.closure else metric, reading=settled)


def _closed(metric: Metric) -> Metric:
    if metric.known_metric:
        return metric
    closed = shortest_paths(metric.distances)
    shortened = int((closed != metric.distances).sum()) // 2
    rows = MatrixRows(integer_matrix(closed)).lying_in(metric.rows.space())
    rows.slack = 0
    return replace(
        metric,
        rows=rows,
        rounding=metric.rounding * max(len(metric) - 1, 1),
        known_metric=True,
        description=f"{metric.description}; shortest paths replace {shortened} of the distances",
    )
