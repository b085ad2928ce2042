"""Section 2.2: guess the g = 1/ε largest balls of an optimal solution.

The points that the guess B′ leaves uncovered are X′, k′ = k − g balls remain, and none of them
needs a radius above Rₘ, the smallest guessed radius. Hence g·Rₘ ≤ cost(B′), which for a correct
guess is the paper's Rₘ ≤ ε·OPT.

Section 3 uses the same guesses for diameters: a cluster lies in the ball around one end of its
diameter.
"""

from collections.abc import Sequence

from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact, require, require_count, require_none
from refmsr.model.residual import Residual
from refmsr.paper.instance import Instance, Variant


def candidate_balls(instance: Instance) -> list[Ball]:
    """The balls whose radius is the distance to some point; no others are ever needed."""
    return [
        Ball(center, radius)
        for center in instance.points
        for radius in sorted(set(instance.rows.row(center)[instance.point_array].tolist()))
    ]


def residual_of(instance: Instance, guess: Sequence[Ball], variant: Variant) -> Residual:
    covered = frozenset[int]().union(*map(instance.members, guess))
    points = tuple(j for j in instance.points if j not in covered)
    return Residual(
        instance.rows,
        points,
        centers=points if variant == "paper" else instance.points,
        budget=instance.k - len(guess),
        radius_cap=min(ball.radius for ball in guess),
    )


def check_guess(instance: Instance, guess: Sequence[Ball], residual: Residual) -> list[Fact]:
    claim, g, left_over = "guess_residual", len(guess), set(residual.points)
    covered = {j for i, r in guess for j, d in enumerate(instance.rows.row(i).tolist()) if d <= r}
    misplaced = [j for j in instance.points if (j in left_over) == (j in covered)]
    return [
        require_none(claim, "point wrongly in or out of X′", len(misplaced)),
        require_count(claim, "g ≤ k", g, "<=", instance.k),
        require_count(claim, "k′ = k − g", residual.budget, "==", instance.k - g),
        require("guess_cap", "g·Rₘ ≤ cost(B′)", g * residual.radius_cap, "<=", cost(guess)),
        require(
            claim, "Rₘ = least guessed radius", residual.radius_cap, "==", min(r for _, r in guess)
        ),
    ]
