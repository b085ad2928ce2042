"""How far a stated length may be from ours and still be the same length."""

from dataclasses import dataclass, replace

from sympy import Rational

from refmsr.model.free_ball import space_of
from refmsr.model.metric import Metric
from refmsr.model.numbers import Exact, ceiling
from refmsr.model.tariff import Tariff
from refmsr.validate.answers.answer import Stated
from refmsr.validate.lengths import Length, above
from refmsr.validate.terms import Terms

FLOAT_ERROR = Rational(1, 10**5)
"""Enough for single precision, and for numbers printed with six significant digits."""

DOUBLE_ERROR = Rational(1, 10**9)
"""Enough for a long computation in double precision, and a sixtieth of one rounding in single."""

_WHOLE_DOUBLES = 2**53
_ZERO = Rational(0)


@dataclass(frozen=True)
class Tolerance:
    relative: Rational
    """For the other program's numbers, however they are written."""
    rounding: Rational
    """For ours: the most by which one distance differs from that in the user's data."""
    multipliers: Rational
    """Relative, for a trace's λ, a, b, z and duals, which are fractions on integer input too."""
    floats: Rational = _ZERO
    """Relative, for the numbers that are written as floats."""
    noise: Rational = _ZERO
    """Absolute, for those: a computed 0 is seldom 0, and a free centre moves in steps."""
    whole: bool = False
    """Every length that can be meant is a whole number."""

    @property
    def exact(self) -> bool:
        return self.relative == 0 and self.rounding == 0

    def slack(self, length: Exact | Length, terms: int = 1, power: int = 1) -> Rational:
        """For a sum of ``terms`` distances, each to a power. None is above the sum's root."""
        size = abs(Rational(length) if isinstance(length, int) else above(length))
        stretch = (1 + self.relative) ** power
        if power == 1 or not self.rounding:
            return (stretch - 1) * size + terms * self.rounding
        whole = Tariff(power).in_units(self.rounding)
        steps = whole.reaching(ceiling(stretch * size / whole.unit))
        next_step = (whole.price(steps + 1) - whole.price(steps)) * whole.unit
        return (stretch - 1) * size + terms * next_step

    def ours(self) -> "Tolerance":
        """Our own rounding alone."""
        return replace(self, relative=_ZERO)

    def at_the_cap(self, cap: Rational, unit: Rational) -> Rational:
        """The largest size of ours that may truly be at most the cap.

        Rounding up to a multiple of the unit adds less than one.
        """
        if 0 < self.rounding <= unit:
            return max(cap, (ceiling((cap + self.rounding) / unit) - 1) * unit)
        return cap + self.rounding

    def for_floats(self) -> "Tolerance":
        relative = max(self.relative, self.floats)
        return replace(self, relative=relative, rounding=self.rounding + self.noise)

    def for_size(self, stated: Stated) -> "Tolerance":
        """Among whole distances, a whole float is one of them: doubles hold it without error."""
        is_distance = self.whole and stated.value.q == 1 and stated.value < _WHOLE_DOUBLES
        return self.for_floats() if stated.is_float and not is_distance else self

    def for_cost(self, numbers: list[Stated]) -> "Tolerance":
        """A cost is as inexact as any of the numbers that went into it."""
        return self.for_floats() if any(number.is_float for number in numbers) else self

    def same(self, stated: Stated, ours: Length) -> bool:
        """Whether a stated radius or diameter stands for ours."""
        return near(stated.value, ours, self.for_size(stated).slack(ours))


def near(stated: Rational, ours: Length, slack: Rational) -> bool:
    return bool(ours >= stated - slack and ours <= stated + slack)


def tolerance_for(metric: Metric, terms: Terms) -> Tolerance:
    """By default, integer input gets none but that for floats."""
    unit = space_of(metric).unit if terms.centers == "free" else metric.unit
    if (relative := terms.tolerance) is not None:
        noise = min(relative, DOUBLE_ERROR) * unit
        return Tolerance(relative, metric.rounding, relative, relative, noise)
    whole = metric.rounding == 0 and metric.unit.q == 1
    if terms.centers == "free":  # only in one dimension is every radius sure to be a short decimal
        whole = unit.q == 1 and space_of(metric).floats.shape[1] == 1
    elif "distance" in metric.reading and metric.coordinates is not None:
        whole &= not (metric.coordinates % 1).any()  # in floats, 5.1 − 3.1 is less than 2
    usual, noise = _ZERO if whole else FLOAT_ERROR, DOUBLE_ERROR * unit
    return Tolerance(usual, metric.rounding, FLOAT_ERROR, DOUBLE_ERROR, noise, bool(whole))
