"""A small instance and a guess for every branch that ``branches_of`` names.

Random metrics reach some of these once in thousands of guesses. The tests, the audit and the test
vectors all draw on this list. In most, two points far from the others are there to be guessed, and
their distance sets Rₘ.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from refmsr.model.ball import Ball
from refmsr.model.matrix import integer_matrix
from refmsr.model.result import Objective
from refmsr.model.triangle import closure
from refmsr.paper.instance import Instance, Variant, instance_of


class BranchExample(NamedTuple):
    purpose: str
    distances: list[list[int]]
    k: int
    guess: tuple[Ball, ...]
    variant: Variant = "paper"

    def instance(self, objective: Objective = "radii") -> Instance:
        return instance_of(integer_matrix(self.distances), self.k, objective)


def line(*positions: int) -> list[list[int]]:
    return [[abs(x - y) for y in positions] for x in positions]


def plane(*points: Sequence[int]) -> list[list[int]]:
    """L1 distances."""
    return [[abs(p[0] - q[0]) + abs(p[1] - q[1]) for q in points] for p in points]


def _graph(*edges: tuple[int, int, int]) -> list[list[int]]:
    """Shortest paths."""
    n = 1 + max(max(u, v) for u, v, _ in edges)
    lengths = np.where(np.eye(n, dtype=bool), 0, sum(length for *_, length in edges))
    for u, v, length in edges:
        lengths[u, v] = lengths[v, u] = length
    rows: list[list[int]] = closure(lengths).tolist()
    return rows


def with_last_pair_guessed(
    purpose: str, distances: list[list[int]], k: int, variant: Variant = "paper"
) -> BranchExample:
    guess = Ball(len(distances) - 1, distances[-1][-2])
    return BranchExample(purpose, distances, k, (guess,), variant)


_example = with_last_pair_guessed

EXAMPLES: dict[str, BranchExample] = {
    "k_is_1": BranchExample("one cluster", line(0, 3, 7), 1, (Ball(1, 4),)),
    "k_at_least_n": BranchExample("a cluster for each point", line(0, 3, 7), 3, (Ball(0, 0),)),
    "empty_residual": BranchExample(
        "the guess covers every point", line(0, 1, 2, 9, 10), 3, (Ball(1, 1), Ball(3, 1))
    ),
    "small_residual": _example("at most k′ points are left", line(0, 9, 20, 22), 3),
    "precheck_rejects": _example("the precheck rejects a guess", line(0, 7, 23, 25), 2),
    "search_rejects": _example(
        "without the precheck, the LP rejects a guess", line(0, 7, 23, 25), 2, "certified"
    ),
    "fractional_lp": _example(
        "LP(λ) has a fractional optimum",
        plane((2, 0), (3, 3), (5, 4), (7, 0), (30, 0), (36, 0)),
        3,
    ),
    "consolidate_merges": _example("CONSOLIDATE merges balls", line(0, 4, 20, 22), 2),
    "early_return": _example("the search ends with B and Bᶜ", line(0, 14, 50, 59), 2),
    "lines_cross": _example("x₁ and x₂ are optimal for one λ", line(5, 7, 9, 20, 22), 3),
    "bisection": _example("the search for λ bisects", line(2, 3, 4, 5, 16, 18), 4),
    "fill_adds": _example(
        "Fill adds a ball to B₂",
        plane((2, 4), (5, 0), (5, 2), (6, 8), (8, 0), (8, 2), (8, 6), (22, 0), (25, 0)),
        7,
    ),
    "fill_reaches_budget": _example(
        "Fill brings B₂ up to k′ balls",
        plane((-5, 0), (0, 0), (0, 5), (0, -5), (5, 0), (9, 0), (9, 4), (13, 0), (30, 0), (35, 0)),
        3,
    ),
    "case1": _example("a group in the first case", line(1, 2, 5, 6, 17, 19), 3),
    "case2": _example(
        "a group in the second case",
        _graph(
            *[(0, leaf, 10) for leaf in (1, 2, 3, 4)],
            *[(5, leaf, 10) for leaf in (4, 6, 7, 8, 9)],
            *[(8, 9, 3), (8, 10, 3), (11, 12, 7), (11, 13, 7)],
            *[(0, 11, 40), (0, 14, 40), (14, 15, 10)],
        ),
        8,
    ),
    "case3": _example("a group in the third case", line(0, 3, 36, 46), 2),
    "case4": _example("a group in the fourth case", line(5, 7, 9, 20, 22), 3),
    "fractional_z": _example("LP-Choose has a fractional z", line(0, 3, 6, 20, 23), 3),
    "group_left_apart": _example("LP-Choose leaves a group apart", line(2, 7, 8, 25, 29), 3),
    "merged_wins": _example("LP-Choose beats B₂ tripled", line(0, 2, 20, 25), 2),
    "tripled_wins": _example(
        "B₂ tripled beats LP-Choose",
        plane(
            *[(x, 0) for x in (-17, -11, -8, -5, 0, 5, 8, 11, 17)],
            *[(-8, 3), (0, 5), (0, -5), (8, 3), (40, 0), (45, 0)],
        ),
        5,
    ),
}
