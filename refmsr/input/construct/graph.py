"""A metric from a graph: the lengths of its shortest paths."""

import math
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np
from sympy import Rational

from refmsr.geometry.computed import finished
from refmsr.geometry.paths import PathRows
from refmsr.geometry.scale import (
    Decimals,
    Scaled,
    default_decimals,
    exactly,
    magnitude,
    ratio_of,
    step,
)
from refmsr.input.construct.ends import edge_columns
from refmsr.input.construct.frames import as_frame, frame_columns
from refmsr.input.construct.noise import OR_SYMMETRIZE, Symmetrize, symmetric_integers
from refmsr.input.construct.precision import (
    checked_decimals,
    floats_rounded_up,
    is_computed,
    length_text,
    rounding_note,
    whole_digits,
)
from refmsr.input.construct.values import (
    Values,
    items_of,
    names_of,
    require_few_enough,
    require_finite,
    values_of,
)
from refmsr.model.errors import InputError
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.metric import Metric
from refmsr.model.rows import Index
from refmsr.model.wording import counted, listed, warn


@runtime_checkable
class Graph(Protocol):
    """What we use of a networkx graph."""

    nodes: Iterable[Hashable]

    def edges(self, *, data: bool) -> Iterable[tuple[Hashable, Hashable, Mapping[str, object]]]: ...
    def is_directed(self) -> bool: ...
    def has_edge(self, u: Hashable, v: Hashable) -> bool: ...


@dataclass(frozen=True)
class Edges:
    """For each edge, the positions of its two ends in ``vertices``, and its length (None: 1)."""

    ends: Index
    vertices: Sequence[Hashable]
    lengths: Values | None
    row: Callable[[int], str]
    """Where an edge was written."""

    def place(self, edge: int) -> str:
        u, v = (str(self.vertices[end])[:40] for end in self.ends[edge])
        return f"{self.row(edge)} ({u} to {v})"

    def codes(self, ends: Index) -> Index:
        """One number for each ordered pair."""
        return ends[:, 0] * len(self.vertices) + ends[:, 1]

    def components(self) -> Index:
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import connected_components

        tails, heads = self.ends.T.astype(np.int32)
        graph = csr_matrix((np.ones(len(tails)), (tails, heads)), (len(self.vertices),) * 2)
        return connected_components(graph, directed=False)[1].astype(np.intp)

    def question_direction(self) -> None:
        """For a file that calls its edges directed."""
        one_way = ~np.isin(self.codes(self.ends[:, ::-1]), self.codes(self.ends))
        for edge in np.flatnonzero(one_way)[:1].tolist():
            warn(f"{self.place(edge)} leads one way only, but was read as leading both ways")


def numbered(
    tails: Sequence[Hashable],
    heads: Sequence[Hashable],
    lengths: Values | None,
    row: Callable[[int], str],
    given: Iterable[Hashable] | None = None,
) -> Edges:
    """Vertices as given; else in numerical order if they count from 0 or 1; else as they appear."""
    cells = [*tails, *heads]
    cells[0::2], cells[1::2] = tails, heads
    seen = dict.fromkeys(cells)
    for v in seen:
        if v is None or v == "" or (isinstance(v, float) and math.isnan(v)):
            raise InputError(f"{row(cells.index(v) // 2)}: a vertex is missing")
    order = list(seen if given is None else given)
    for start in (0, 1) if given is None else ():
        counting = range(start, start + len(order))
        for spelled in (list[Hashable](counting), list[Hashable](map(str, counting))):
            order = spelled if all(map(seen.__contains__, spelled)) else order
    index = {vertex: at for at, vertex in enumerate(order)}
    if len(index) < len(order):
        raise InputError("a vertex is listed twice")
    for vertex in seen:
        if vertex not in index:
            where = row(cells.index(vertex) // 2)
            raise InputError(f"{where}: {str(vertex)[:40]} is not among the vertices")
    ends = np.fromiter(map(index.__getitem__, cells), np.intp, len(cells))
    return Edges(ends.reshape(-1, 2), order, lengths, row)


def from_edges(
    data: object,
    vertices: Iterable[Hashable] | None,
    weight: str | None,
    decimals: object,
    symmetrize: Symmetrize | None,
) -> Metric:
    rest: Sequence[Collection[object]]
    if isinstance(data, Graph):
        vertices = data.nodes if vertices is None else vertices
        tails, heads, *rest = _of_graph(data, weight)
    elif (frame := as_frame(data)) is not None:
        require_few_enough(len(frame.index), "edges")
        used = edge_columns(frame_columns(frame), None, weight)
        tails, heads = (np.asarray(column.cells).tolist() for column in used[:2])
        rest = [column.cells for column in used[2:]]
    else:
        tails, heads, *rest = _of_list(data, weight or "weight")
    lengths = values_of(rest[0], "edge {}".format) if rest else None
    edges = numbered(tails, heads, lengths, "edge {}".format, vertices)
    return from_edge_list(edges, checked_decimals(decimals), symmetrize)


def _of_graph(graph: Graph, weight: str | None) -> list[Sequence[Hashable]]:
    edges = list(graph.edges(data=True))
    for u, v, _ in edges if graph.is_directed() else ():
        if not graph.has_edge(v, u):
            raise InputError(f"the graph is directed: {u} leads to {v}, but not back")
    keys = sorted({str(key) for *_, attributes in edges for key in attributes})
    if edges and (weight or "weight") not in keys and (weight or keys):
        raise InputError(
            f"no edge has the attribute {weight or 'weight'!r}; name the lengths with weight= "
            f"(the edges have: {listed(keys) or 'none'}), or pass graph.edges() to count hops"
        )
    return _of_list(edges, weight or "weight")[: 3 if keys else 2]


def _of_list(data: object, weight: str) -> list[Sequence[Hashable]]:
    """The edges by columns."""
    if type(data).__name__.endswith("MultiEdgeView") and isinstance(data, Mapping):
        data = [(u, v, attributes) for (u, v, _), attributes in data.items()]  # not their keys
    given = items_of(list(data) if isinstance(data, Set) else data, "the edges")  # views are sets
    require_few_enough(len(given), "edges")
    rows = given.tolist() if isinstance(given, np.ndarray) and given.dtype != np.float32 else given
    edges = [items_of(edge, f"edge {at}") for at, edge in enumerate(rows)]
    for at, edge in enumerate(edges):
        if len(edge) not in (2, 3) or len(edge) != len(edges[0]):
            raise InputError(f"edge {at}: every edge must be (u, v, length), or every one (u, v)")
        if not isinstance(edge[0], Hashable) or not isinstance(edge[1], Hashable):
            raise InputError(f"edge {at}: a vertex must be a name or a number")
    columns: list[Sequence[Hashable]] = [*zip(*edges, strict=True)] or [(), ()]
    if len(columns) == 2 or all(isinstance(cell, Mapping) and not cell for cell in columns[2]):
        return columns[:2]
    return [*columns[:2], [c.get(weight) if isinstance(c, Mapping) else c for c in columns[2]]]


def from_edge_list(edges: Edges, asked: Decimals | None, symmetrize: Symmetrize | None) -> Metric:
    n = len(edges.vertices)
    require_few_enough(n, "vertices")
    if not n:
        raise InputError("the graph is empty")
    lengths = np.ones(len(edges.ends)) if edges.lengths is None else edges.lengths
    require_finite(lengths, edges.place, "length")
    for edge in np.flatnonzero(lengths < 0)[:1].tolist():
        shown = length_text(Rational(*ratio_of(lengths.item(edge))))
        raise InputError(f"{edges.place(edge)}: the length {shown} is negative")
    scaled, slack, decimals = _scaled(lengths, asked, n)
    ends, scaled = _undirected(edges, scaled, symmetrize)
    for apart in np.flatnonzero((parts := edges.components()) != parts[0])[:1].tolist():
        u, v = (str(edges.vertices[end])[:40] for end in (0, apart))
        raise InputError(f"the graph is disconnected: no path leads from {u} to {v}")
    if n > 2 and not lengths.any():
        warn("every edge has length 0: is the third column a key, and no length?")
    paths = PathRows(n, ends, scaled.integers)
    rows, unit, rounding = finished(paths, scaled.unit, decimals)
    rounding += slack * (n - 1)
    how = f"{counted(len(ends), 'edge')}{' of length 1' * (edges.lengths is None)}"
    return Metric(
        rows=rows,
        unit=unit,
        names=names_of(edges.vertices, n),
        rounding=rounding,
        known_metric=True,
        description=f"{counted(n, 'point')}, {how}, shortest paths"
        + rounding_note(rounding, decimals),
        reading={"decimals": decimals},
        keys=(("node", edges.vertices),),
    )


def _scaled(
    lengths: Values, decimals: Decimals | None, vertices: int
) -> tuple[Scaled, Rational, Decimals]:
    """The lengths as integers, the most by which one was rounded, and the paths' precision."""
    if decimals == "exact" or not is_computed(lengths):
        return exactly(lengths), Rational(0), "exact" if decimals is None else decimals
    if decimals is None:
        logs = [math.log10(length) for length in lengths.tolist() if length > 0]
        decimals = default_decimals(max(logs), logs)
        if vertices > MATRIX_POINTS:  # so that long paths stay within 64 bits
            decimals = min(decimals, 9 - magnitude(max(logs)))
        notice = f"the lengths are long floats and were rounded up to {length_text(step(decimals))}"
        warn(f"{notice} (--decimals sets the precision)")
    # Coarse steps would add up along a path, so the longest edge keeps 8 digits in any case.
    fine = max(decimals, 8 - whole_digits(max(lengths.tolist())))
    return floats_rounded_up(lengths, fine), step(fine), decimals


def _undirected(edges: Edges, lengths: Scaled, how: Symmetrize | None) -> tuple[Index, Scaled]:
    """The shortest edge between each pair. Two directions must agree, or are combined."""
    sizes, ends = lengths.integers, edges.ends
    rising = np.argsort(sizes, kind="stable")
    _, firsts, pair = np.unique(edges.codes(ends)[rising], return_index=True, return_inverse=True)
    best = np.sort(rising[firsts])
    codes = edges.codes(np.sort(ends[best], axis=1))
    _, kept, way = np.unique(codes, return_index=True, return_inverse=True)
    there, back = best[kept], best[kept]
    other = np.flatnonzero(sizes[best] != sizes[there[way]])
    back[way[other]] = best[other]
    for at in way[other[:1]].tolist() if how is None else ():
        first, second = (
            f"{edges.place(edge)} is {length_text(lengths.unit * int(sizes[edge]))}"
            for edge in (there[at], back[at])
        )
        raise InputError(f"the graph is not symmetric: {first}, but {second}; {OR_SYMMETRIZE}")
    for at in np.flatnonzero(sizes[rising] != sizes[rising[firsts][pair]])[:1].tolist():
        first, second = map(edges.place, sorted((rising[firsts[pair[at]]], rising[at])))
        warn(f"{first} and {second} differ; the shortest counts")
    apart = ends[there, 0] != ends[there, 1]
    found = Scaled(sizes[there[apart]], lengths.unit)
    return ends[there[apart]], symmetric_integers(found, sizes[back[apart]], how) if how else found
