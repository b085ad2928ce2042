"""Small instances that witnesses are built from."""

from collections.abc import Sequence
from typing import NamedTuple

from refmsr.audit.envelope import plain_simplex
from refmsr.model.ball import Ball, cost
from refmsr.model.matrix import IntMatrix, integer_matrix
from refmsr.model.metric import Metric
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.model.result import Objective
from refmsr.model.rows import MatrixRows
from refmsr.oracle.exhaustive import optimum
from refmsr.paper.instance import Instance, instance_of
from refmsr.paper.running.combining_stage import CombiningStage
from refmsr.paper.running.pipeline import Run, run_guess
from refmsr.paper.theorem6_bipoint import Bipoint

TWO_CLIQUES = (
    "Two cliques of five points, at distance 1 within and 10 between; k = 3, one ball guessed."
)


def line(*positions: int) -> IntMatrix:
    return integer_matrix([[abs(p - q) for q in positions] for p in positions])


def cliques(sizes: Sequence[int], apart: int) -> IntMatrix:
    """Distance 1 within each clique, and ``apart`` between two of them."""
    home = list(enumerate(clique for clique, size in enumerate(sizes) for _ in range(size)))
    return integer_matrix([[apart if p != q else int(i != j) for j, q in home] for i, p in home])


def lower_triangle(text: str) -> IntMatrix:
    """From the rows below the diagonal: ``"1; 2 3"`` has d(1, 0) = 1, d(2, 0) = 2, d(2, 1) = 3."""
    rows = [[*map(int, row.split()), 0] for row in ["", *text.split(";")]]
    points = range(len(rows))
    return integer_matrix([[rows[max(i, j)][min(i, j)] for j in points] for i in points])


def all_of(distances: IntMatrix, budget: int, radius_cap: int) -> Residual:
    """The residual instance in which every point is still to be covered."""
    points = tuple(range(len(distances)))
    return Residual(MatrixRows(distances), points, points, budget, radius_cap)


def optimum_of(instance: Instance) -> Exact:
    return optimum(Metric(instance.distances), instance.k, instance.objective)


class Example(NamedTuple):
    """A run that reached the end, with the paper's names for its parts."""

    run: Run
    bipoint: Bipoint
    combined: CombiningStage
    C1: int
    C2: int
    optimum_left: Exact
    """OPT′."""


def two_cliques(objective: Objective = "radii") -> Example:
    """The guess is correct, λ = 1/4, B₁ is five radius-0 balls and B₂ one ball of radius 1."""
    instance = instance_of(cliques([5, 5], apart=10), 3, objective)
    run = run_guess(instance, [Ball(0, 1)], "paper", plain_simplex)
    bipoint = run.bipoint_stage.bipoint if run.bipoint_stage else None
    if bipoint is None or run.combining_stage is None:
        raise ValueError("the two cliques gave no bipoint")
    left = optimum_of(instance) - cost(run.guess)
    C1, C2 = cost(bipoint.first), cost(bipoint.second)
    return Example(run, bipoint, run.combining_stage, C1, C2, left)
