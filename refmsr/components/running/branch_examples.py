"""A small instance and a guess for every branch that ``branches_of`` names.

As in the paper's examples, the last two points are there to be guessed.
"""

from refmsr.model.ball import Ball
from refmsr.paper.running.branch_examples import BranchExample, line, plane, with_last_pair_guessed

_example = with_last_pair_guessed

_TWO_PAIRS = plane((2, 7), (4, 6), (9, 4), (9, 7), (30, 0), (33, 0))

EXAMPLES: dict[str, BranchExample] = {
    "empty_residual": BranchExample("the guess covers all", line(0, 1, 2), 2, (Ball(1, 1),)),
    "small_residual": _example("at most k′ points are left", line(0, 9, 20, 22), 3),
    "search_rejects": _example("too many components at any λ", line(0, 13, 22, 24), 2),
    "fractional_x1": _example(
        "x₁ is fractional",
        plane(
            *[(0, 0), (1, 5), (1, 8), (2, 3), (2, 9), (4, 5), (4, 8), (6, 4), (9, 0)],
            *[(30, 0), (35, 0)],
        ),
        3,
    ),
    "bridge_comes_first": _example("the first ball added is b*", line(0, 4, 30, 38), 2),
    "bridge_comes_later": _example("a ball of x₂ is added before b*", _TWO_PAIRS, 3),
    "clusters_to_spare": _example("b* leaves fewer than k′ components", line(0, 4, 7, 22, 27), 3),
    "component_of_several": _example("one purse serves several balls", _TWO_PAIRS, 3),
    "center_is_lighter": _example(
        "the lemma's centre is not its heaviest ball", line(0, 1, 6, 8, 11, 12, 35, 44), 4
    ),
    "several_pay": _example("two disjoint balls pay for a radius", line(0, 2, 8, 9, 28, 35), 2),
    "chain_crosses_bridge": _example("the widest chain passes b*", line(0, 5, 6, 27, 35), 2),
    "chain_of_four": _example(
        "a chain has two odd balls and two even ones",
        plane(
            *[(3, 1), (4, 7), (5, 4), (5, 6), (5, 8), (6, 2), (6, 7), (7, 0), (7, 8), (8, 4)],
            *[(9, 2), (30, 0), (35, 0)],
        ),
        6,
    ),
}
