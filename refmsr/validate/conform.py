"""``conform``: test a whole implementation on fixed vectors and generated families."""

import inspect
import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path

from refmsr.model.errors import InputError
from refmsr.model.result import Centers, Objective
from refmsr.model.tariff_keywords import Number, TariffKeywords, checked_tariff
from refmsr.validate.campaign.dispatch import Dispatch, require_arrival
from refmsr.validate.campaign.plan import fresh_plan, replay_plan
from refmsr.validate.campaign.report import Report
from refmsr.validate.campaign.run import Campaign
from refmsr.validate.campaign.saved import save
from refmsr.validate.campaign.trial import FunctionSubject
from refmsr.validate.instances.limits import limits_of
from refmsr.validate.instances.selection import CASES, MAX_POINTS
from refmsr.validate.terms import checked_terms


def conform(
    function: Callable[..., object],
    *,
    objective: Objective = "radii",
    ratio: object = None,
    tolerance: object = None,
    centers: Centers = "points",
    cost_only: bool = False,
    power: int = 1,
    opening_cost: Number = 0,
    max_radius: Number | None = None,
    max_diameter: Number | None = None,
    outliers: int = 0,
    cases: int = CASES,
    max_points: int = MAX_POINTS,
    seed: int = 0,
    families: str | Iterable[str] | None = None,
    coordinates: bool = False,
    k: int | str | tuple[int, int] | range | None = None,
    dimensions: int | str | tuple[int, int] | range | None = None,
    k_at_most_n: bool = False,
    max_distance: int | None = None,
    min_points: int = 1,
    executor: Executor | None = None,
    shrink: bool = True,
    save_to: str | os.PathLike[str] | None = None,
    replay: str | os.PathLike[str] | None = None,
) -> Report:
    """Test ``function(request)``, and return a report that is true if every case passed.

    A request is a dict with ``id``, ``objective``, ``k``, ``distances`` and, where the metric
    comes from coordinates, ``points``. The function returns any answer that ``check`` takes, and
    ``ratio``, ``tolerance``, ``centers`` and ``cost_only`` mean what they do there. So do
    ``power``, ``opening_cost``, ``max_radius``, ``max_diameter`` and ``outliers``, which need a
    ``ratio``; those that you give are in each request too.
    In a test, write ``assert (report := conform(function)), str(report)``.

    ``cases`` are generated on top of the fixed vectors. ``coordinates`` keeps only those with
    points; ``k`` and ``dimensions`` only those in a range, written ``2``, ``"1-4"`` or ``(1, 4)``.
    No case has a number above ``max_distance``, or fewer points than ``min_points``.
    An ``executor`` runs the function and judges its answers, and is left open. Failures are shrunk,
    and are written to the folder ``save_to`` if one is given. ``replay`` runs one such file
    instead, for its own objective and, by default, on its own terms.

    An exception is a finding. A hang is not noticed: the command line has a timeout for that.
    """
    _require_one_argument(function)
    keywords = TariffKeywords(
        power=power,
        opening_cost=opening_cost,
        max_radius=max_radius,
        max_diameter=max_diameter,
        outliers=outliers,
    )
    if replay is None:
        tariff = checked_tariff(objective, **keywords)
        terms = checked_terms(objective, ratio, tolerance, centers, cost_only, tariff)
        limits = limits_of(
            k, dimensions, coordinates, k_at_most_n, max_distance, min_points, tariff
        )
        plan = fresh_plan(terms, limits, shrink, cases, max_points, seed, families)
    else:
        plan = replay_plan(replay, ratio, tolerance, centers, cost_only, keywords)
    subject = FunctionSubject(function)
    if executor is not None:
        require_arrival(subject, executor)
    report = Campaign(Dispatch(subject, plan.terms, executor), plan).run()
    if save_to is None:
        return report
    saved = (save(failure, Path(save_to), None) for failure in report.failures)
    return replace(report, failures=tuple(saved))


def _require_one_argument(function: Callable[..., object]) -> None:
    try:
        inspect.signature(function).bind({})
    except TypeError:
        raise InputError(
            "conform needs a function of one argument, the request, such as "
            'lambda request: solve(request["distances"], request["k"])'
        ) from None
    except ValueError:
        return  # a compiled function need not say what it takes
