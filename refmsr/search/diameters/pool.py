"""The pool of one node, whose columns are sets of demands."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from refmsr.certificate.diameters.bound import MAX_NAMED, Answers, points_named, sizes_of
from refmsr.certificate.diameters.nodes import Together, Wide
from refmsr.lp.highs import Floats, Marks
from refmsr.model.matrix import Index, IntMatrix
from refmsr.model.rows import Points
from refmsr.search.diameters.best import BestPartition
from refmsr.search.diameters.levels import Levels
from refmsr.search.diameters.tabu import best_balls, heavy_sets
from refmsr.search.pool import NOISE, WORTH_ADDING, Optimum, Pool

_STARTS = 20
_STARTS_A_CLUSTER = 2
_BALLS = 10
"""In one round of pricing, the tabu search starts from so many tight sets, or so many for each
cluster of the solution that is no lone point, and from so many balls."""

_CELLS_FOR_BALLS = 1_000_000
"""A ball reads all pairs of demands, so a large core gets fewer."""

_CALLS_A_START = 40
_PASSES = 5
_TABU_PASSES = 12
_PASSES_IN_MEASURING = 100
"""For the meter: calls to NumPy, and passes over the arrays in hand, fitted to measured times."""


class Start(NamedTuple):
    """What a node hands down: the points that had weight, and the sets that were of use."""

    points: Index
    sets: Marks


class Mixture(NamedTuple):
    """A fractional solution: the sets that it uses, the widest first."""

    members: Marks
    sizes: IntMatrix
    amounts: Floats
    left_out: Floats
    """How much of each point of the core."""


class SetPool(Pool):
    """The demands of the node's own splits come first, and then those of the *core*'s points."""

    def __init__(self, best: BestPartition, answers: Answers, start: Start) -> None:
        super().__init__(best.k, best.cost, best.tariff)
        self.rows, self.k, self.meter, self.answers = best.sample, best.k, best.meter, answers
        yeses = list(enumerate(answers.yes, start=len(self.rows)))
        self._asked = [number for number, split in yeses if isinstance(split, Wide)]
        self.held = {split.first: number for number, split in yeses if isinstance(split, Together)}
        """The points that a *yes* has put into a cluster, and the demands that say so."""
        self._first = best.loose
        self._rng = np.random.default_rng(0)
        self.demands = [split for split in answers.yes if isinstance(split, Wide)]
        self.asked = len(self.demands)
        self.core: Index = start.points
        self.demands += [Wide(0, (point,)) for point in start.points.tolist()]
        self._measure()
        self.members: Marks = np.zeros((0, len(self.demands)), dtype=bool)
        self.sizes: IntMatrix = self.levels.sizes[:0]
        self.sets: Index = np.zeros(0, dtype=np.intp)
        """The sets' places among the columns. The others are walls."""
        self.known: set[bytes] = set()
        copies = np.r_[np.zeros(self.asked, dtype=np.intp), self._loose(self.core)]
        self.add_rows(np.zeros((len(self.demands), 0), dtype=bool), copies)
        inherited = np.hstack([np.zeros((len(start.sets), self.asked), dtype=bool), start.sets])
        self._add_unfilled(np.vstack([inherited, np.eye(len(self.demands), dtype=bool)]))

    def add_points(self, points: Iterable[int]) -> bool:
        """Let each join the sets that it fits. False if none is new, or if the core is full."""
        known, old = set(self.core.tolist()), len(self.demands)
        new = [point for point in dict.fromkeys(points) if point not in known]
        if not (new := new[: max(0, MAX_NAMED - points_named(self.answers, self.demands))]):
            return False
        self.core = np.concatenate([self.core, new])
        self.demands += [Wide(0, (point,)) for point in new]
        self._measure()
        self.members = np.pad(self.members, ((0, 0), (0, len(new))))
        heights = self.levels.of(self.sizes)
        for at in range(old, len(self.demands)):
            self.members[:, at] = self.levels.admitting(self.members, heights, at)
        meets = np.zeros((len(new), len(self.allowed)), dtype=bool)
        meets[:, self.sets] = self.members[:, old:].T
        self.add_rows(meets, self._loose(new))
        self.known = {members.tobytes() for members in self.members}
        self._add_unfilled(np.eye(len(self.demands), dtype=bool)[old:])
        return True

    def add_sets(
        self, sets: Iterable[Marks], weights: Floats | None = None, least_gain: float = -np.inf
    ) -> None:
        """Fill up and add those that gain enough, taking in the heaviest demands first."""
        weights = np.zeros(len(self.demands)) if weights is None else weights
        order = np.lexsort((self._rng.random(len(weights)), -weights))
        filled = []
        for members in sets:
            level = self.levels.least(members)
            if level is not None and weights @ members - self._costs[level] > least_gain:
                filled.append((self.levels.filled(members, level, order), level))
        self._add(filled)

    def price(self, found: Optimum, effort: int = 1) -> None:
        """Look for overpaid sets near the tight ones and around some centres, and add them."""
        weights, rng = np.where(found.weights > NOISE, found.weights, 0), self._rng
        sizes, gains = self.members @ (weights > 0).astype(float), self._gains(found.weights)
        odds = sizes * (gains >= min(found.multiplier, gains.max(initial=0)) - 1e-6)
        if not odds.any():
            return
        support = int(np.count_nonzero(weights))
        mixture = self.mixture(found)
        clusters = mixture.amounts @ (mixture.sizes > 0)
        count = effort * max(_STARTS, int(_STARTS_A_CLUSTER * clusters))
        top = int(self.levels.limits.max())
        chosen = rng.choice(len(odds), count, p=odds / odds.sum())
        shifts = (top + 1) ** rng.random(count) * rng.integers(-1, 2, count)
        heights = np.clip(self.levels.of(self.sizes[chosen]) + shifts, 0, top - 1)
        balls = min(_BALLS, 1 + _CELLS_FOR_BALLS // support**2)
        centers = rng.permutation(np.flatnonzero(weights))[: effort * balls]
        near, sizes = best_balls(self.levels, weights, self._costs, centers)
        starts = np.vstack([self.members[chosen], near])
        sets = heavy_sets(self.levels, weights, starts, np.r_[heights, sizes].astype(np.int32))
        cells = _PASSES * (len(centers) * support + _TABU_PASSES * len(starts)) * support
        self.meter.scan(cells + _PASSES * self.members.size, calls=_CALLS_A_START * len(starts))
        distinct = {members.tobytes(): members for members in sets}.values()
        self.add_sets(distinct, weights, found.multiplier + WORTH_ADDING)

    def numbers(self) -> list[int]:
        """Of the demands, as a leaf lists them."""
        held = self.held if self.tariff.outliers else {}
        return [*self._asked, *(held.get(point, point) for point in self.core.tolist())]

    def set_of(self, places: Points) -> Marks:
        """The set of the demands at these places."""
        return np.isin(np.arange(len(self.demands)), places)

    def worth(self, weights: Floats) -> float:
        """The bound that the weights would prove if the pool had every set."""
        return self.total(weights) - self.k * float(self._gains(weights).max(initial=0))

    def mixture(self, found: Optimum) -> Mixture:
        amounts = found.amounts[self.sets[self.sets < len(found.amounts)]]  # less the newest
        used = np.flatnonzero(amounts > NOISE)
        used = used[np.argsort(-self.sizes[used], kind="stable")]
        left_out = np.where(found.left_out > NOISE, found.left_out, 0)[self.asked :]
        return Mixture(self.members[used], self.sizes[used], amounts[used], left_out)

    def handed_down(self, found: Optimum, whole: bool) -> Start:
        """Unless the ``whole`` core is wanted, its later points stay only if they have weight."""
        pairs = [split for split in self.answers.yes if isinstance(split, Together)]
        first = (np.arange(len(self.core)) <= self._first) | np.isin(self.core, pairs)
        kept = np.flatnonzero(whole | first | (found.weights[self.asked :] > NOISE))
        useful = np.argsort(-self._gains(found.weights), kind="stable")[
            : 3 * len(self.demands) // 2
        ]
        return Start(self.core[kept], self.members[useful][:, self.asked + kept])

    def _gains(self, weights: Floats) -> Floats:
        return np.asarray(self.members @ weights - self.cost_of(self.sizes))

    def _loose(self, points: Points) -> Index:
        """1 for each point that may be left out."""
        return np.isin(points, list(self.held), invert=True).astype(np.intp)

    def _measure(self) -> None:
        self.meter.scan(_PASSES_IN_MEASURING * len(self.demands) ** 2, calls=10 * len(self.demands))
        self.allowed_sizes = sizes_of(
            self.rows, self.answers, self.demands, self.reference, self.tariff
        )
        self.levels = Levels(self.allowed_sizes)
        self._costs = self.cost_of(self.levels.sizes)

    def _add_unfilled(self, sets: Marks) -> None:
        levels = [self.levels.least(members) for members in sets]
        allowed = [at for at, level in enumerate(levels) if level is not None]
        sets, heights = sets[allowed], np.array([levels[at] for at in allowed], dtype=np.int32)
        for at in range(self.asked):
            sets[:, at] = self.levels.admitting(sets, heights, at)
        self._add(list(zip(sets, heights.tolist(), strict=True)))

    def _add(self, columns: Sequence[tuple[Marks, int]]) -> None:
        new = {key: c for c in columns if (key := c[0].tobytes()) not in self.known}
        if not new:
            return
        self.known.update(new)
        members = np.array([members for members, _ in new.values()])
        sizes = self.levels.sizes[[level for _, level in new.values()]]
        self.sets = np.concatenate([self.sets, len(self.allowed) + np.arange(len(new))])
        self.members = np.concatenate([self.members, members])
        self.sizes = np.concatenate([self.sizes, sizes])
        self.add_columns(sizes, members)
