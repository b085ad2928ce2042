"""Ratio 3 for the sum of radii, and 4 for the sum of diameters.

Let R be the radius of the one guessed ball. The purses sum to at most rest, one cluster holds b*,
and r(b*) ≤ R. With the guessed ball, whose diameter is at most 2·R,

    radii:      cost ≤   R + 3·rest + 2·R = 3·(R + rest)
    diameters:  cost ≤ 2·R + 4·rest + 2·R = 4·(R + rest).

For a correct guess R + rest is at most the optimum of either objective, by Lemma 5 of the paper. It
is also the bound that a certificate for radii proves for this guess.
"""

from refmsr.model.facts import Fact, require
from refmsr.model.numbers import Exact
from refmsr.model.result import Objective

RATIO: dict[Objective, int] = {"radii": 3, "diameters": 4}


def check_ratio(objective: Objective, cost: Exact, guessed: Exact, rest: Exact) -> list[Fact]:
    statement = f"cost ≤ {RATIO[objective]}·(guessed + rest)"
    bound = RATIO[objective] * (guessed + rest)
    if objective == "radii":
        return [require("ratio3_radii", statement, cost, "<=", bound)]
    return [require("ratio4_diameters", statement, cost, "<=", bound)]
