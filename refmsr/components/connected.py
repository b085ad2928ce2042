"""The components of a set of balls: its classes under "share a point of X′".

They partition the balls, each is connected, and no point lies in two of them. So one ball from each
component of the support of x gives disjoint balls, as ROUND does, and the paper's search for λ can
count those instead.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from typing import TypeAlias

from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require_none
from refmsr.model.residual import Residual

Component: TypeAlias = tuple[Ball, ...]

Graph: TypeAlias = Mapping[Ball, Collection[Ball]]
"""For each ball, the balls that it meets, itself included."""


def graph_of(residual: Residual, balls: Iterable[Ball]) -> Graph:
    ordered, holders = sorted(balls), defaultdict[int, list[Ball]](list)
    for ball in ordered:
        for j in residual.members(ball):
            holders[j].append(ball)
    return {b: sorted({b}.union(*(holders[j] for j in residual.members(b)))) for b in ordered}


def components_of(residual: Residual, balls: Iterable[Ball]) -> tuple[Component, ...]:
    graph, seen, found = graph_of(residual, balls), set[Ball](), []
    for ball in graph:
        if ball not in seen:
            found.append(tuple(sorted(_paths_from(graph, ball, graph))))
            seen.update(found[-1])
    return tuple(found)


def induced_path(graph: Graph, start: Ball, end: Ball, within: Container[Ball]) -> list[Ball]:
    """A path of the fewest balls. Two of them meet only if they are consecutive."""
    return _paths_from(graph, start, within)[end]


def _paths_from(graph: Graph, start: Ball, within: Container[Ball]) -> dict[Ball, list[Ball]]:
    """Breadth first."""
    paths, waiting = {start: [start]}, [start]
    for ball in waiting:
        for other in graph[ball]:
            if other in within and other not in paths:
                paths[other] = [*paths[ball], other]
                waiting.append(other)
    return paths


def check_components(
    residual: Residual, balls: Iterable[Ball], components: Sequence[Component]
) -> list[Fact]:
    claim = "components_partition"
    placed, wanted = Counter(ball for found in components for ball in found), Counter(iter(balls))
    misplaced = (placed - wanted).total() + (wanted - placed).total()
    held = [residual.union(component) for component in components]
    shared = sum(map(len, held)) - len(frozenset[int]().union(*held))
    broken = sum(not _is_connected(residual, component) for component in components)
    return [
        require_none(claim, "ball that keeps the components from being a partition", misplaced),
        require_none(claim, "point in two components", shared),
        require_none(claim, "component that is empty or not connected", broken),
    ]


def _is_connected(residual: Residual, component: Component) -> bool:
    reached, left = residual.union(component[:1]), set(component)
    while met := {ball for ball in left if not reached.isdisjoint(residual.members(ball))}:
        reached, left = reached | residual.union(met), left - met
    return bool(reached) and not left
