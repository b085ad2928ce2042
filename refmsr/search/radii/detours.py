"""Other ways to a cover and to a bound for the root, for input on which the tree is slow.

Each takes a turn only when the tree has worked long enough to pay for it, so easy input never sees
them. A turn that narrows the gap between cost and bound earns more turns.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Leaf, Split
from refmsr.model.ball import Ball
from refmsr.model.matrix import Index
from refmsr.search.pool import Costs
from refmsr.search.radii.branch import checked, work_of_checking
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.chain import Chain
from refmsr.search.radii.cover import BestCover
from refmsr.search.radii.diving import Diver
from refmsr.search.radii.rough_root import FIRST_SCOPE, RoughRoot
from refmsr.search.radii.scopes import Scopes

_SHARE = 1 / 8
"""Of the tree's work, for each detour, however little it achieves."""

_TRIAL, _LEAD = 8, 2
"""A dive is chancy, and takes a few tries. So each detour may also do so many times the work of the
first rough solution, though no more than so many times the tree's."""

_NARROW = 100
"""A gap of one part in so many is for the tree alone: rough solutions are not that exact."""

_PROGRESS = 20
"""A turn succeeds if it closes one part in so many of the gap."""

_PATIENCE = 3
"""After a success a detour may go on until it has done so many times its work up to then."""

_LEAST_TURN, _WORK_OF_A_POINT = 300_000, 20
"""What a turn is taken to need, and a chain for each point."""

_LEAST_IF_PLAIN = 4_000_000
"""For the first rough solution. With no power or cap, the tree seldom needs help for long."""

_WORK_OF_A_TURN = 20_000
"""Counted even for one that finds nothing to do, so that turns come to an end."""


@dataclass
class _Detour:
    turn: Callable[[], None]
    needs: Callable[[], int | None]
    """The allowance that its next turn waits for; None if it has nothing to do."""
    work: int = 0
    earned: int = 0


class Detours:
    def __init__(self, cells: Cells, root: Branch, best: BestCover) -> None:
        self.leaf, self.bound = Leaf(), 0
        self._cells, self._root, self._best = cells, root, best
        self._scopes, self._trees_bound, self._trial = Scopes(cells), 0, 0
        self._diver = Diver(cells, root.k, best, self._scopes)
        self._handed_over = False
        self._cutting = _Detour(self._cut_chain, self._needs_to_cut)
        self._checking = _Detour(lambda: self._prove(self._chain.weights()), self._needs_to_check)
        self._detours = [
            self._cutting,
            self._checking,
            _Detour(self._weigh, self._needs_to_weigh),
            _Detour(lambda: self._diver.dive(self._rough_root.rough), self._needs_to_dive),
            _Detour(lambda: self._diver.redo_neighbours(self._costs), self._needs_to_dive),
        ]

    def take_turn(self, trees_bound: int) -> bool:
        """False if none is due. May raise ``Stopped``."""
        self._trees_bound, start = trees_bound, self._cells.rows.work
        trees_work = start - sum(detour.work for detour in self._detours)
        allowance = _SHARE * trees_work + min(_LEAD * trees_work, self._trial)
        if allowance < _LEAST_TURN:
            return False
        due = [
            detour
            for detour in self._detours
            if (needs := detour.needs()) and detour.work + needs <= allowance + detour.earned
        ]
        if not due or self._known >= self._best.cost:
            return False
        detour, gap = min(due, key=lambda detour: detour.work), self._gap
        self._cells.rows.count(_WORK_OF_A_TURN)
        detour.turn()
        detour.work += self._cells.rows.work - start
        if _PROGRESS * (gap - self._gap) > gap:
            detour.earned = _PATIENCE * detour.work
        return True

    def start_for_simplex(self) -> tuple[Index, list[Ball]] | None:
        """Once: the points and balls of a rough solution, unless HiGHS would choke on them."""
        if self._handed_over or not self._trial or len(self._cells.points) > FIRST_SCOPE:
            return None
        self._handed_over, rough = True, self._rough_root.rough
        return rough.scope.points[rough.weights > 0], rough.balls()

    @property
    def _known(self) -> int:
        return max(self.bound, self._trees_bound)

    @property
    def _gap(self) -> int:
        """With the fines, so that coming nearer to the cap is progress too."""
        return self._best.charged - self._known

    @cached_property
    def _costs(self) -> Costs:
        return Costs(self._best.cost, self._root.tariff)

    @cached_property
    def _chain(self) -> Chain:
        return Chain(self._cells, self._root)

    @cached_property
    def _rough_root(self) -> RoughRoot:
        return RoughRoot(self._cells, self._root, self._costs, self._scopes)

    def _needs_to_cut(self) -> int | None:
        if self._cutting.work or self._root.tariff.power > 1:
            return None
        return _LEAST_TURN + _WORK_OF_A_POINT * len(self._cells.points)

    def _cut_chain(self) -> None:
        if self._chain.bound > self._known:
            self._best.offer_parts(self._chain.parts(self._costs))

    def _needs_to_check(self) -> int | None:
        """Its bound is known beforehand. If that halves the gap, it waits for half its work."""
        if not self._cutting.work or self._checking.work:
            return None
        if 2 * self._chain.bound < self._known + self._best.cost:
            return None
        return int(work_of_checking(self._cells, len(self._cells.points)) * _SHARE / 2)

    def _suits_rough_solutions(self) -> bool:
        """One large ball makes them dense, and the tree is at its best there."""
        best = self._best
        dominated = self._root.tariff.power == 1 and best.fits and best.has_dominant_ball
        return not dominated and _NARROW * self._gap > best.cost

    def _needs_to_weigh(self) -> int | None:
        if not self._suits_rough_solutions() or (self._trial and self._rough_root.settled):
            return None
        scope, tariff = min(len(self._cells.points), FIRST_SCOPE), self._root.tariff
        least = _LEAST_TURN if self._trial or tariff.power > 1 or tariff.cap else _LEAST_IF_PLAIN
        return least + work_of_checking(self._cells, scope)

    def _weigh(self) -> None:
        """The first turn dives as well, since on large input no other may follow."""
        start, root = self._cells.rows.work, self._rough_root
        if self._trial:
            root.refine()
        else:
            self._trial = _TRIAL * (self._cells.rows.work - start)
            self._diver.dive(root.rough)
        weights, estimate = root.weights()
        if estimate > self._known:
            self._prove(weights)

    def _needs_to_dive(self) -> int | None:
        return _LEAST_TURN if self._trial and self._suits_rough_solutions() else None

    def _prove(self, weights: Mapping[Split, int]) -> None:
        leaf, bound = checked(self._cells, self._root, weights, self._best.cost)
        if bound > self.bound:
            self.leaf, self.bound = leaf, bound
