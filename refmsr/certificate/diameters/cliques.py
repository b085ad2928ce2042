"""The search for a set of demands that weighs more than an excess above its price.

Pairs of demands are joined in order of size. A set becomes a clique when its widest pair is
joined, so it lies among that pair's common neighbours. Here a set is the bits of an integer.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from refmsr.model.matrix import IntMatrix

_RUN = 16
"""The fewest pairs that one colouring of the whole graph is asked to settle."""

_MAX_DEPTH = 300
"""Of the recursion, well within Python's limit."""


class Sizes(NamedTuple):
    """A cluster that meets demands a and b has diameter at least ``table[a, b]``."""

    table: IntMatrix
    limits: IntMatrix
    """One that meets a has diameter below ``limits[a]``."""


class TooMuchWork(Exception):
    """The search gave up, and so shows nothing."""


class Work:
    """Counts steps against a limit."""

    def __init__(self, limit: int) -> None:
        self.steps, self.limit = 0, limit

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > self.limit:
            raise TooMuchWork


def overpaid_cliques(
    sizes: Sizes,
    weights: Sequence[int],
    scale: int,
    excess: int,
    work: Work,
    price: Callable[[int], int],
) -> Iterator[tuple[list[int], int]]:
    """Allowed sets that weigh over ``scale``·price + ``excess``, and by how much.

    To go on after one, the caller lowers ``weights`` in place until that set is not overpaid.
    """
    # Colouring works best if it takes the central demands first, and it starts at the high bits.
    order = np.argsort(-sizes.table.max(axis=1), kind="stable")
    table, limits = sizes.table[np.ix_(order, order)], sizes.limits[order]
    first, second = np.nonzero(np.tril(table < np.minimum(limits, limits[:, None])))
    pairs = np.column_stack([table[first, second], first, second])
    pairs = pairs[np.argsort(pairs[:, 0], kind="stable")]
    y = [weights[a] for a in order.tolist()]
    alive, ending = (1 << len(y)) - 1, sorted(zip(limits.tolist(), range(len(y)), strict=True))
    graph = _Graph([alive ^ 1 << a for a in range(len(y))], y, work)
    done, ahead, due = 0, _RUN, 0
    while done < len(pairs):
        run = pairs[done : done + ahead].tolist()
        if (before := work.steps) >= due:
            # One colouring of the graph as it will be often settles a long run of pairs.
            later = _Graph(graph.clashes.copy(), y, work)
            later.join(run)
            if later.coloured(alive) <= scale * price(run[0][0]) + excess:
                graph, done, ahead = later, done + ahead, 2 * ahead
            elif ahead > _RUN:
                ahead //= 2
            else:  # single pairs get as many steps as that took, and then it is tried again
                due = 2 * work.steps - before
            continue
        for size, a, b in run:
            while ending[0][0] <= size:
                alive ^= 1 << ending.pop(0)[1]
            graph.join([(size, a, b)])
            pair, most = 1 << a | 1 << b, scale * price(size) + excess
            around = alive & ~(graph.clashes[a] | graph.clashes[b] | pair)
            while found := graph.heaviest(around, need := most - y[a] - y[b] * (a != b)):
                yield order[_members(found[1] | pair)].tolist(), found[0] - need
                y[:] = [weights[at] for at in order.tolist()]
        done += ahead


class _Graph(NamedTuple):
    clashes: list[int]
    """For each demand, the others that it is not joined to."""
    weights: Sequence[int]
    work: Work

    def join(self, pairs: Sequence[Sequence[int]]) -> None:
        self.work.spend(len(pairs))
        clashes = self.clashes
        for _, a, b in pairs:
            clashes[a] &= ~(1 << b)
            clashes[b] &= ~(1 << a)

    def coloured(self, free: int) -> int:
        """A bound on the weight of a clique, which holds at most one of any demands that clash.

        Such a *colour* takes an equal share off each of its weights, until none is left.
        """
        clashes, left, bound = self.clashes, list(self.weights), 0
        members = _members(free)
        steps = 4 + len(members)
        for a in sorted(members, key=lambda a: (clashes[a] & free).bit_count()):
            while share := left[a]:
                colour, others = [a], free & clashes[a]
                while others:
                    colour.append(b := others.bit_length() - 1)
                    others &= clashes[b]
                    if left[b] < share:
                        share = left[b]
                bound += share
                steps += len(colour)
                for b in colour:
                    left[b] -= share
                    if not left[b]:
                        free ^= 1 << b
        self.work.spend(steps)
        return bound

    def heaviest(self, free: int, need: int, depth: int = 0) -> tuple[int, int] | None:
        """The weight of the heaviest clique and that clique, if it weighs more than ``need``."""
        if depth > _MAX_DEPTH:
            raise TooMuchWork
        clashes, best, paid, taken = self.clashes, None, 0, 0
        while paid + self.coloured(free) > need:
            degrees = {a: (clashes[a] & free).bit_count() for a in _members(free)}
            for a in (a for a, degree in degrees.items() if not degree):
                paid, taken, free = paid + self.weights[a], taken | 1 << a, free ^ 1 << a
            if not free:
                return paid, taken
            top = max(degrees, key=degrees.__getitem__)
            if (part := self._component(top, free)) != free:  # the two sides do not interact
                part = min(part, free ^ part, key=int.bit_count)
                free ^= part
                found = self.heaviest(part, need - paid - self.coloured(free), depth + 1)
                if found is None:
                    break
                paid, taken = paid + found[0], taken | found[1]
            else:  # the cliques with the top demand, and then those without
                free ^= 1 << top
                with_top = paid + self.weights[top]
                if found := self.heaviest(free & ~clashes[top], need - with_top, depth + 1):
                    need = with_top + found[0]
                    best = need, taken | 1 << top | found[1]
        return best

    def _component(self, start: int, free: int) -> int:
        """The free demands that a chain of clashes links to ``start``."""
        part, new = 0, 1 << start
        while new:
            part |= new
            for a in _members(new):
                new |= self.clashes[a]
            new &= free & ~part
        return part


def _members(bits: int) -> list[int]:
    found = []
    while bits:
        found.append(a := bits.bit_length() - 1)
        bits ^= 1 << a
    return found
