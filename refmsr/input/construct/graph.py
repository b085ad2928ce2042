"""A metric from a graph: the lengths of its shortest paths."""

import math
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np
from sympy import Rational

from refmsr.input.construct.columns import Column, Selector, chosen, plain_title
from refmsr.input.construct.frames import as_frame, frame_columns
from refmsr.input.construct.scale import (
    Decimals,
    Scaled,
    checked_decimals,
    default_decimals,
    exactly,
    floats_rounded_up,
    is_computed,
    length_text,
    ratio_of,
    rounded_up,
    rounding_note,
    simplified,
    step,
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
from refmsr.input.geometry.paths import require_connected, shortest_paths
from refmsr.model.errors import InputError, InputWarning
from refmsr.model.metric import Metric
from refmsr.model.wording import counted, listed

_ENDS = [
    ("source", "target"),
    ("source", "destination"),
    ("origin", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("from", "to"),
    ("tail", "head"),
    *((f"{word}{gap}1", f"{word}{gap}2") for word in ("node", "vertex") for gap in ("", " ")),
]
_LENGTHS = ("weight", "length", "distance", "dist", "cost", "w", "d")


@runtime_checkable
class Graph(Protocol):
    """What we use of a networkx graph."""

    nodes: Iterable[Hashable]

    def edges(self, *, data: bool) -> Iterable[tuple[Hashable, Hashable, Mapping[str, object]]]: ...
    def is_directed(self) -> bool: ...
    def has_edge(self, u: Hashable, v: Hashable) -> bool: ...


@dataclass(frozen=True)
class Edges:
    """Pairs of vertices and their lengths (None: all 1); ``place(e)`` names edge e in an error."""

    ends: Sequence[tuple[Hashable, Hashable]]
    lengths: Values | None
    place: Callable[[int], str]
    vertices: Sequence[Hashable] | None = None


def from_edges(
    data: object, vertices: Iterable[Hashable] | None, weight: str | None, decimals: object
) -> Metric:
    order = None if vertices is None else list(vertices)
    if isinstance(data, Graph):
        order = list(data.nodes) if order is None else order
        ends, cells = _of_graph(data, weight)
    elif (frame := as_frame(data)) is not None:
        table = frame_columns(frame)
        tails, heads, *rest = edge_columns(table, None, weight)
        ends = list(zip(*(np.asarray(c.cells).tolist() for c in (tails, heads)), strict=True))
        cells = list(rest[0].cells) if rest else None
    else:
        ends, cells = _of_list(data, weight or "weight")

    def place(edge: int) -> str:
        return f"edge {edge}"

    lengths = None if cells is None else values_of(cells, place)
    return from_edge_list(Edges(ends, lengths, place, order), checked_decimals(decimals))


_Parts = tuple[list[tuple[Hashable, Hashable]], list[object] | None]


def _of_graph(graph: Graph, weight: str | None) -> _Parts:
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
    return _of_list(edges, weight or "weight") if keys else ([e[:2] for e in edges], None)


def _of_list(data: object, weight: str) -> _Parts:
    given = list(data) if isinstance(data, Set) else data  # networkx's edge views are sets
    edges = [list(items_of(e, f"edge {at}")) for at, e in enumerate(items_of(given, "the edges"))]
    ends: list[tuple[Hashable, Hashable]] = []
    for at, edge in enumerate(edges):
        if len(edge) not in (2, 3) or len(edge) != len(edges[0]):
            raise InputError(f"edge {at}: every edge must be (u, v, length), or every one (u, v)")
        u, v = edge[:2]
        if not isinstance(u, Hashable) or not isinstance(v, Hashable):
            raise InputError(f"edge {at}: a vertex must be a name or a number")
        ends.append((u, v))
    if not edges or len(edges[0]) == 2:
        return ends, None
    return ends, [e[2].get(weight) if isinstance(e[2], Mapping) else e[2] for e in edges]


def titled_ends(titles: Sequence[str]) -> tuple[int, int] | None:
    """The positions of the columns whose titles say that they are the two ends of edges."""
    plain = [plain_title(title) for title in titles]
    for tail, head in _ENDS:
        if tail in plain and head in plain:
            return plain.index(tail), plain.index(head)
    if plain[:2] in (["u", "v"], ["i", "j"]) and len(plain) == 3 and plain[2] in _LENGTHS[:5]:
        return 0, 1
    return None


def edge_columns(
    table: Sequence[Column], wanted: Selector | None, weight: str | None = None
) -> list[Column]:
    """The two ends, and the length if there is one."""
    if wanted is not None:
        found = chosen(table, wanted)
    else:
        table = [c for c in table if c.title != "" or c.position > 0]  # a saved index
        ends = titled_ends([column.title or "" for column in table]) or (0, 1)
        rest = [column for at, column in enumerate(table) if at not in ends]
        if weight is not None:
            rest = chosen(table, [weight])
        elif len(rest) > 1:
            rest = [c for c in rest if plain_title(c.title or "") in _LENGTHS] or rest
        found = [table[at] for at in ends if at < len(table)] + rest
    if len(found) not in (2, 3):
        raise InputError(
            f"an edge list has two vertices and a length, not {counted(len(found), 'column')}: "
            "choose them with --columns"
        )
    return found


def from_edge_list(edges: Edges, asked: Decimals | None) -> Metric:
    index = _numbered(edges)
    n = len(index)

    def place(edge: int) -> str:
        u, v = edges.ends[edge]
        return f"{edges.place(edge)} ({str(u)[:40]} to {str(v)[:40]})"

    lengths = np.ones(len(edges.ends)) if edges.lengths is None else edges.lengths
    require_finite(lengths, place, "length")
    for edge in np.flatnonzero(lengths < 0)[:1].tolist():
        shown = length_text(Rational(*ratio_of(lengths.tolist()[edge])))
        raise InputError(f"{place(edge)}: the length {shown} is negative")
    scaled, slack, decimals = _scaled(lengths, asked)
    pairs = [(index[u], index[v]) for u, v in edges.ends]
    shortest = _undirected(pairs, scaled, place)
    require_connected(shortest, list(index))
    paths, rounding = rounded_up(Scaled(shortest_paths(shortest, n), scaled.unit), decimals)
    paths, rounding = simplified(paths), rounding + slack * (n - 1)
    how = f"{counted(len(shortest), 'edge')}{' of length 1' * (edges.lengths is None)}"
    return Metric(
        paths.integers,
        paths.unit,
        names_of(list(index), n),
        rounding=rounding,
        known_metric=True,
        description=f"{counted(n, 'point')}, {how}, shortest paths"
        + rounding_note(rounding, decimals),
        reading={"decimals": decimals},
    )


def _numbered(edges: Edges) -> dict[Hashable, int]:
    """Vertices as given; else in numerical order if they count from 0 or 1; else as they appear."""
    seen = dict.fromkeys(vertex for pair in edges.ends for vertex in pair)
    for at, pair in enumerate(edges.ends):
        if any(v is None or v == "" or (isinstance(v, float) and math.isnan(v)) for v in pair):
            raise InputError(f"{edges.place(at)}: a vertex is missing")
    order = list(seen if edges.vertices is None else edges.vertices)
    require_few_enough(len(order))
    if not order:
        raise InputError("the graph is empty")
    if edges.vertices is None:
        for start in (0, 1):
            counting = range(start, start + len(order))
            for spelled in (list[Hashable](counting), list[Hashable](map(str, counting))):
                order = spelled if seen.keys() == set(spelled) else order
    index = {vertex: at for at, vertex in enumerate(order)}
    if len(index) < len(order):
        raise InputError("a vertex is listed twice")
    for vertex in seen:
        if vertex not in index:
            raise InputError(f"an edge ends at {str(vertex)[:40]}, which is not among the vertices")
    return index


def _scaled(lengths: Values, decimals: Decimals | None) -> tuple[Scaled, Rational, Decimals]:
    """The lengths as integers, the most by which one was rounded, and the paths' precision."""
    if decimals == "exact" or not is_computed(lengths):
        return exactly(lengths), Rational(0), "exact" if decimals is None else decimals
    logs = [math.log10(length) for length in lengths.tolist() if length > 0]
    if decimals is None:
        decimals = default_decimals(max(logs), logs)
        notice = f"the lengths are long floats and were rounded up to {length_text(step(decimals))}"
        warnings.warn(InputWarning(f"{notice} (--decimals sets the precision)"), stacklevel=5)
    # Coarse steps would add up along a path, so the longest edge keeps 8 digits in any case.
    fine = max(decimals, 8 - whole_digits(max(lengths.tolist())))
    return floats_rounded_up(lengths, fine), step(fine), decimals


def _undirected(
    pairs: Sequence[tuple[int, int]], lengths: Scaled, place: Callable[[int], str]
) -> dict[tuple[int, int], int]:
    """The shortest edge between each pair. If both directions are listed, they must agree."""
    sizes: list[int] = lengths.integers.tolist()
    best: dict[tuple[int, int], int] = {}
    parallel = None
    for edge, pair in enumerate(pairs):
        rival = best.setdefault(pair, edge)
        if sizes[rival] != sizes[edge]:
            parallel = parallel or f"{place(rival)} and {place(edge)}"
            best[pair] = min(rival, edge, key=sizes.__getitem__)
    for (u, v), edge in best.items():
        back = best.get((v, u), edge)
        if sizes[back] != sizes[edge]:
            there, home = (length_text(lengths.unit * sizes[e]) for e in (edge, back))
            raise InputError(
                f"the graph is not symmetric: {place(edge)} is {there}, but {place(back)} is {home}"
            )
    if parallel:
        warnings.warn(InputWarning(f"{parallel} differ; the shortest counts"), stacklevel=5)
    return {(min(pair), max(pair)): sizes[e] for pair, e in best.items() if pair[0] != pair[1]}
