"""One ball of radius at most 3·e + 2·r(b*) covers a cluster, where e is the sum of its purses.

The term in b* is there only for the cluster that holds b*. Apply the lemma to the cluster's balls,
each weighted by its radius, but b* by 0. A path from a to any ball crosses b* at most once, so the
centre of a reaches every point within 3·w(I) + 2·r(b*). Without b*, the balls of I are disjoint and
lie in the components from before b*, whose purses pay for them.

The algorithm takes the cheapest ball at any centre; the lemma only bounds it.
"""

from refmsr.components.center_lemma import Center, Weights, lemma_bound
from refmsr.components.connected import Component
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require, require_none
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual


def weights_of(cluster: Component, bridge: Ball) -> Weights:
    return {ball: 0 if ball == bridge else ball.radius for ball in cluster}


def covering_ball(residual: Residual, cluster: Component) -> Ball:
    return residual.least_ball(residual.union(cluster))


def radius_bound(paid: Exact, bridge_radius: Exact) -> Exact:
    return lemma_bound(paid) + 2 * bridge_radius


def check_radius(
    residual: Residual, cluster: Component, bridge: Ball, center: Center, merged: Ball, e: Exact
) -> list[Fact]:
    claim, points = "cluster_radius", residual.union(cluster)
    extra, term = (bridge.radius, " + 2·r(b*)") if bridge in cluster else (0, "")
    needed = residual.radius(center.ball.center, points)
    paid = sum(ball.radius for ball in center.disjoint if ball != bridge)
    return [
        require_none(claim, "point outside the ball", len(points - residual.members(merged))),
        require(
            claim, f"radius needed at a ≤ 3·w(I){term}", needed, "<=", radius_bound(paid, extra)
        ),
        require(claim, "radius ≤ radius needed at a", merged.radius, "<=", needed),
        require(claim, f"radius ≤ 3·e{term}", merged.radius, "<=", radius_bound(e, extra)),
    ]
