"""The vectors for the paper's branches, each with the guess that takes the branch.

Most come twice: for a program that guesses one ball, and for one that guesses two.
"""

from refmsr.model.ball import Ball
from refmsr.oracle.exhaustive import MAX_POINTS
from refmsr.paper.running.branch_examples import EXAMPLES, BranchExample
from refmsr.validate.instances.case import Case


def _with_second_guess(example: BranchExample) -> BranchExample:
    """Add a far pair and guess it too, which leaves X′, k′ and Rₘ as they were."""
    n, width = len(example.distances), example.guess[0].radius
    far = 10 * max(map(max, example.distances))
    rows = [[*row, far, far] for row in example.distances]
    return example._replace(
        purpose=f"{example.purpose}, with two guessed balls",
        distances=[*rows, [far] * n + [0, width], [far] * n + [width, 0]],
        k=example.k + 1,
        guess=(*example.guess, Ball(n, width)),
    )


_ONCE = {f"branch-{name.replace('_', '-')}": example for name, example in EXAMPLES.items()}

BRANCHES = _ONCE | {
    f"{name}-g2": _with_second_guess(example)
    for name, example in _ONCE.items()
    if len(example.guess) == 1 and 4 <= len(example.distances) <= MAX_POINTS - 2
}


def branch_cases() -> list[Case]:
    return [
        Case(branch.k, tuple(map(tuple, branch.distances))).named(name, "branches", branch.purpose)
        for name, branch in BRANCHES.items()
    ]
