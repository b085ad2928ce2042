"""Where a centre may lie, and the radii that follow: among the points, or anywhere in space."""

from abc import ABC, abstractmethod
from dataclasses import replace
from math import isqrt

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.free_ball import farthest, inside, space_of
from refmsr.model.matrix import Index
from refmsr.model.metric import Metric
from refmsr.model.result import Position
from refmsr.model.rows import Tick
from refmsr.model.tariff import Tariff
from refmsr.model.wording import counted
from refmsr.oracle.enclosing import smallest_ball
from refmsr.validate.answers.answer import Center, Stated
from refmsr.validate.lengths import Length, above, root
from refmsr.validate.tolerance import FLOAT_ERROR, Tolerance


class Geometry(ABC):
    """``tick`` is called between steps, and may raise to stop the work."""

    def __init__(self, metric: Metric, tariff: Tariff, tolerance: Tolerance, tick: Tick) -> None:
        self.metric, self.tariff, self.tolerance, self.tick = metric, tariff, tolerance, tick

    def beyond_the_cap(self, size: Length) -> bool:
        """However our rounding fell, and by more than a computation in doubles could miss."""
        return self.tariff.cap is not None and bool(size > self.capped(above(size)))

    def capped(self, size: Rational) -> Rational:
        """The size, or the largest that is not beyond the cap."""
        if (cap := self.tariff.cap) is None:
            return size
        missed = self.tolerance.floats * cap if self.tolerance.relative else 0
        return min(size, self.tolerance.at_the_cap(cap + missed, self.metric.unit))

    @abstractmethod
    def reach(self, center: Center, points: Index) -> Length:
        """The distance from the centre to the farthest of the points."""

    @abstractmethod
    def least_radius(self, points: Index) -> Length:
        """The reach of the best centre."""

    @abstractmethod
    def best_center(self, points: Index) -> int | Position: ...

    @abstractmethod
    def place_of(self, center: Center) -> int | Position:
        """As a result has it."""

    @abstractmethod
    def within(self, center: Center, limit: Rational, points: Index) -> NDArray[np.bool_]: ...

    @abstractmethod
    def ball(self, center: Center, radius: Stated) -> Index:
        """The points that a stated ball is meant to hold."""

    def blur(self, center: Center, radius: Rational) -> Rational:
        """How far the centre may be from the one that is meant."""
        return Rational(0)

    def needed(self, center: Center, points: Index, stated: Stated | None) -> Length:
        """The radius that a cluster with this centre has to pay at least."""
        return self.reach(center, points)

    def diameter(self, points: Index) -> Rational:
        widest = self.metric.rows.widest(points, self.tick).length if len(points) > 1 else 0
        return widest * self.metric.unit


class AmongPoints(Geometry):
    """Lengths are the metric's, so each may have been rounded."""

    def reach(self, center: Center, points: Index) -> Rational:
        self.tick()
        return self.metric.rows.radius(_number(center), points) * self.metric.unit

    def least_radius(self, points: Index) -> Rational:
        return self.reach(self.best_center(points), points) if len(points) > 1 else Rational(0)

    def place_of(self, center: Center) -> int:
        return _number(center)

    def best_center(self, points: Index) -> int:
        """Each centre that is tried has a farthest point, whose row rules most others out."""
        if len(points) < 2:
            return int(points.max(initial=0))
        rows = self.metric.rows
        at_least = rows.row(int(points[0]))
        centers, best = np.arange(len(rows)), int(at_least[points].max())
        far, found = int(points[at_least[points].argmax()]), int(points[0])
        while len(centers := centers[(kept := at_least < best)]):
            self.tick()
            at_least = np.maximum(at_least[kept], rows.block([far], centers)[0])
            tried = int(at_least.argmin())
            distances = rows.block([int(centers[tried])], points)[0]
            far, at_least[tried] = int(points[distances.argmax()]), distances.max()
            best, found = min((best, found), (int(distances.max()), int(centers[tried])))
        return found

    def within(self, center: Center, limit: Rational, points: Index) -> NDArray[np.bool_]:
        self.tick()
        row = self.metric.rows.block([_number(center)], points)[0]
        held: NDArray[np.bool_] = row <= min(int(limit / self.metric.unit), row.max(initial=0))
        return held

    def ball(self, center: Center, radius: Stated) -> Index:
        """A radius just short of a distance stands for it, unless a smaller distance is as near."""
        self.tick()
        row, unit = self.metric.rows.row(_number(center)), self.metric.unit
        reach = min(int(radius.value / unit), int(row.max()))
        if reach < row.max():
            nearer, farther = int(row[row <= reach].max()), int(row[row > reach].min())
            short = farther * unit - self.tolerance.rounding - radius.value
            meant = short < radius.value - nearer * unit and self.tolerance.same(
                radius, farther * unit
            )
            if meant and not self.beyond_the_cap(farther * unit):
                reach = farther
        return np.flatnonzero(row <= reach)


class Anywhere(Geometry):
    """Lengths are the true Euclidean ones, whatever the metric has rounded."""

    def __init__(self, metric: Metric, tariff: Tariff, tolerance: Tolerance, tick: Tick) -> None:
        self._space = space = space_of(metric)
        self._width, first = space.span * space.unit, space.exact([0])[0].tolist()
        self._axes = len(first)
        self._diagonal = isqrt(self._axes - 1) + 1  # of a unit cube, rounded up
        largest = max(map(abs, first)) * space.unit + self._width
        last_places = largest * self._diagonal / 2**51 if tolerance.floats else Rational(0)
        noise = max(tolerance.noise, last_places)
        tolerance = replace(tolerance, rounding=Rational(0), noise=noise, whole=False)
        super().__init__(metric, tariff, tolerance, tick)

    def reach(self, center: Center, points: Index) -> Length:
        self.tick()
        position = self.place_of(center)
        return root(farthest(self._space, position, points)[1]) if len(points) else Rational(0)

    def least_radius(self, points: Index) -> Length:
        self.tick()
        if len(points) < 2:
            return Rational(0)
        return root(smallest_ball(self._space, points, self.tick).squared_radius)

    def best_center(self, points: Index) -> Position:
        return smallest_ball(self._space, points if len(points) else [0], self.tick).center

    def within(self, center: Center, limit: Rational, points: Index) -> NDArray[np.bool_]:
        self.tick()
        return inside(self._space, self.place_of(center), limit**2, points)

    def ball(self, center: Center, radius: Stated) -> Index:
        """The noise keeps a point on the rim, but may not swell a ball that is smaller than it."""
        tolerance = self.tolerance.for_size(radius)
        limit = radius.value + min(tolerance.rounding, tolerance.relative * radius.value)
        return np.flatnonzero(self.within(center, limit, np.arange(len(self._space))))

    def blur(self, center: Center, radius: Rational) -> Rational:
        """The tolerance of its coordinates. A ball far smaller than they are gets less of it.

        Any ball gets what printing may have lost, up to a thousandth of the input's width.
        """
        if not isinstance(center, tuple):
            return Rational(0)
        size = self._diagonal * min(max(map(abs, self.place_of(center))), self._width)
        noise = self.tolerance.noise if any(x.is_float for x in center) else 0
        computed = self.tolerance.relative * min(size, 100 * radius + size / 100) + noise
        if self.tolerance.relative < FLOAT_ERROR:
            return computed
        printed = sum(_lost_in_print(x.value) for x in center)
        return computed + min(printed, self._width / 1000)

    def needed(self, center: Center, points: Index, stated: Stated | None) -> Length:
        """A centre that is right but for its blur stands for one that is. A radius gets no blur."""
        reach, least = self.reach(center, points), self.least_radius(points)
        radius = stated or Stated(above(least), isinstance(center, tuple) and center[0].is_float)
        slack = self.tolerance.for_size(radius).slack(radius.value)
        return least if reach <= radius.value + slack + self.blur(center, radius.value) else reach

    def place_of(self, center: Center) -> Position:
        if not isinstance(center, tuple):
            return tuple(x * self._space.unit for x in self._space.exact([center])[0].tolist())
        if len(center) != self._axes:
            raise InputError(
                f"a centre has {counted(len(center), 'coordinate')}, "
                f"but the points have {self._axes}"
            )
        return tuple(x.value for x in center)


def _lost_in_print(x: Rational) -> Rational:
    """Half the last place, if x could have been printed with six digits or six decimals."""
    sixth = Rational(10) ** (len(str(min(abs(x.p) // x.q, 10**400))) - 6)
    places = [place for place in (sixth, Rational(1, 10**6)) if (x / place).q == 1]
    return max(places, default=Rational(0)) / 2


def _number(center: Center) -> int:
    if isinstance(center, tuple):
        raise AssertionError("coordinates are refused when the answer is read")
    return center
