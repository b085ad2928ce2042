"""What an answer costs, and whether the sizes and the cost that it states are true.

A ball costs its stated radius even where less would do, as in the paper's Definition 1. A set
without a centre costs its radius at the best centre. A diameter is not a choice, so a stated one
must be the true one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from sympy import Rational

from refmsr.model.matrix import Index
from refmsr.model.numbers import exact_text
from refmsr.model.result import Objective
from refmsr.validate.answers.answer import Answer
from refmsr.validate.findings import Findings
from refmsr.validate.geometry import Anywhere, Geometry
from refmsr.validate.lengths import Length, above, below, cost_of, length_text
from refmsr.validate.membership import Held
from refmsr.validate.tolerance import near
from refmsr.validate.unnamed_centers import centers_exist


@dataclass(frozen=True)
class Price:
    cost: Length
    over: Rational
    """How much more the answer may cost on the user's own distances, which we have rounded."""
    under: Rational
    """How much less: by that rounding, by the tolerance, and by what is ``doubted``."""
    sizes: Sequence[Length] = ()
    """Of the clusters that are held, at the best centres where they name none."""
    parts: Sequence[Index] = ()
    """The points that those are the sizes of."""
    fits: bool = True
    """No size is above the cap, not even by what rounding explains."""
    doubted: bool = False
    """The answer says that it costs less, and that is neither confirmed nor refuted."""


def price(
    geometry: Geometry, held: Sequence[Held], objective: Objective, answer: Answer, found: Findings
) -> Price:
    """Record every false size or cost."""
    pricer, tolerance = _Pricer(geometry, held, answer, found), geometry.tolerance
    pricer.check_sizes()
    parts = [one.points for one in held] if objective == "radii" else pricer.parts
    sizes: Sequence[Length] = pricer.radii if objective == "radii" else pricer.diameters
    cost, terms = cost_of(sizes, geometry.tariff), sum(map(bool, sizes))
    fits = pricer.check_cap(sizes, objective)
    if answer.cost is not None and not found.defects:
        if (answer.objective or objective) == "diameters":
            pricer.check_diameter_cost(answer.cost.value)
        elif pricer.check_radius_cost(answer.cost.value) and objective == "radii":
            found.notes.append(
                f"at the best centres the clusters cost {length_text(cost)}; "
                "they are judged at the stated cost, which other centres give"
            )
            cost, terms = answer.cost.value, len(held)
            tolerance = tolerance.for_cost(answer.stated)
    if objective == "radii" and pricer.spare and not found.defects:
        tolerance = tolerance.for_cost(answer.stated)
        found.notes.append(
            f"the stated radii are what is judged; they are {exact_text(pricer.spare)} more in all "
            "than their points need"
        )
    doubted = Rational(0)
    if objective == "diameters" and any(one.claimed.points is None for one in held):
        found.notes.append("each point is given to the nearest centre whose ball holds it")
        if found.doubts:  # the program may have shared the points out better
            stated = (one.claimed.diameter.value for one in held if one.claimed.diameter)
            own = answer.cost.value if answer.cost else geometry.tariff.total(stated)
            doubted = max(doubted, above(cost) - own)
    power = geometry.tariff.power
    over = geometry.tolerance.ours().slack(cost, terms, power)
    under = tolerance.slack(cost, terms, power) + doubted
    return Price(cost, over, under, sizes, parts, fits, doubted > 0)


class _Pricer:
    """Radii and diameters are each measured only if the objective or the answer calls for them."""

    def __init__(
        self, geometry: Geometry, held: Sequence[Held], answer: Answer, found: Findings
    ) -> None:
        self._geometry, self._held, self._answer, self._found = geometry, held, answer, found
        self._tolerance, self._tariff = geometry.tolerance, answer.tariff or geometry.tariff
        self.spare = Rational(0)

    @cached_property
    def radii(self) -> list[Length]:
        return [self._radius(one) for one in self._held]

    @cached_property
    def diameters(self) -> list[Rational]:
        """Of the clusters once no point is in two balls."""
        if all(one.claimed.points is not None for one in self._held):
            return self._whole_diameters
        return [self._geometry.diameter(part) for part in self.parts]

    @cached_property
    def _whole_diameters(self) -> list[Rational]:
        return [self._geometry.diameter(one.points) for one in self._held]

    def check_sizes(self) -> None:
        if any(one.claimed.radius for one in self._held):
            _ = self.radii
        if any(one.claimed.diameter for one in self._held):
            for one, true in zip(self._held, self._whole_diameters, strict=True):
                self._check_diameter(one, true)

    def check_cap(self, sizes: Sequence[Length], objective: Objective) -> bool:
        """Whether every size is known to fit. One that rounding may have put above is a doubt."""
        geometry, cap, fits = self._geometry, self._geometry.tariff.cap, True
        for one, size in zip(self._held, sizes, strict=True):
            if cap is None or size <= cap:
                continue
            meant = self._meant_radius(one, size, cap) if objective == "radii" else size
            if meant <= cap:
                continue
            fits, what = False, "radius" if objective == "radii" else "diameter"
            text = f"the {what} of {one.name} is {length_text(size)}, "
            text += f"above the cap of {exact_text(cap)}"
            if not geometry.beyond_the_cap(meant):
                self._found.doubts.append(f"{text} by so little that rounding could decide it")
            elif what == "diameter" and one.claimed.points is None and self._open_assignment():
                self._found.doubts.append(f'{text}, if it keeps these points; list its "points"')
            else:
                self._found.fail("cap", text)
        return fits

    def _meant_radius(self, one: Held, size: Length, cap: Rational) -> Length:
        """What its points need, if only the way that a ball is written puts it above the cap."""
        center, stated = one.claimed.center, one.claimed.radius
        slack = self._tolerance.for_size(stated).slack(cap) if stated else 0
        if size > cap + slack + (0 if center is None else self._geometry.blur(center, cap)):
            return size
        if isinstance(center, int):
            return self._geometry.reach(center, one.points)
        return self._geometry.least_radius(one.points)

    def check_radius_cost(self, stated: Rational) -> bool:
        """True if the cost is that of centres which the answer does not name, and not the best."""
        ours, anywhere = self._cost(self.radii), isinstance(self._geometry, Anywhere)
        unsized = [one for one in self._held if one.claimed.radius is None]
        if self._same_cost(stated, ours) or self._is_blurred(stated, ours, unsized):
            return False
        unnamed = [one.points for one in unsized if one.claimed.center is None]
        best = f"the clusters cost {length_text(ours)} at the best centres"
        if not unnamed:
            self._wrong_cost(stated, self._sum("radii", ours))
        elif ours > stated:
            self._wrong_cost(
                stated, best + " (a centre must be one of the points)" * (not anywhere)
            )
        elif anywhere:
            cap, count = self._tariff.cap, len(self._held)
            if cap is None or stated <= count * self._tariff.price(cap) + self._slack(stated):
                return True
            self._wrong_cost(stated, f"{best}, and no balls within the cap cost that much")
        else:
            slack = self._slack(stated) / 2
            exist = centers_exist(self._geometry, unnamed, stated - above(ours), slack)
            if exist is None:
                self._found.doubts.append(
                    f"the cost is given as {exact_text(stated)} and the best centres give "
                    f"{length_text(ours)}; name the centres, so that it can be confirmed"
                )
            elif not exist:
                self._wrong_cost(
                    stated, f"{best}, and no other centres among their points give that"
                )
            return bool(exist)
        return False

    def check_diameter_cost(self, stated: Rational) -> None:
        ours, whole = self._cost(self.diameters), self._cost(self._whole_diameters)
        if self._same_cost(stated, ours) or self._same_cost(stated, whole):
            return
        balls = all(one.claimed.radius and not one.claimed.diameter for one in self._held)
        if (
            self._answer.objective is None
            and balls
            and self._same_cost(stated, self._cost(self.radii))
        ):
            self._found.notes.append("the stated cost is the sum of the radii, and true as that")
        elif stated >= 0 and whole > stated and self._open_assignment():
            self._found.doubts.append(
                f"the cost is given as {exact_text(stated)}, which depends on how the overlapping "
                'balls share their points; list each cluster\'s "points"'
            )
        else:
            self._wrong_cost(stated, self._sum("diameters", ours))

    def _is_blurred(self, stated: Rational, ours: Length, unsized: Sequence[Held]) -> bool:
        """Centres that are a little off explain a cost, but none below that of the best ones."""
        centers = [one.claimed.center for one in unsized if one.claimed.center is not None]
        widest = max(map(above, self.radii), default=Rational(0))
        blurred = (widest + self._geometry.blur(center, widest) for center in centers)
        blur = self._tariff.total(blurred) - len(centers) * self._tariff.price(widest)
        if not (blur and near(stated, ours, self._slack(ours) + blur)):
            return False
        least = self._cost([self._geometry.least_radius(one.points) for one in self._held])
        return bool(least <= stated + self._slack(ours))

    def _radius(self, one: Held) -> Length:
        center, stated = one.claimed.center, one.claimed.radius
        if center is None:
            needed = self._geometry.least_radius(one.points)
        else:
            needed = self._geometry.needed(center, one.points, stated)
        if stated is None or self._tolerance.same(stated, needed):
            return needed
        if needed > stated.value:
            where = f"point {center}" if isinstance(center, int) else "its centre"
            self._found.fail(
                "size",
                f"the radius of {one.name} is given as {exact_text(stated.value)}, but its points "
                f"need {length_text(needed)} from {'the best centre' if center is None else where}",
            )
            return needed
        self.spare += stated.value - below(needed)
        return stated.value

    def _check_diameter(self, one: Held, true: Rational) -> None:
        if (stated := one.claimed.diameter) is None or self._tolerance.same(stated, true):
            return
        # A ball that lists no points may have kept only some of those that it holds.
        if one.claimed.points is None and stated.value < true and self._open_assignment():
            self._found.doubts.append(
                f'the diameter of {one.name} cannot be confirmed without its "points"'
            )
        else:
            self._found.fail(
                "size",
                f"the diameter of {one.name} is given as {exact_text(stated.value)}, "
                f"but it is {exact_text(true)}",
            )

    @cached_property
    def parts(self) -> list[Index]:
        """Listed points stay where they are; any other goes to the nearest ball that holds it."""
        rows = self._geometry.metric.rows
        owner, nearest = (
            np.full(len(rows), -1),
            np.zeros(len(rows), dtype=rows.block([0], [0]).dtype),
        )
        for at, (_, claimed, points) in enumerate(self._held):
            if claimed.points is None and isinstance(claimed.center, int):
                self._geometry.tick()
                distances = rows.block([claimed.center], points)[0]
                nearer = (owner[points] < 0) | (distances < nearest[points])
                owner[points[nearer]], nearest[points[nearer]] = at, distances[nearer]
        for _, claimed, points in self._held:
            if claimed.points is not None:
                owner[points] = -1
        return [
            points if claimed.points is not None else points[owner[points] == at]
            for at, (_, claimed, points) in enumerate(self._held)
        ]

    def _open_assignment(self) -> bool:
        overlap = sum(len(one.points) for one in self._held) > len(self._geometry.metric)
        return overlap and any(one.claimed.points is None for one in self._held)

    def _slack(self, cost: Length) -> Rational:
        """Each stated size may be off by the tolerance, and their sum once more."""
        tolerance = self._tolerance.for_cost(self._answer.stated)
        return 2 * tolerance.slack(cost, len(self._held), self._tariff.power)

    def _cost(self, sizes: Sequence[Length]) -> Length:
        return cost_of(sizes, self._tariff)

    def _sum(self, sizes: str, cost: Length) -> str:
        plain = self._tariff.power == 1 and not self._tariff.opening_cost
        return f"the {sizes if plain else 'prices of the ' + sizes} add up to {length_text(cost)}"

    def _same_cost(self, stated: Rational, ours: Length) -> bool:
        return near(stated, ours, self._slack(ours))

    def _wrong_cost(self, stated: Rational, truth: str) -> None:
        self._found.fail("cost", f"the cost is given as {exact_text(stated)}, but {truth}")
