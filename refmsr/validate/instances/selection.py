"""The cases of one run: the fixed vectors, then the generated families in turn."""

from collections.abc import Iterable
from functools import partial
from itertools import count, islice

from refmsr.model.errors import InputError
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.validate.instances.case import Case
from refmsr.validate.instances.families import FAMILIES, generated
from refmsr.validate.instances.fixed import fixed_cases
from refmsr.validate.instances.limits import UNLIMITED, Limits
from refmsr.validate.instances.priced import priced_cases
from refmsr.validate.values import within

CASES = 320
MAX_POINTS = 16


def select_cases(
    cases: int = CASES,
    max_points: int = MAX_POINTS,
    seed: int = 0,
    families: str | Iterable[str] | None = None,
    limits: Limits = UNLIMITED,
    tariff: Tariff = PLAIN,
) -> list[Case]:
    """``cases`` counts the generated ones, which the families that fit the limits share."""
    cases = within("the number of cases", cases, 0, 100_000)
    max_points = within("the most points in a case", max_points, 2, 200)
    seed = within("the seed", seed, -(2**64), 2**64)
    if limits.k.least >= max_points:
        raise InputError(
            f"with k = {limits.k.least} and at most {max_points} points every optimum is 0: "
            "raise --max-points"
        )
    if limits.min_points > max_points:
        raise InputError(
            f"no case has at least {limits.min_points} and at most {max_points} points: "
            "raise --max-points"
        )
    if tariff.outliers + 1 >= max_points:
        raise InputError(
            f"with --outliers {tariff.outliers} and at most {max_points} points no cluster needs "
            "two points: raise --max-points"
        )
    names = _family_names(families)
    chosen = [
        case
        for case in map(limits.adapted, [*fixed_cases(), *priced_cases(tariff)])
        if case.family in names and len(case) <= max_points and limits.admits(case)
    ]
    draw = partial(generated, seed=seed, max_points=max_points, limits=limits, tariff=tariff)
    if fitting := [name for name in names if draw(name, 0)]:
        drawn = (draw(name, at) for at in count() for name in fitting)
        chosen += islice(filter(None, drawn), cases)
    if not chosen and "tariff" in names and tariff == PLAIN:
        raise InputError("no case is left: the family tariff needs a flag such as --power")
    if not chosen:
        raise InputError("no case is left by this choice of families, k, dimensions and sizes")
    return chosen


def _family_names(families: str | Iterable[str] | None) -> list[str]:
    if families is None:
        return list(FAMILIES)
    entries = [families] if isinstance(families, str) else families
    wanted = [name.strip() for entry in entries for name in str(entry).split(",")]
    for name in wanted:
        if name not in FAMILIES:
            raise InputError(f"there is no family {name[:40]!r}; there are {', '.join(FAMILIES)}")
    return [name for name in FAMILIES if name in wanted]
