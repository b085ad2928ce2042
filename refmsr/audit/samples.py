"""The generated instances on which claims are tested, with their optima and their runs.

They come from a fixed seed and go to the exact simplex alone, so every audit sees the same cases.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, product
from random import Random
from typing import NamedTuple, TypeVar, get_args

from sympy import Rational

from refmsr.audit.envelope import plain_simplex
from refmsr.audit.instances import all_of, line, lower_triangle
from refmsr.components.running.branch_examples import EXAMPLES as COMPONENT_EXAMPLES
from refmsr.components.running.pipeline import ComponentsRun, run_components
from refmsr.model.ball import Ball
from refmsr.model.clustering import total_cost
from refmsr.model.errors import Violation
from refmsr.model.matrix import IntMatrix, integer_matrix, radius
from refmsr.model.metric import Metric
from refmsr.model.numbers import ceiling
from refmsr.model.residual import Residual
from refmsr.model.result import Cluster, Objective
from refmsr.model.triangle import closure
from refmsr.oracle.exhaustive import optimal_clusters
from refmsr.paper.groups import Group
from refmsr.paper.guess import candidate_balls
from refmsr.paper.instance import Instance, Variant, instance_of
from refmsr.paper.running.branch_examples import EXAMPLES
from refmsr.paper.running.combining_stage import Merge, merge_into_ball, merge_into_set
from refmsr.paper.running.pipeline import Run, run_guess

SEED = 56
METRICS = 96

AIMED = (
    ("3; 4 7; 7 4 6; 9 9 5 9", 2, 5),
    ("2; 4 2; 6 4 2; 8 6 4 2", 2, 2),
    ("2; 2 4; 4 2 6; 5 7 3 9", 2, 3),
    ("2; 5 3; 7 5 3; 4 2 5 3; 3 5 3 6 3", 4, 3),
    ("3; 5 3; 5 3 4; 7 5 2 2; 3 5 2 2 4", 4, 3),
    ("7; 4 3; 5 4 7; 9 8 5 12; 4 5 8 3 13", 4, 5),
    ("2; 3 4; 3 5 6; 6 7 3 9; 4 2 2 7 5", 4, 3),
    ("8; 9 1; 9 8 7; 9 9 9 2; 9 5 4 8 6", 3, 8),
    ("9; 11 2; 11 10 12; 2 7 9 11; 10 6 8 4 10", 3, 9),
)
"""X′, k′ and Rₘ that reach what random metrics seldom do: a fractional LP, Fill, the first case."""

_Run = TypeVar("_Run")

_OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
_VARIANTS: tuple[Variant, ...] = get_args(Variant)


class Solved(NamedTuple):
    """An instance with its optimum, and an optimal solution of the fewest clusters."""

    instance: Instance
    optimum: int
    clusters: tuple[Cluster, ...]

    def balls(self) -> list[Ball]:
        """B*, largest first. For diameters, each cluster's ball is around an end of it."""
        balls = []
        for cluster in self.clusters:
            reach = {i: radius(self.instance.distances, i, cluster.points) for i in cluster.points}
            center, end = cluster.center_point, max(reach, key=reach.__getitem__)
            balls.append(Ball(end if center is None else center, int(cluster.cost)))
        return sorted(balls, key=lambda ball: -ball.radius)


class Correct(NamedTuple):
    """The run on a correct guess, with OPT and OPT′."""

    run: Run
    optimum: int
    optimum_left: int


class Samples:
    """Nothing is computed before some evidence asks for it, and nothing twice."""

    def __init__(self) -> None:
        self.violations: list[Violation] = []
        """What checkers raised on the way. Those runs and groups are left out."""

    @cached_property
    def solved(self) -> list[Solved]:
        return [
            _solve(instance_of(distances, k, objective))
            for distances, k in _metrics(Random(SEED))
            for objective in _OBJECTIVES
        ]

    def solved_for(self, objective: Objective) -> list[Solved]:
        return [one for one in self.solved if one.instance.objective == objective]

    @cached_property
    def correct(self) -> list[Correct]:
        """Both variants on the one and the two largest balls of each optimal solution."""
        found = []
        for one, g, variant in product(self.solved, (1, 2), _VARIANTS):
            balls = one.balls()
            if g < len(balls) and (run := self._run(one.instance, balls[:g], variant)):
                found.append(Correct(run, one.optimum, sum(r for _, r in balls[g:])))
        return found

    @cached_property
    def runs(self) -> list[Run]:
        """The correct guesses, random ones and aimed ones. Most statements hold for any guess."""
        chance, runs = Random(SEED), [one.run for one in self.correct]
        for one, variant in product(self.solved, _VARIANTS):
            balls = candidate_balls(one.instance)
            guess = [balls[_below(chance, len(balls))]]
            runs += filter(None, [self._run(one.instance, guess, variant)])
        for objective, variant in product(_OBJECTIVES, _VARIANTS):
            runs += filter(None, (self._run(*one, variant) for one in _aimed(objective)))
        return runs

    @cached_property
    def merges(self) -> list[Merge]:
        """The groups of the runs, and random ones: the bounds hold for any balls that meet."""
        merges = [m for run in self.runs if (c := run.combining_stage) for m in c.merges]
        chance = Random(SEED)
        for one, _ in product(self.solved, range(4)):
            residual, group = _random_group(chance, one.instance)
            merge = merge_into_ball if one.instance.objective == "radii" else merge_into_set
            try:
                merges.append(merge(residual, group))
            except Violation as violation:
                violation.instance = {
                    "group": str(group),
                    "distances": one.instance.distances.tolist(),
                }
                self.violations.append(violation)
        return merges

    @cached_property
    def correct_components(self) -> list[tuple[ComponentsRun, int]]:
        """The components algorithm on the largest ball of some optimal solutions, with OPT."""
        runs = (
            (self._components(one.instance, one.balls()[0]), one) for one in self.solved[:METRICS]
        )
        return [(run, one.optimum) for run, one in runs if run]

    @cached_property
    def component_runs(self) -> list[ComponentsRun]:
        """Those, and an instance for each of its branches."""
        aimed = (
            self._components(example.instance(objective), *example.guess)
            for example, objective in product(COMPONENT_EXAMPLES.values(), _OBJECTIVES)
        )
        return [*(run for run, _ in self.correct_components), *filter(None, aimed)]

    def _components(self, instance: Instance, guess: Ball) -> ComponentsRun | None:
        return self._unless_stopped(lambda: run_components(instance, guess, plain_simplex))

    def _run(self, instance: Instance, guess: Sequence[Ball], variant: Variant) -> Run | None:
        return self._unless_stopped(lambda: run_guess(instance, guess, variant, plain_simplex))

    def _unless_stopped(self, run: Callable[[], _Run]) -> _Run | None:
        try:
            return run()
        except Violation as violation:
            self.violations.append(violation)
            return None


def _solve(instance: Instance) -> Solved:
    metric = Metric(instance.distances)
    clusters = optimal_clusters(metric, instance.k, instance.objective)
    while len(clusters) > 1:
        fewer = optimal_clusters(metric, len(clusters) - 1, instance.objective)
        if total_cost(fewer) > total_cost(clusters):
            break
        clusters = fewer
    return Solved(instance, int(total_cost(clusters)), clusters)


def _aimed(objective: Objective) -> Iterator[tuple[Instance, Sequence[Ball]]]:
    for example in EXAMPLES.values():
        yield example.instance(objective), example.guess
    for rows, budget, cap in AIMED:
        distances = _with_far_clique(lower_triangle(rows), cap)
        yield instance_of(distances, budget + 1, objective), [Ball(len(distances) - 1, cap)]


def _random_group(chance: Random, instance: Instance) -> tuple[Residual, Group]:
    """A ball, and up to three that meet it. Small radii are the more likely."""
    balls = sorted(candidate_balls(instance), key=lambda ball: ball.radius)
    ball = balls[_below(chance, len(balls) // 2)]
    near = [other for other in balls if instance.members(other) & instance.members(ball)]
    members = {near[_below(chance, len(near) // 2 + 1)] for _ in range(1 + _below(chance, 3))}
    cap = ceiling(Rational(max(r for _, r in (ball, *members)), 3))
    return all_of(instance.distances, 1, cap), Group(ball, tuple(sorted(members)))


def _metrics(chance: Random) -> Iterator[tuple[IntMatrix, int]]:
    """Each has a far clique to be guessed, so that the rest is left to the LP, or has none."""
    for number in range(METRICS):
        n = 5 + _below(chance, 4)
        distances = (_on_a_line, _in_a_graph, _in_clumps)[number % 3](chance, n)
        k = 2 + _below(chance, n - 3)
        if number % 5:
            reach = int(distances.max(axis=1).min())
            distances, k = _with_far_clique(distances, 1 + _below(chance, reach)), k + 1
        yield distances, k


def _on_a_line(chance: Random, n: int) -> IntMatrix:
    return line(*accumulate((1, 1, 2, 3, 5, 8)[_below(chance, 6)] for _ in range(n)))


def _in_a_graph(chance: Random, n: int) -> IntMatrix:
    """Short edges of nearly one length, which make the LP fractional."""
    rows = [[(3, 3, 4, 12, 12, 12, 12)[_below(chance, 7)] for _ in range(i)] for i in range(n)]
    return _closed(rows)


def _in_clumps(chance: Random, n: int) -> IntMatrix:
    """Tight clumps near one another, which make groups with several members of positive radius."""
    home = [_below(chance, 3) for _ in range(n)]
    return _closed(
        [[(1 if home[i] == home[j] else 5) + _below(chance, 4) for j in range(i)] for i in range(n)]
    )


def _with_far_clique(distances: IntMatrix, size: int) -> IntMatrix:
    rows = [row[:i] for i, row in enumerate(distances.tolist())]
    far = [10 * int(distances.max())] * len(rows)
    return _closed([*rows, *([*far, *[size] * i] for i in range(3))])


def _closed(rows: Sequence[Sequence[int]]) -> IntMatrix:
    """The shortest-path metric of the lengths below a diagonal."""
    points = range(len(rows))
    lengths = [[rows[max(i, j)][min(i, j)] if i != j else 0 for j in points] for i in points]
    return closure(integer_matrix(lengths))


def _below(chance: Random, count: int) -> int:
    """Only ``random()`` is promised to give the same numbers in every version of Python."""
    return int(chance.random() * count)
