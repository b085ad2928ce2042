"""The last question about an answer: how it stands to the optimum.

It is decided for the user's own distances. Each of ours may be off by the rounding, and so may
every cluster of the optimum.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from sympy import Rational

from refmsr.model.numbers import exact_text, ratio_text
from refmsr.validate.bounds import Bounds
from refmsr.validate.findings import Findings
from refmsr.validate.lengths import Length, above, below, length_text
from refmsr.validate.pricing import Price


class Question(ABC):
    """What the bounds on the optimum have to settle."""

    @abstractmethod
    def settled(self, lower: Length, upper: Length | None) -> bool: ...

    @abstractmethod
    def conclude(self, bounds: Bounds, why_open: str, found: Findings) -> None:
        """``why_open`` says why the bounds are not closed, if they are not."""


class NoneFits(Question):
    """The answer says that no clustering fits the cap."""

    def settled(self, lower: Length, upper: Length | None) -> bool:
        return upper is not None

    def conclude(self, bounds: Bounds, why_open: str, found: Findings) -> None:
        if bounds.upper is not None:
            cost = length_text(bounds.upper)
            found.fail("feasible", f"it says that no clustering fits, but one of cost {cost} does")
        elif not bounds.infeasible:
            found.doubts.append(f"{why_open} with no clustering found, and none ruled out")


@dataclass(frozen=True)
class RatioTest(Question):
    price: Price
    ratio: Rational
    drift: Callable[[Length], Rational]
    """The most by which rounding has changed a clustering of up to that cost."""

    @abstractmethod
    def passes(self, lower: Length, upper: Length | None) -> bool: ...

    def too_low(self, lower: Length) -> bool:
        return False

    def too_high(self, upper: Length | None) -> bool:
        if upper is None:
            return False
        return bool(self.price.cost > self._unrounded(upper) * self.ratio + self.price.under)

    def settled(self, lower: Length, upper: Length | None) -> bool:
        return self.passes(lower, upper) or self.too_high(upper) or self.too_low(lower)

    def conclude(self, bounds: Bounds, why_open: str, found: Findings) -> None:
        cost, ratio = length_text(self.price.cost), exact_text(self.ratio)
        lower = length_text(bounds.lower)
        upper = "infinity" if bounds.upper is None else length_text(bounds.upper)
        if bounds.infeasible:
            found.fail("cap", f"the cost is given as {cost}, but no clustering fits the cap")
        elif self.too_high(bounds.upper):
            rival = "the optimum" if bounds.closed else "a better clustering's cost"
            found.fail("ratio", f"the cost {cost} is more than {ratio} times {rival}, {upper}")
        elif self.too_low(bounds.lower):
            least = "the optimum" if bounds.closed else "a lower bound on the optimum"
            found.fail("cost", f"no clustering costs as little as {cost}: {least} is {lower}")
        elif self.passes(bounds.lower, bounds.upper) or found.defects or self.price.doubted:
            return
        elif bounds.closed:
            found.doubts.append(
                f"the cost {cost} is so close to {self._edge(bounds.lower)}, {upper}, that "
                "rounding could decide it; allow a slightly larger ratio, or use more decimals and "
                "a smaller tolerance"
            )
        else:
            text = f"{why_open} with the optimum between {lower} and {upper}"
            if least_optimum := below(bounds.lower):
                text += (
                    f"; the ratio is at most {ratio_text(above(self.price.cost) / least_optimum)}"
                )
            found.doubts.append(text)

    def _edge(self, optimum: Length) -> str:
        times = self.ratio == 1 or self.price.cost > self._unrounded(optimum) + self.price.under
        return f"{exact_text(self.ratio)} times the optimum" if times else "the optimum"

    def _unrounded(self, cost: Length) -> Length:
        """The most that a clustering of this cost may truly cost."""
        return cost + self.drift(cost)

    def _within_ratio(self, cost: Length, lower: Length) -> bool:
        return bool(cost <= 0 or cost + self.ratio * self.drift(lower) <= lower * self.ratio)


class ClusteringTest(RatioTest):
    """cost ≤ ratio × optimum, for a valid clustering."""

    def passes(self, lower: Length, upper: Length | None) -> bool:
        return self._within_ratio(self.price.cost + self.price.over, lower)


class CostTest(RatioTest):
    """optimum ≤ cost ≤ ratio × optimum, for a bare value that may be off by ``price.under``."""

    def passes(self, lower: Length, upper: Length | None) -> bool:
        value, slack = above(self.price.cost), self.price.under
        reached = upper is not None and self._unrounded(upper) <= value + slack
        return reached and self._within_ratio(value - slack, lower)

    def too_low(self, lower: Length) -> bool:
        most = above(self.price.cost) + self.price.under
        return bool(most < 0 or lower > most + self.drift(lower))
