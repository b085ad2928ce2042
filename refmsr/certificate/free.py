"""From a bound for diameters to a bound for radii with free centres.

A ball's radius is at least half the distance between any two of its points. So take the Euclidean
distances, halved and rounded up to one step. The sum of diameters on that metric is at most the
sum of the radii, each rounded up to the step. Rounding adds less than a step to a radius, and
nothing to that of a lone point, which gives a bound on the true radii.
"""

from sympy import Rational

from refmsr.model.free_ball import space_of
from refmsr.model.metric import Metric
from refmsr.model.rows import Space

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


def is_fine(metric: Metric, step: Rational, k: int, cost: Rational) -> bool:
    """Whether radii may be rounded to ``step``. A coarse one would make any clustering optimal."""
    negligible = _NEGLIGIBLE * cost / min(k, len(metric))
    return bool(0 < step <= max(step_for(metric), negligible))


def halved(space: Space, step: Rational) -> Metric:
    """Half the distances between the coordinates, however coarsely a metric has rounded them."""
    return Metric(rows=space.rows(2 * step).lying_in(space), unit=step, known_metric=True)


def true_bound(space: Space, step: Rational, k: int, rounded_bound: Rational) -> Rational:
    """A bound on the sum of k radii, from one on their sum when each is rounded up to ``step``."""
    on_a_line = space.floats.shape[1] == 1 and (space.unit / 2 / step).q == 1  # nothing is rounded
    return max(rounded_bound - (0 if on_a_line else min(k, len(space) // 2)) * step, Rational(0))
