"""GraphML, GML and Pajek, through networkx, as the table of their edges."""

import io
import re
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING

from refmsr.input.construct.values import (
    NUMBER,
    question_doubles,
    require_few_enough,
)
from refmsr.input.reading import Reading
from refmsr.input.source import Source, damaged
from refmsr.input.table.records import table_of_records
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.extras import require_extra

if TYPE_CHECKING:
    import networkx

_MAX_BYTES = 2**27
"""networkx needs over twenty times a file's size."""
_PAJEK_SECTION = re.compile(r"(?im)^\*(\w*)[ \t]*(\d*)")
_PAJEK_EDGE = re.compile(rf"\*.*|\S+\s+\S+(\s+(?:{NUMBER.pattern}|[a-zA-Z]+)(\s.*)?)?")


def graphml_table(source: Source, reading: Reading) -> Table:
    data = _data(source, "GraphML")
    import networkx

    if len(re.findall(rb"<graph[\s>]", data)) > 1:
        raise InputError("it holds several graphs, or one within another")
    with damaged("GraphML file"):
        graph = networkx.read_graphml(io.BytesIO(data), force_multigraph=True)
    return _edge_table(graph, {}, data)


def gml_table(source: Source, reading: Reading) -> Table:
    """The vertices are named by their labels, unless these repeat or are missing."""
    data = _data(source, "GML")
    import networkx

    text = "".join(source.texts())
    if not re.search(r"\bmultigraph\s", text):  # or networkx would refuse parallel edges
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    with damaged("GML file"):
        graph = networkx.parse_gml(text, label=None)
    labels = {node: str(own["label"]) for node, own in graph.nodes(data=True) if "label" in own}
    return _edge_table(graph, labels if len(set(labels.values())) == len(graph) else {}, data)


def pajek_table(source: Source, reading: Reading) -> Table:
    data = _data(source, "Pajek")
    import networkx

    text = "".join(f"{line.strip()}\n" for _, line in source.lines() if line.lstrip()[0] != "%")
    sections = [(name.lower(), count) for name, count in _PAJEK_SECTION.findall(text)]
    for name, _ in sections:  # networkx would read a list of neighbours as an edge
        if name not in ("network", "vertices", "edges", "arcs", "matrix"):
            raise InputError(f"refmsr does not read Pajek's section *{name[:40]}; list the edges")
    listing = re.search(r"(?is)^\*(?:edges|arcs).*", text, re.MULTILINE)
    for line in listing[0].splitlines() if listing else ():  # or pass over a faulty weight
        if not _PAJEK_EDGE.fullmatch(line):
            raise InputError(f"{line[:40]!r} is no edge")
    text = re.sub(r"(?im)^\*arcs.*\n(?=\*edges)", "", text)  # an empty section directs nothing
    size, *more = (int(count[:9] or 0) for name, count in sections if name == "vertices")
    require_few_enough(size, "vertices")
    matrix = re.search(r"(?im)^\*matrix.*([^*]*)", text)  # networkx takes any number of rows
    if matrix and len(matrix[1].split()) != size**2:
        raise InputError(f"the matrix is cut short, or else not {size} × {size}")
    numbers = "".join(f"{at} {at}\n" for at in range(1, size + 1))  # which may be left out
    text = re.sub(r"(?im)^\*vertices.*\n(?=\*)", lambda line: line[0] + numbers, text)
    with damaged("Pajek file"):
        graph = networkx.parse_pajek(text)
    if more or len(graph) != size:
        raise InputError(f"it announces {size} vertices, but no one graph with so many names")
    return _edge_table(graph, {}, data)


def _data(source: Source, name: str) -> bytes:
    require_extra("networkx", "graphs", f"reading {name}")
    if len(data := source.data()) > _MAX_BYTES:
        raise InputError(f"more than {_MAX_BYTES >> 20} MiB of {name}; write its edges as a list")
    return data


def _edge_table(graph: "networkx.Graph", names: Mapping[Hashable, str], written: bytes) -> Table:
    defaults = graph.graph.get("edge_default", {})
    rows = [
        {**defaults, **data, "source": names.get(u, u), "target": names.get(v, v)}
        for u, v, data in graph.edges(data=True)
    ]
    doubles = {cell for row in rows for cell in row.values() if isinstance(cell, float)}
    long = (found.decode() for found in re.findall(rb"(?<![\d.])(?=[\d.]{16})\d+\.?\d*", written))
    question_doubles([number for number in long if float(number) in doubles])
    table = table_of_records(rows, ["source", "target"], are_keys=False)
    table.format, table.has_attributes, table.is_directed = "edges", True, graph.is_directed()
    table.names = [str(names.get(node, node)) for node in graph.nodes]
    return table
