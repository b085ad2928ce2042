"""What the Python pipeline really does meets the hypotheses of the Coq theorems."""

import numpy as np
import pytest
from coq_replay import (
    balls_term,
    consolidating,
    fate_term,
    record_term,
    run_fields,
    space_text,
)

from refmsr.certificate.coq import list_term
from refmsr.model.matrix import integer_matrix
from refmsr.paper.algorithm1 import every_guess
from refmsr.paper.instance import instance_of
from refmsr.paper.running.branch_examples import EXAMPLES
from refmsr.paper.running.branches import branches_of
from refmsr.paper.running.pipeline import run_guess

pytestmark = pytest.mark.coq

REPLAY = "theorems replay.matrix replay.guesses"
OBJECTIVES = ("radii", "diameters")


def example_run(name, objective):
    example = EXAMPLES[name]
    return run_guess(example.instance(objective), example.guess, example.variant)


def replay(run, **changes):
    """Coq finds the run's LP facts and steps in order, and arrives at the same cost."""
    objective, flag = run.instance.objective, consolidating(run.variant)
    price = {
        "radii": "cost (G ++ radii_of r)",
        "diameters": "sum diameter (clusters_of G ++ diameters_of I r)",
    }
    return (
        f"{space_text(run.instance.distances)}"
        f"Definition G := {balls_term(run.guess)}.\n"
        f"Definition I := residual_of {flag} {run.instance.k} G.\n"
        f"Definition r := {record_term(run_fields(run) | changes)}.\n"
        f"Goal is_guess {len(run.guess)} G /\\ leaves {run.instance.k} G I /\\"
        f" lp_checks I {flag} r /\\ {objective}_checks I r /\\ {price[objective]} == {run.cost}.\n"
        "Proof. compute_it. Qed.\n"
    )


def in_modules(texts):
    return "".join(f"Module M{at}.\n{text}End M{at}.\n" for at, text in enumerate(texts))


def test_runs_through_every_branch_meet_the_hypotheses(coq):
    runs = [example_run(name, objective) for name in EXAMPLES for objective in OBJECTIVES]
    finished = [run for run in runs if run.combining_stage]
    assert set().union(*map(branches_of, finished)) >= {
        *("fractional_lp", "early_return", "lines_cross", "fill_adds", "fill_reaches_budget"),
        *("case1", "case2", "case3", "case4", "fractional_z", "merged_wins", "tripled_wins"),
    }
    done = coq(REPLAY, in_modules(map(replay, finished)))
    assert done.returncode == 0, done.stderr


def test_a_run_with_a_wrong_step_does_not(coq):
    run = example_run("fill_adds", "radii")
    fields = run_fields(run)
    wrong = {
        "lambda": f"{fields['lambda']} + 1",
        "dual": f"tl {fields['dual']}",
        "x2": f"tl {fields['x2']}",
        "rounded2": "[]",
        "anchors": "[point_at 99]",
        "added": "[]",
        "formed": f"tl {fields['formed']}",
        "rate": "99",
    }
    texts = [replay(run, **{name: value}) for name, value in wrong.items()]
    refuted = [text.replace("compute_it. Qed.", "Fail compute_it. Abort.") for text in texts]
    done = coq(REPLAY, in_modules([replay(run), *refuted]))
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize(("variant", "g"), [("paper", 2), ("certified", 1)])
def test_the_best_of_all_guesses_is_within_the_ratio_by_the_theorem(coq, objective, variant, g):
    lower = [[], [1], [1, 1], [3, 3, 3], [3, 3, 3, 1], [3, 3, 3, 2, 2], [3, 3, 3, 3, 3, 3]]
    triangle = np.array([row + [0] * (len(lower) - len(row)) for row in lower])
    instance = instance_of(integer_matrix((triangle + triangle.T).tolist()), g + 2, objective)
    runs = [run_guess(instance, guess, variant) for guess in every_guess(instance, g)]
    rejection = "FarApart" if variant == "paper" else "LargeDual"
    assert {fate_term(run).split()[0] for run in runs} == {"Bipoint", "FewLeft", rejection}

    value = min(run.cost for run in runs if not run.rejected)
    fates = list_term(f"({balls_term(run.guess)}, {fate_term(run)})" for run in runs)
    ratio = "(144#43) * cost" if objective == "radii" else "(72#11) * sum diameter"
    done = coq(
        REPLAY,
        f"{space_text(instance.distances)}Definition fates := {fates}.\n"
        f"Goal forall best, {objective}_solution {instance.k} best -> {value} <= {ratio} best.\n"
        f"Proof. intros best. apply (main_{objective}_algorithm input metric"
        f" {consolidating(variant)} {instance.k}%nat {g}%nat);"
        " [constructor | compute_it | compute_it |].\n"
        f"apply {objective}_guesses_checked with (fate_in fates). compute_it. Qed.\n",
    )
    assert done.returncode == 0, done.stderr
