"""The ``certified`` method: the paper's steps on the one-ball guess of least bound.

For any guess (i, r), the steps return a clustering of cost at most ρ·(r + OPT_LP(λ) − λ·k′). Once
that guess's own relaxation is among the certificate's weights, its bound is at least the bracket.
So if it is still the least of all bounds, the cost is at most ρ times the certificate's bound.
"""

from contextlib import suppress
from dataclasses import replace

from sympy import Rational

from refmsr.certificate.radii.nodes import Split
from refmsr.model.ball import Ball
from refmsr.model.control import Control, Stopped
from refmsr.model.errors import Violation
from refmsr.model.metric import Metric
from refmsr.model.result import Objective, Result
from refmsr.paper import theorem3_radii, theorem4_diameters
from refmsr.paper.running.attempt import reproducible
from refmsr.search.answer import Answer
from refmsr.search.radii.branch import Branch, Relaxed, point_demand
from refmsr.search.radii.exact_relaxation import solve_exactly
from refmsr.search.radii.guesses import SCALE, Guesses
from refmsr.search.radii.relaxation import Relaxation

_GUESSES_IN_FLOATS = 12
"""The promise needs none of these; they tighten the bound and meet better clusterings."""

_WORK_ON_PARTITIONS = 20_000_000


def solve_certified(
    metric: Metric, k: int, objective: Objective, control: Control, trace: bool
) -> Result:
    answer = Answer(metric, k, objective, control)
    guesses = Guesses(metric.rows, k)
    theorem = theorem3_radii if objective == "radii" else theorem4_diameters
    promise, finished = None, False
    with suppress(Stopped):
        answer.seed()
        relaxation = Relaxation(answer.root, control)
        _raise_bounds(answer, guesses, relaxation, control)
        answer.report(guesses.least()[1], "triangle inequality")
        ratio = theorem.guaranteed_ratio(1, "certified") if answer.is_metric else None
        _keep_promise(answer, guesses, relaxation, ratio, control)
        promise = ratio
        if answer.partition:
            answer.share_cover()
            answer.partition.search(guesses.least()[1], control.tick, _WORK_ON_PARTITIONS)
        finished = True
    leaf, bound = guesses.needed()
    result = answer.result("certified", [leaf], bound, trace)
    return replace(result, guaranteed_ratio=promise, stopped_early=not finished)


def _raise_bounds(
    answer: Answer, guesses: Guesses, relaxation: Relaxation, control: Control
) -> None:
    """Weights for all guesses at once, then for the least-bound guess, again and again."""
    branch, solved = answer.root, set[Ball]()
    while guesses.least()[1] < answer.cover.cost:
        relaxed = relaxation.solve(branch, answer.cover.cost, None if solved else answer.report)
        guesses.add(_on_points(relaxed))
        if relaxed.primal:
            answer.cover.offer_rounded(relaxed.primal)
        control.tick()
        if 0 < (answer.cover.cost - guesses.least()[1]) * 10**9 < answer.cover.cost:
            _add_exact_weights(answer, guesses, relaxation, branch, control)  # too fine for floats
        guess, bound = guesses.least()
        answer.report(bound, f"{len(solved)} guesses")
        if guess in solved or len(solved) == _GUESSES_IN_FLOATS:
            return
        solved.add(guess)
        branch = _with_largest(answer.root, guess)


def _keep_promise(
    answer: Answer,
    guesses: Guesses,
    relaxation: Relaxation,
    ratio: Rational | None,
    control: Control,
) -> None:
    """Run the steps on the least-bound guess, until their own cost is within the ratio."""
    solved: set[Ball] = set()
    while True:
        guess, bound = guesses.least()
        if bound == answer.cover.cost:  # the cover is optimal, so its largest ball is as low as any
            guess = answer.largest_ball()
        answer.report(bound, "the paper's steps")
        run = answer.run_pipeline(guess)
        if not run.rejected and (ratio is None or run.cost <= ratio * bound):
            return
        if guess in solved:
            claim = "theorem4" if answer.partition else "theorem3_sharp"
            promised = (ratio or 1) * bound
            with reproducible(run.instance, run.guess, run.variant):
                raise Violation(claim, "cost ≤ ratio · bound", run.cost, "<=", promised, True)
        solved.add(guess)
        if answer.cover.cost:
            branch = _with_largest(answer.root, guess)
            relaxation.solve(branch, answer.cover.cost)
            _add_exact_weights(answer, guesses, relaxation, branch, control)


def _add_exact_weights(
    answer: Answer, guesses: Guesses, relaxation: Relaxation, branch: Branch, control: Control
) -> None:
    """Finish in integers the branch that ``relaxation`` has just solved."""
    relaxed, _ = solve_exactly(branch, answer.cover.cost, relaxation.basis(), control.tick)
    guesses.add(_on_points(relaxed))


def _on_points(relaxed: Relaxed) -> dict[int, Rational]:
    return {
        split.point: Rational(y, SCALE)
        for split, y in relaxed.weights.items()
        if y > 0 and split.point is not None and split == point_demand(split.point)
    }


def _with_largest(root: Branch, guess: Ball) -> Branch:
    """The solutions whose largest ball is the guess."""
    chosen = root.child(Split(guess.radius, center=guess.center), True)
    return chosen.child(Split(guess.radius + 1), False)
