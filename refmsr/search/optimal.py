"""The ``optimal`` method: branch and bound, until the cost meets the bound."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from sympy import Rational

from refmsr.model.control import Control, Stopped
from refmsr.model.metric import Metric
from refmsr.model.result import Objective, Result
from refmsr.search.answer import Answer
from refmsr.search.diameters.far_groups import make_optimal
from refmsr.search.radii.bounder import RadiiBounder
from refmsr.search.searching import search_for
from refmsr.search.tree import Tree

_WORK_FOR_DIAMETERS = 10_000_000
"""The tree bounds radii, so it seldom settles diameters; it gets no more effort than this."""


def solve_optimal(
    metric: Metric, k: int, objective: Objective, control: Control, trace: bool
) -> Result:
    """With ``trace``, the largest ball of the best cover also goes through the paper's steps."""
    answer = Answer(metric, k, objective, control)
    tree = search_for(metric, k, "radii", control)
    if answer.partition:  # the tree's own cost is that of radii
        tree = Tree(RadiiBounder(metric, k, control), lambda _, *heard: answer.report(*heard))
    searched = False
    with suppress(Stopped):
        tree.grow(_WORK_FOR_DIAMETERS if answer.partition else None)
    with suppress(Stopped):
        balls = ((c.center, c.points) for c in tree.bounder.clusters())
        answer.cover.offer(answer._balls(balls))
        if answer.partition:
            answer.seed()
            bound = tree.certificate()[1]
            tick = _reporting_tick(answer, bound, control)
            make_optimal(metric.distances, answer.root.k, answer.partition, bound, tick)
            searched = True
        if trace:
            answer.run_pipeline(answer.largest_ball())
    certificate, bound = tree.certificate()
    result = replace(answer.result("optimal", [], bound, trace), certificate=certificate)
    if searched and not result.optimal:
        result = replace(result, optimal=True, optimal_by="search")
    if result.optimal:
        return replace(result, guaranteed_ratio=Rational(1))
    return replace(result, stopped_early=True)


def _reporting_tick(answer: Answer, bound: int, control: Control) -> Callable[[], None]:
    steps = 0

    def tick() -> None:
        nonlocal steps
        control.tick()
        if steps % 100 == 0:
            answer.report(bound, f"{steps:,} steps")
        steps += 1

    return tick
