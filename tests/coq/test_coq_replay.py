"""What the Python really does with a guess is an outcome of the algorithms that Coq defines."""

import numpy as np
import pytest
from coq_replay import MODULES, in_modules, record_of, refuted, replay, space_text

from refmsr.components.running.branch_examples import EXAMPLES as COMPONENTS_EXAMPLES
from refmsr.components.running.branches import branches_of as components_branches_of
from refmsr.components.running.pipeline import run_components
from refmsr.model.matrix import integer_matrix
from refmsr.paper.algorithm1 import every_guess
from refmsr.paper.instance import instance_of
from refmsr.paper.polynomial_time import lp_limit
from refmsr.paper.running.branch_examples import EXAMPLES
from refmsr.paper.running.branches import branches_of
from refmsr.paper.running.pipeline import run_guess

pytestmark = pytest.mark.coq

OBJECTIVES = ("radii", "diameters")


def paper_run(name, objective, variant=None):
    example = EXAMPLES[name]
    return run_guess(example.instance(objective), example.guess, variant or example.variant)


def components_run(example, objective):
    return run_components(example.instance(objective), *example.guess)


def confirm(coq, runs, goals=lambda run: [replay(run)]):
    spaces = {}
    for run in runs:
        spaces.setdefault(space_text(run.instance.distances), {}).update(dict.fromkeys(goals(run)))
    done = coq(MODULES, in_modules(space + in_modules(texts) for space, texts in spaces.items()))
    assert done.returncode == 0, done.stderr


def test_the_papers_steps_through_every_branch(coq):
    runs = [paper_run(name, goal) for name in EXAMPLES for goal in OBJECTIVES]
    runs += [paper_run(name, "radii", "certified") for name in ("bisection", "fill_adds")]
    assert set().union(*map(branches_of, runs)) >= EXAMPLES.keys()
    confirm(coq, runs)


def test_the_components_algorithm_through_every_branch(coq):
    runs = [
        components_run(one, goal) for one in COMPONENTS_EXAMPLES.values() for goal in OBJECTIVES
    ]
    assert set().union(*map(components_branches_of, runs)) >= COMPONENTS_EXAMPLES.keys()
    searches = [run.search_stage.probes for run in runs if run.joining_stage]
    tried = [[probe.solution.multiplier for probe, _ in probes] for probes in searches]
    assert any(first == 4 * second for _, first, second, *_ in tried)
    confirm(coq, runs)


@pytest.mark.parametrize("k", [1, 3])
def test_every_guess_of_an_instance_full_of_ties(coq, k):
    lower = [[], [1], [1, 1], [3, 3, 3], [3, 3, 3, 1], [3, 3, 3, 2, 2], [3, 3, 3, 3, 3, 3]]
    triangle = np.array([row + [0] * (len(lower) - len(row)) for row in lower])
    instance = instance_of(integer_matrix((triangle + triangle.T).tolist()), k, "radii")
    runs = [
        run
        for guess in every_guess(instance, 1)
        for run in (run_guess(instance, guess), run_components(instance, *guess))
    ]
    assert {run.rejected for run in runs} == {True, False}
    confirm(coq, runs)


def test_the_checkers_limit_on_lps_is_the_proved_one(coq):
    sizes = [(n, b) for n in (1, 2, 3, 4, 7, 8, 31, 32) for b in (0, 1, 64)]
    goals = (f"Goal (lp_limit {n} {b} = {lp_limit(n, b)})%nat. reflexivity. Qed." for n, b in sizes)
    done = coq("statements", "\n".join(goals))
    assert done.returncode == 0, done.stderr


SPOILT = [
    ("cost", "({} + 1)"),
    ("probes", "tl {}"),
    ("probes", "removelast {}"),
    ("probes", "let l := {} in firstn 3 l ++ skipn 2 l"),
]
SPOILT_PAPER = [("anchors", "[point_at 99]"), ("added", "[]"), ("formed", "tl {}"), ("rate", "99")]
SPOILT_COMPONENTS = [("added", "[]"), ("star", "ball_at 0 0"), ("clusters", "map triple {}")]


def test_a_run_with_a_wrong_step_is_no_outcome(coq):
    paper = paper_run("fill_adds", "radii")
    components = components_run(COMPONENTS_EXAMPLES["bridge_comes_later"], "radii")

    def goals(run):
        true = record_of(run) | {"cost": run.cost}
        changes = SPOILT + (SPOILT_PAPER if run is paper else SPOILT_COMPONENTS)
        wrong = [replay(run, **{name: change.format(true[name])}) for name, change in changes]
        return [replay(run), *map(refuted, wrong)]

    confirm(coq, [paper, components], goals)
