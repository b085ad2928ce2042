"""A cluster has diameter at most 4·e + 2·r(b*), where e is the sum of its purses.

The term in b* is there only for the cluster that holds b*. Join the two farthest points by a chain
of the fewest balls. Their distance is at most twice the chain's radii. The chain is an induced
path, so its odd balls are disjoint and so are its even ones. Without b*, which the chain passes at
most once, the purses pay for each of the two sets.
"""

from collections.abc import Sequence
from itertools import pairwise

from refmsr.components.connected import Component, graph_of, induced_path
from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact, require, require_none
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.paper.solution import diameter


def widest_chain(residual: Residual, cluster: Component) -> tuple[Ball, ...]:
    _, *ends = residual.rows.widest(sorted(residual.union(cluster)))
    start, end = (next(ball for ball in cluster if j in residual.members(ball)) for j in ends)
    graph = graph_of(residual, cluster)
    return tuple(induced_path(graph, start, end, graph))


def chain_bound(radii: Exact) -> Exact:
    return 2 * radii


def diameter_bound(e: Exact, bridge_radius: Exact) -> Exact:
    return chain_bound(2 * e + bridge_radius)


def check_diameter(
    residual: Residual, cluster: Component, bridge: Ball, chain: Sequence[Ball], e: Exact
) -> list[Fact]:
    claim, size = "cluster_diameter", diameter(residual.rows, residual.union(cluster))
    extra, term = (bridge.radius, " + 2·r(b*)") if bridge in cluster else (0, "")
    gaps = sum(not residual.meet(ball, following) for ball, following in pairwise(chain))
    return [
        require_none(claim, "gap in the chain", gaps),
        require(claim, "diameter ≤ 2·(radii of the chain)", size, "<=", chain_bound(cost(chain))),
        require(claim, f"diameter ≤ 4·e{term}", size, "<=", diameter_bound(e, extra)),
    ]
