"""Section 2.2: reject a guess when k′ balls of radius Rₘ plainly cannot cover X′.

Farthest-first traversal picks k′ centres A and then one more point. If that point is within 2·Rₘ
of A, so is all of X′. If not, the k′ + 1 points are pairwise more than 2·Rₘ apart, no ball of
radius Rₘ holds two of them, and the guess is wrong.

The paper calls this a k-MEDIAN approximation; the property that it uses, and the algorithm that it
cites, are those of k-CENTER.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require_count, require_none
from refmsr.model.residual import Residual


@dataclass(frozen=True)
class Precheck:
    """The centres A, the point of X′ farthest from them, and the verdict."""

    centers: tuple[int, ...]
    farthest: int
    accepted: bool


def precheck(residual: Residual) -> Precheck:
    """Needs |X′| > k′."""
    centers: list[int] = []
    farthest = residual.points[0]
    gap: dict[int, int] = {}
    while len(centers) < residual.budget:
        centers.append(farthest)
        row = residual.rows.row(farthest).tolist()
        gap = {j: min(row[j], gap.get(j, row[j])) for j in residual.points}
        farthest = max(gap, key=gap.__getitem__)
    accepted = bool(centers) and gap[farthest] <= 2 * residual.radius_cap
    return Precheck(tuple(centers), farthest, accepted)


def check_accepted(residual: Residual, centers: Sequence[int]) -> list[Fact]:
    claim = "precheck_cover"
    missed = residual.uncovered(Ball(i, 2 * residual.radius_cap) for i in centers)
    return [
        require_count(claim, "|A| ≤ k′", len(centers), "<=", residual.budget),
        require_none(claim, "centre outside X′", len(set(centers) - set(residual.points))),
        require_none(claim, "point of X′ farther than 2·Rₘ from A", len(missed)),
    ]


def check_rejected(residual: Residual, witnesses: Sequence[int]) -> list[Fact]:
    claim, points = "precheck_reject", set(witnesses).intersection(residual.points)
    d = residual.rows.block(list(points), list(points)).tolist()
    close = sum(d[i][j] <= 2 * residual.radius_cap for i, j in combinations(range(len(d)), 2))
    return [
        require_count(claim, "k′ < number of witnesses in X′", residual.budget, "<", len(points)),
        require_none(claim, "two witnesses within 2·Rₘ", close),
    ]
