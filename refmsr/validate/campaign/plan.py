"""What a campaign is to ask, on which terms, and within which limits it may shrink."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from refmsr.model.errors import InputError
from refmsr.model.result import Centers
from refmsr.model.tariff import PLAIN
from refmsr.model.tariff_keywords import TariffKeywords, checked_tariff
from refmsr.validate.campaign.saved import load_failure
from refmsr.validate.instances.case import Case, tariff_json
from refmsr.validate.instances.limits import UNLIMITED, Limits, Span
from refmsr.validate.instances.selection import CASES, MAX_POINTS, select_cases
from refmsr.validate.terms import Terms, checked_terms

_FREE_DIMENSIONS = Span(1, 10)
"""Free centres need points. With more dimensions, an optimum in `simplex` can take minutes."""


class Plan(NamedTuple):
    cases: list[Case]
    terms: Terms
    limits: Limits = UNLIMITED
    shrink: bool = False


def fresh_plan(
    terms: Terms,
    limits: Limits,
    shrink: bool,
    cases: int = CASES,
    max_points: int = MAX_POINTS,
    seed: int = 0,
    families: str | Iterable[str] | None = None,
) -> Plan:
    if terms.centers == "free":
        limits = replace(limits, dimensions=limits.dimensions or _FREE_DIMENSIONS)
    elif (cap := terms.tariff.cap) is not None and cap.q > 1:
        limits = replace(limits, unrounded=True)  # 2.3 fits a cap of 2.5, and its rounding does not
    tariff_json(terms.tariff, terms.objective)  # refused now, or it would be for each case
    chosen = select_cases(cases, max_points, seed, families, limits, terms.tariff)
    return Plan(chosen, terms, limits, shrink)


def replay_plan(
    path: str | os.PathLike[str],
    ratio: object,
    tolerance: object,
    centers: Centers,
    cost_only: bool,
    keywords: TariffKeywords,
) -> Plan:
    """The terms are the file's, but for those that are given. The tariff cannot be changed."""
    cases, saved = load_failure(path)
    if checked_tariff(saved.objective, **keywords) not in (PLAIN, saved.tariff):
        raise InputError("--replay takes the power, opening cost, cap and outliers from the file")
    terms = checked_terms(
        saved.objective,
        saved.ratio if ratio is None else ratio,
        saved.tolerance if tolerance is None else tolerance,
        saved.centers if centers == "points" else centers,
        saved.cost_only or cost_only,
        saved.tariff,
    )
    if terms.centers == "free" and any(case.points is None for case in cases):
        raise InputError(f'{path}: free centres need "points", and this case has none')
    return Plan(cases, terms)
