"""The lemma: a connected graph with weights w ≥ 0 has a centre that an independent set pays for.

Let r(a, b) be the least, over paths from a to b, of w(a) plus twice the other weights, and f(a) a
vertex for which r(a, ·) is largest. There are a vertex a and an independent set I with

    r(a, f(a)) ≤ 3·w(I).

The step follows the proof. If f(a) = a, take I = {a}. Otherwise let h be a heaviest vertex, of
weight M, and keep an induced path v₀ = h, …, vₘ with an index t < m such that vₘ = f(vₜ), from
t = 0. Let x = f(vₜ₊₁). On an induced path from x to h, let s be the first vertex that equals or
touches one of v₀, …, vₜ, and A the part before s.

If A equals or touches some later vertex of the path, reroute the path from vₜ₊₁ through A to x. It
stays induced and t grows, so this ends. If not, F = A ∪ {v₂, …, vₘ} is two induced paths that touch
neither each other nor h. Either half of F, taken alternately, is independent together with h; and
so is {s, v₁}, unless those two are equal or touch. Let I be the heaviest of these, of weight β, so
w(F) ≤ 2·(β − M). Walk from vₜ on to vₘ, and from vₜ₊₁ back towards h, across to s and along A to x.
Beyond their first vertices the two walks use F and at most β + M more. Hence

    r(vₜ, f(vₜ)) + r(vₜ₊₁, f(vₜ₊₁)) ≤ 2·M + 2·(β + M) + 4·(β − M) = 6·β,

and one of vₜ and vₜ₊₁ will do.
"""

from collections.abc import Mapping
from heapq import heappop, heappush
from itertools import combinations
from typing import NamedTuple, TypeAlias

from refmsr.components.connected import Graph, induced_path
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require, require_none
from refmsr.model.numbers import Exact

Weights: TypeAlias = Mapping[Ball, int]


class Center(NamedTuple):
    """The vertex a and the independent set I."""

    ball: Ball
    disjoint: tuple[Ball, ...]


def reach(graph: Graph, w: Weights, a: Ball) -> dict[Ball, int]:
    """r(a, b) for every b."""
    found: dict[Ball, int] = {}
    waiting = [(w[a], a)]
    while waiting:
        length, b = heappop(waiting)
        if b not in found:
            found[b] = length
            for other in graph[b]:
                heappush(waiting, (length + 2 * w[other], other))
    return found


def find_center(graph: Graph, w: Weights) -> Center:
    def f(a: Ball) -> Ball:
        return max(graph, key=reach(graph, w, a).__getitem__)

    h = max(graph, key=w.__getitem__)
    v, t = induced_path(graph, h, f(h), graph), 0
    while t + 1 < len(v):
        x, near = f(v[t + 1]), {other for b in v[: t + 1] for other in graph[b]}
        back = induced_path(graph, x, h, graph)
        s = next(b for b in back if b in near)
        A = back[: back.index(s)]
        if x != v[t + 1] and not any(b in graph[later] for b in A for later in v[t + 1 :]):
            choices = [(h, *A[0::2], *v[2::2]), (h, *A[1::2], *v[3::2])]
            choices += [] if s in graph[v[1]] else [(s, v[1])]
            a = min(v[t], v[t + 1], key=lambda a: max(reach(graph, w, a).values()))
            return Center(a, max(choices, key=lambda balls: sum(w[b] for b in balls)))
        v, t = v[: t + 1] + induced_path(graph, v[t + 1], x, {*v[t + 1 :], *A}), t + 1
    return Center(v[t], (v[t],))


def lemma_bound(weight: Exact) -> Exact:
    """``weight`` is w(I)."""
    return 3 * weight


def check_center(graph: Graph, w: Weights, center: Center) -> list[Fact]:
    claim, a, independent = "center_lemma", center.ball, center.disjoint
    strangers = require_none(claim, "vertex outside the graph", len({a, *independent} - set(graph)))
    touching = sum(b in graph[other] for b, other in combinations(independent, 2))
    lengths, bound = reach(graph, w, a), lemma_bound(sum(w[b] for b in independent))
    return [
        strangers,
        require_none(claim, "two vertices of I that touch", touching),
        require_none(claim, "vertex with no path from a", len(graph) - len(lengths)),
        require(claim, "max r(a, ·) ≤ 3·w(I)", max(lengths.values()), "<=", bound),
    ]
