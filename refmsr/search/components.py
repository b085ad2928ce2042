"""The ``components`` method: that algorithm on the one-ball guesses of least bound.

On any guess it returns a clustering of cost at most 3 or 4 times guessed + rest. Once the run's own
dual is among the certificate's weights, the guess's bound is at least that bracket. So if the guess
still has the least of all bounds, the cost is within the ratio of the certificate's bound.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import compress

import numpy as np
from sympy import Rational

from refmsr.certificate.radii.nodes import Leaf, Split, write_certificate
from refmsr.components.ratios import RATIO, check_ratio
from refmsr.components.running.pipeline import VARIANT, ComponentsRun, run_components
from refmsr.components.running.trace import components_trace
from refmsr.model.ball import Ball
from refmsr.model.control import Control, Progress, Stopped
from refmsr.model.errors import InputError
from refmsr.model.json_value import JsonObject
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.metric import Metric
from refmsr.model.numbers import Exact, ceiling
from refmsr.model.result import Cluster, Objective, Result
from refmsr.paper.instance import Instance
from refmsr.paper.running.attempt import reproducible
from refmsr.search.allowance import Allowance
from refmsr.search.closure import clusters_from_closure
from refmsr.search.radii.bounder import RadiiBounder
from refmsr.search.radii.guesses import Guesses
from refmsr.search.searching import result_of, search_for
from refmsr.search.steps import has_room_for_any_guess, instance_for
from refmsr.search.tree import Node

_GUESSES = 6
"""The promise may need fewer; the others tighten the bound and meet cheaper clusterings."""


def require_room(metric: Metric) -> None:
    """Refuse a run that would not end in reasonable time, before any work is done."""
    if not has_room_for_any_guess(metric):
        raise InputError(
            f"--method components takes at most {MATRIX_POINTS:,} points, not {len(metric):,}; "
            "use --method certified"
        )


def solve_components(
    metric: Metric, k: int, objective: Objective, control: Control, trace: bool
) -> Result:
    """A run that is stopped before its first guess succeeds returns one cluster."""
    search, finished = GuessSearch(metric, k, objective, control), False
    with suppress(Stopped):
        search.run()
        finished = True
    run = search.best
    clusters = search.clusters or search_for(metric, 1, objective, control).bounder.clusters()
    return replace(
        result_of(metric, k, objective, "components", clusters, *search.certificate()),
        guaranteed_ratio=Rational(RATIO[objective]) if finished and metric.known_metric else None,
        pipeline_cost=run.cost * metric.unit if run else None,
        pipeline_on_closure=run is not None and not metric.known_metric,
        stopped_early=not finished,
        trace=components_trace(run, metric) if run and trace else None,
    )


class GuessSearch:
    """Holds the cheapest run so far, its clusters, and a certificate that is always valid."""

    def __init__(
        self,
        metric: Metric,
        k: int,
        objective: Objective,
        control: Control,
        most_work: int | None = None,
    ) -> None:
        self._allowance = Allowance(control, most_work)
        self.best: ComponentsRun | None = None
        self.clusters: tuple[Cluster, ...] = ()
        self._metric, self._k, self._objective, self._control = metric, k, objective, control
        self._guesses = Guesses(metric.rows, k)

    def run(self) -> None:
        """Go on until the best run is within the ratio of the bound.

        May raise ``Stopped``, and ``OutOfWork``.
        """
        self._bound_every_guess()
        objective, tried = self._objective, set[Ball]()
        instance = instance_for(self._metric, self._k, objective, self._allowance.tick)
        while True:
            guess, bound = self._guesses.least()
            self._report(bound, f"{len(tried)} guesses")
            enough = bound * (RATIO[objective] if len(tried) >= _GUESSES else 1)
            if self.best and (guess in tried or self.best.cost <= enough):
                with reproducible(instance, [guess], VARIANT):
                    check_ratio(objective, self.best.cost, bound, 0)
                return
            tried.add(guess)
            self._try(instance, guess)

    def certificate(self) -> tuple[JsonObject, int]:
        leaf, bound = self._guesses.needed()
        return write_certificate(self._metric, [leaf]), bound

    def _report(self, bound: int, status: str) -> None:
        unit = self._metric.unit
        cost = self.best.cost * unit if self.best else None
        self._control.report(Progress(cost, bound * unit, status))

    def _bound_every_guess(self) -> None:
        """The dual of the relaxation with no guess does that, and spares most guesses a run."""
        bounder = RadiiBounder(self._metric, self._k, self._control)
        root: Node[Split, Leaf] = Node(Leaf())

        def report(bound: int, status: str) -> bool:
            """Half of a limited allowance is left for the guesses."""
            self._report(bound, status)
            return self._allowance.left is not None and 2 * bounder.work > self._allowance.left

        with suppress(Stopped):
            bounder.seed()
            if bounder.cost:
                bounder.evaluate(root, report)
        self._allowance.spend(bounder.work)
        for vector in root.leaf.weights:
            pairs = zip(root.leaf.demands, vector, strict=True)
            self._guesses.add({j: Rational(y, root.leaf.scale) for j, y in pairs})

    def _try(self, instance: Instance, guess: Ball) -> None:
        self._control.tick()
        first_copy = Ball(instance.stand_ins[guess.center], guess.radius)
        run = run_components(instance, first_copy, self._allowance.exact_lp)
        if not run.rejected and (self.best is None or run.cost < self.best.cost):
            self.best, self.clusters = run, clusters_from_closure(run, self._metric)
        if run.search_stage:
            dual = run.search_stage.solution.dual
            factor = self._beyond_any_cost(run, dual) if run.rejected else 1
            self._guesses.add({j: factor * y for j, y in dual.items()})

    def _beyond_any_cost(self, run: ComponentsRun, dual: Mapping[int, Rational]) -> Exact:
        """No k′ balls hold all the weight that rejects a guess, so a multiple proves any bound."""
        residual = run.residual
        inside = residual.between(residual.center_array, list(dual)) <= residual.radius_cap
        heaviest = max(sum(compress(dual.values(), line)) for line in np.unique(inside, axis=0))
        left = sum(dual.values()) - residual.budget * heaviest
        return ceiling(Rational(self._metric.rows.ceiling + 1) / left)
