"""From a bound for diameters to a bound for radii with free centres.

A ball's radius is at least half the distance between any two of its points. So take the Euclidean
distances, halved and rounded up to one step. The sum of diameters on that metric is at most the
sum of the radii, each rounded up to the step. Rounding adds less than a step to a radius, and
nothing to that of a lone point, which gives a bound on the true radii. Prices rise with the
size, so all this holds for them too, once a cap is rounded up as the radii are.
"""

from dataclasses import replace

from sympy import Rational

from refmsr.model.free_ball import space_of
from refmsr.model.metric import Metric
from refmsr.model.numbers import ceiling
from refmsr.model.result import Objective
from refmsr.model.rows import Space
from refmsr.model.tariff import PLAIN, Tariff

_DIGITS = 9
_NEGLIGIBLE = Rational(1, 10**5)
"""Of the cost. A result may come from the same points, read with fewer decimals."""


def step_for(metric: Metric) -> Rational:
    """Nine digits of the widest column, unless the metric's unit calls for more."""
    space = space_of(metric)
    width = space.span * space.unit
    digits = len(str(width.p * 10**1000 // width.q)) - 1000
    own = metric.unit if metric.rounding else metric.unit / 10
    return min(own, Rational(10) ** (digits - _DIGITS))


def is_fine(metric: Metric, step: Rational, k: int, cost: Rational, tariff: Tariff = PLAIN) -> bool:
    """Whether radii may be rounded to ``step``. A coarse one would make any clustering optimal."""
    if step <= step_for(metric):
        return bool(step > 0)
    return bool(min(k, len(metric)) * _last_step(step, cost, tariff) <= _NEGLIGIBLE * cost)


def halved(space: Space, step: Rational) -> Metric:
    """Half the distances between the coordinates, however coarsely a metric has rounded them."""
    return Metric(rows=space.rows(2 * step).lying_in(space), unit=step, known_metric=True)


def bounding_tariff(tariff: Tariff, step: Rational) -> Tariff:
    """The certificate is read under this. It allows each radius that was allowed unrounded."""
    return tariff if tariff.cap is None else replace(tariff, cap=ceiling(tariff.cap / step) * step)


def bounded_problem(
    metric: Metric, objective: Objective, tariff: Tariff, step: Rational | None
) -> tuple[Metric, Objective, Tariff]:
    """What a certificate is about. Only free centres have a ``step``."""
    if step is None:
        return metric, objective, tariff
    return halved(space_of(metric), step), "diameters", bounding_tariff(tariff, step)


def true_bound(
    space: Space, step: Rational, k: int, rounded_bound: Rational, tariff: Tariff = PLAIN
) -> Rational:
    """A bound on the cost of k radii, from one on their cost when each is rounded up."""
    on_a_line = space.floats.shape[1] == 1 and (space.unit / 2 / step).q == 1  # nothing is rounded
    rounded = 0 if on_a_line else min(k, len(space) // 2)
    return max(rounded_bound - rounded * _last_step(step, rounded_bound, tariff), Rational(0))


def _last_step(step: Rational, cost: Rational, tariff: Tariff) -> Rational:
    """The most that rounding up adds to the price of a ball that is cheaper than ``cost``."""
    whole = tariff.in_units(step)
    length = max(1, whole.reaching(ceiling(cost / whole.unit)))
    return (whole.price(length) - whole.price(length - 1)) * whole.unit
