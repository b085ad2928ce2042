"""Choosing a file's format by the evidence. It is points only if nothing speaks against that."""

from dataclasses import replace
from typing import NamedTuple, Protocol

from refmsr.input.formats import (
    adjacency,
    arff,
    chart,
    dimacs,
    edges,
    foreign,
    matrix,
    matrix_market,
    orlib,
    pairs,
    phylip,
    pmedcap,
    points,
    tsplib,
)
from refmsr.input.formats.document import Document, Evidence
from refmsr.input.reading import Format
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.wording import warn


class _Module(Protocol):
    def evidence(self, document: Document) -> Evidence | None: ...
    def read(self, document: Document) -> Metric: ...


class _Entry(NamedTuple):
    module: _Module
    noun: str
    flags: tuple[str, ...] = ()
    """Which of --distance, --columns and --symmetrize it takes."""
    kinds: tuple[Format, ...] = ()
    """The plain formats by which a user may also ask for it."""


_FLAGS = ("distance", "columns", "symmetrize")
_OF_POINTS, _OF_PAIRS, _OF_DISTANCES = _FLAGS[:2], _FLAGS[1:], _FLAGS[2:]
_DECLARED: dict[Format, _Entry] = {
    "tsplib": _Entry(tsplib, "a TSPLIB file", ("distance", "symmetrize")),
    "mtx": _Entry(
        matrix_market, "a Matrix Market file", _FLAGS, ("edges", "pairs", "matrix", "points")
    ),
    "dimacs": _Entry(dimacs, "a DIMACS graph", _OF_DISTANCES, ("edges",)),
    "arff": _Entry(arff, "an ARFF file", _OF_POINTS, ("points",)),
    "pmedcap": _Entry(pmedcap, "a capacitated p-median file", ("distance",), ("points", "orlib")),
    "phylip": _Entry(phylip, "a PHYLIP matrix", _OF_DISTANCES, ("matrix",)),
}
_TABLES: dict[Format, _Entry] = {
    "chart": _Entry(chart, "a mileage chart", _OF_DISTANCES, ("matrix",)),
    "adjacency": _Entry(adjacency, "an adjacency matrix", _OF_DISTANCES),
    "matrix": _Entry(matrix, "a matrix", _OF_DISTANCES),
    "orlib": _Entry(orlib, "an OR-Library graph"),
    "edges": _Entry(edges, "an edge list", _OF_PAIRS),
    "pairs": _Entry(pairs, "a table of pairs", _OF_PAIRS),
    "points": _Entry(points, "points", _OF_POINTS),
}
FORMATS = _DECLARED | _TABLES
"""In the order in which they are asked for their evidence."""


def read_metric(document: Document) -> Metric:
    reading = document.reading
    name, doubts = _chosen(document)
    entry = FORMATS[name]
    try:
        for flag in _FLAGS:
            if getattr(reading, flag) is not None and flag not in entry.flags:
                raise InputError(f"--{flag} does not apply to the format {name}")
        metric = entry.module.read(document)
    except InputError as error:
        aside = "".join(doubts[:1]) if name == "points" else f"read as {entry.noun}"
        if not aside or reading.format:
            raise
        see = "; see --format" * (name in ("matrix", "orlib", "edges"))  # these could be points
        raise InputError(f"{error} ({aside}{see})") from None
    for doubt in doubts:
        warn(f"read as points, but {doubt}" if name == "points" else doubt)
    if name == "matrix" and reading.format is None:
        adjacency.question(metric)
    notes = document.table.notes if "table" in vars(document) else []
    return replace(
        metric,
        description="; ".join([metric.description, *notes]),
        reading={"format": name, **metric.reading},
    )


def _chosen(document: Document) -> tuple[Format, list[str]]:
    reading = document.reading
    foreign.refuse_binary(document.source.head)
    if told := reading.format:
        for name, entry in FORMATS.items() if reading.edition > 1 else ():
            if told in entry.kinds and entry.module.evidence(document):
                return name, []
            if told == "points" and name in _DECLARED and entry.module.evidence(document):
                return told, [f"it declares itself {entry.noun}"]
        return told, []
    foreign.refuse_text(document)
    doubts: dict[str, list[str]] = {"even": [], "slight": []}
    for name, entry in FORMATS.items():
        if name in _TABLES and document.table.format:
            return document.table.format, []
        if found := entry.module.evidence(document):
            if found.weight == "sure":
                return name, [found.doubt] * bool(found.doubt)
            doubts[found.weight].append(found.doubt)
    if reading.distance is not None:
        return "points", []
    if doubts["even"] and reading.columns is None:
        raise InputError(doubts["even"][0])
    document.in_doubt = any(doubts.values())
    return "points", [*doubts["even"], *doubts["slight"]][:1]
