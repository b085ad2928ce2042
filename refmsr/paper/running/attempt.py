"""One guess and the solution that it led to, whichever steps lay between."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from refmsr.model.ball import Ball, cost
from refmsr.model.clustering import clusters_from_balls, clusters_from_sets, with_duplicates
from refmsr.model.errors import InputError, Violation
from refmsr.model.facts import Fact
from refmsr.model.metric import Metric
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.model.result import Cluster
from refmsr.paper.instance import Instance
from refmsr.paper.solution import Part, ball_part, total


@dataclass(frozen=True)
class Attempt:
    instance: Instance
    guess: tuple[Ball, ...]
    residual: Residual
    guess_facts: list[Fact]
    parts: tuple[Part, ...] = ()
    """The solution, guessed balls first; empty if the guess is rejected."""
    rest: Exact = 0
    """OPT_LP(λ) − λ·k′ where the search for λ ended; 0 where X′ needed no LP."""
    final_facts: Sequence[Fact] = ()

    @property
    def rejected(self) -> bool:
        return not self.parts

    @property
    def cost(self) -> int:
        return total(self.parts)

    @property
    def bound(self) -> Exact:
        """guessed + rest: at most the optimum if the guess is correct."""
        return cost(self.guess) + self.rest

    def guessed_parts(self) -> list[Part]:
        rows, objective = self.instance.rows, self.instance.objective
        return [ball_part(rows, objective, b, self.instance.members(b)) for b in self.guess]

    def singletons(self) -> list[Part]:
        """A cluster for each point of X′, which will do if they are at most k′."""
        centered = self.instance.objective == "radii"
        return [Part(frozenset({j}), 0, j if centered else None) for j in self.residual.points]


def clusters_of(attempt: Attempt, metric: Metric) -> tuple[Cluster, ...]:
    """The solution as a partition of all points, duplicates restored, priced on ``metric``.

    The attempt may have been on the metric's shortest-path closure.
    """
    instance, parts = attempt.instance, attempt.parts
    if instance.objective == "radii":
        balls = [Ball(center, size) for _, size, center in parts if center is not None]
        return clusters_from_balls(metric, balls, instance.rows)
    sets = [with_duplicates(part.points, instance.stand_ins) for part in parts]
    return clusters_from_sets(metric, sets)


@contextmanager
def reproducible(instance: Instance, guess: Sequence[Ball], variant: str) -> Iterator[None]:
    """Attach to a violation all that is needed to repeat the run, if its matrix can be held."""
    try:
        yield
    except Violation as violation:
        with suppress(InputError):
            violation.instance = {
                "objective": instance.objective,
                "k": instance.k,
                "variant": variant,
                "guess": [ball._asdict() for ball in guess],
                "distances": instance.distances.tolist(),
            }
        raise
