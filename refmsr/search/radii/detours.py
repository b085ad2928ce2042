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
from refmsr.search.pool import SCALE, Costs
from refmsr.search.radii.branch import checked, work_of_checking
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.chain import Chain
from refmsr.search.radii.cover import BestCover
from refmsr.search.radii.diving import Diver
from refmsr.search.radii.rough_root import FIRST_SCOPE, RoughRoot
from refmsr.search.radii.scopes import Scopes

_SHARE = 1 / 8
"""Of the tree's work, for each detour, however little it achieves."""

_TRIAL = 5
"""Once a rough relaxation has been solved, each may also keep up with the tree until it has done
so many times that work. A dive is chancy, and takes a few tries."""

_NARROW = 200
"""A gap of one part in so many is for the tree alone: rough solutions are not that exact."""

_PROGRESS = 20
"""A turn succeeds if it closes one part in so many of the gap."""

_PATIENCE = 3
"""After a success a detour may go on until it has done so many times its work up to then."""

_LEAST_TURN = 300_000
_WORK_OF_A_TURN = 20_000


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
        self._rough: RoughRoot | None = None
        self._chain: Chain | None = None
        self._chain_checked = self._handed_over = False
        self._detours = [
            _Detour(self._cut_chain, self._needs_to_cut_chain),
            _Detour(self._check_chain, self._needs_to_check_chain),
            _Detour(self._weigh, self._needs_to_weigh),
            _Detour(self._dive, self._needs_to_dive),
            _Detour(self._redo_neighbours, self._needs_to_dive),
        ]

    def take_turn(self, trees_bound: int) -> bool:
        """False if none is due. May raise ``Stopped``."""
        self._trees_bound, start = trees_bound, self._cells.rows.work
        trees_work = start - sum(detour.work for detour in self._detours)
        allowance = trees_work * _SHARE + min(trees_work, self._trial)
        due = [
            detour
            for detour in self._detours
            if (needs := detour.needs()) and detour.work + needs <= allowance + detour.earned
        ]
        if not due or max(self.bound, trees_bound) >= self._best.cost:
            return False
        detour, gap = min(due, key=lambda detour: detour.work), self._gap
        self._cells.rows.count(_WORK_OF_A_TURN)
        detour.turn()
        detour.work += self._cells.rows.work - start
        if _PROGRESS * (gap - self._gap) > gap:
            detour.earned = _PATIENCE * detour.work
        return True

    def start_for_simplex(self) -> tuple[Index, list[Ball]] | None:
        """Once: the points and balls of a rough solution over all points."""
        rough = self._rough.rough if self._rough else None
        if self._handed_over or not rough or len(rough.scope.points) < len(self._cells.points):
            return None
        self._handed_over = True
        return rough.scope.points[rough.weights > 0], rough.balls()

    @property
    def _gap(self) -> int:
        return self._best.charged - max(self.bound, self._trees_bound)

    @property
    def _roughly(self) -> bool:
        """Whether rough solutions may help. One large ball makes them dense, and suits the tree."""
        best, tariff = self._best, self._root.tariff
        large = tariff.power == 1 and best.fits and best.has_dominant_ball
        return not large and _NARROW * self._gap > best.cost

    @cached_property
    def _costs(self) -> Costs:
        return Costs(self._best.cost, self._root.tariff)

    def _needs_to_cut_chain(self) -> int | None:
        return (
            None
            if self._chain or self._root.tariff.power > 1
            else _LEAST_TURN + 20 * len(self._cells.points)
        )

    def _cut_chain(self) -> None:
        self._chain = Chain(self._cells, self._root)
        if self._chain.bound > self._trees_bound:
            self._best.offer_parts(self._chain.parts(self._costs))

    def _needs_to_check_chain(self) -> int | None:
        """Its bound is known beforehand, so the turn is no gamble and need not wait long."""
        if (
            not self._chain
            or self._chain_checked
            or 2 * (self._best.cost - self._chain.bound) > self._gap
        ):
            return None
        return int(work_of_checking(self._cells, len(self._cells.points)) * _SHARE / 2)

    def _check_chain(self) -> None:
        self._chain_checked = True
        if self._chain:
            self._prove(self._chain.weights())

    def _needs_to_weigh(self) -> int | None:
        points = len(self._cells.points)
        if not self._roughly or (self._rough and self._rough.settled):
            return None
        return _LEAST_TURN + work_of_checking(self._cells, min(points, FIRST_SCOPE))

    def _weigh(self) -> None:
        if self._rough:
            self._rough.refine()
        else:
            start = self._cells.rows.work
            self._rough = RoughRoot(self._cells, self._root, self._costs, self._scopes)
            self._trial = _TRIAL * (self._cells.rows.work - start)
        weights, value = self._rough.weights()
        if self._costs.in_units(value) // SCALE > max(self.bound, self._trees_bound):
            self._prove(weights)

    def _needs_to_dive(self) -> int | None:
        return _LEAST_TURN if self._rough and self._roughly else None

    def _dive(self) -> None:
        if self._rough:
            self._diver.dive(self._rough.rough)

    def _redo_neighbours(self) -> None:
        self._diver.redo_neighbours(self._costs)

    def _prove(self, weights: Mapping[Split, int]) -> None:
        leaf, bound = checked(self._cells, self._root, weights, self._best.cost)
        if bound > self.bound:
            self.leaf, self.bound = leaf, bound
