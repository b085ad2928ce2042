"""What an answer is held to, whatever the instance."""

from dataclasses import dataclass
from typing import get_args

from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.json_value import JsonObject
from refmsr.model.numbers import exact_text
from refmsr.model.result import Centers, Objective
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.model.tariff_keywords import tariff_words
from refmsr.validate.values import number, one_of

PAPER_RATIO: dict[Objective, str] = {"radii": "3.389", "diameters": "6.546"}


@dataclass(frozen=True)
class Terms:
    objective: Objective
    ratio: Rational
    tolerance: Rational | None = None
    """Relative. None leaves it to the input and to how each number is written."""
    centers: Centers = "points"
    cost_only: bool = False
    tariff: Tariff = PLAIN

    def unusual(self) -> JsonObject:
        """For a file: the tolerance, centres and form of answer, unless they are the defaults."""
        given: JsonObject = {
            "tolerance": None if self.tolerance is None else exact_text(self.tolerance),
            "centers": None if self.centers == "points" else self.centers,
            "cost_only": self.cost_only or None,
        }
        return {key: value for key, value in given.items() if value is not None}

    def __str__(self) -> str:
        words = [self.objective, *["free centres"] * (self.centers == "free")]
        words += tariff_words(self.tariff, self.objective)
        words.append(f"ratio {exact_text(self.ratio)}")
        if self.tolerance is not None:
            words.append(f"tolerance {exact_text(self.tolerance)}")
        return ", ".join(words + ["costs only"] * self.cost_only)


def checked_terms(
    objective: object,
    ratio: object = None,
    tolerance: object = None,
    centers: object = "points",
    cost_only: object = False,
    tariff: Tariff = PLAIN,
) -> Terms:
    goal: Objective = one_of("the objective", objective, get_args(Objective))
    if ratio is None and tariff != PLAIN:
        raise InputError(
            "the paper's ratios are for the plain sum, not for a power, an opening cost, a cap or "
            "outliers: state the one that is promised with --ratio (1 asks for the optimum; "
            "1.0001 does where distances are rounded)"
        )
    limit = number(PAPER_RATIO[goal] if ratio is None else ratio, "the ratio")
    if limit < 1:
        raise InputError(f"the ratio must be at least 1, not {exact_text(limit)}")
    relative = None if tolerance is None else number(tolerance, "the tolerance")
    if relative is not None and not 0 <= relative < 1:
        raise InputError(
            f"the tolerance is a relative error from 0 to below 1, not {exact_text(relative)}"
        )
    where: Centers = one_of("centers", centers, get_args(Centers))
    if where == "free" and goal == "diameters":
        raise InputError("--centers free belongs to --objective radii: diameters have no centres")
    return Terms(goal, limit, relative, where, bool(cost_only), tariff)
