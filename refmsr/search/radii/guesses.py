"""A certificate of one leaf: weight vectors that bound every guess of the largest ball."""

from collections.abc import Mapping, Sequence
from math import gcd

import numpy as np

from refmsr.certificate.radii.bound import guess_bounds
from refmsr.certificate.radii.nodes import Leaf
from refmsr.model.ball import Ball
from refmsr.model.matrix import IntMatrix
from refmsr.model.numbers import Exact
from refmsr.model.rows import Rows

SCALE = 2**20
"""Weights are rounded down to 1/SCALE of a unit. On up to 2¹⁸ points they lose less than 1/4, which
a whole cost of at most 3 or 4 times the bound does not feel."""


class Guesses:
    """The guesses are the balls with a weighted point on their edge. All bounds are exact."""

    def __init__(self, rows: Rows, k: int) -> None:
        self._rows, self._k = rows, k
        self._vectors: list[dict[int, int]] = []
        self._points: list[int] = []
        self._radii = self._bounds = rows.block([0], [0])

    def add(self, weights: Mapping[int, Exact]) -> None:
        """Add a vector of weights on points."""
        vector = {j: scaled for j, y in weights.items() if (scaled := int(y * SCALE))}
        if not vector:
            return
        self._vectors.append(vector)
        if vector.keys() <= set(self._points):
            self._bounds = np.maximum(self._bounds, self._evaluate([vector])[1])
        else:
            self._recompute()

    def least(self) -> tuple[Ball, int]:
        """The guess of least bound, the largest if several tie; and that bound."""
        bound = int(self._bounds.min())
        at = int(np.where(self._bounds == bound, self._radii, -1).argmax())
        return Ball(at // self._radii.shape[1], int(self._radii.flat[at])), bound

    def needed(self) -> tuple[Leaf, int]:
        """Drop every vector that the bound does not need; then the leaf, and what it proves."""
        while len(self._vectors) > 1:
            bound = self.least()[1]
            open_guesses = self._radii < bound
            settles = [self._evaluate([y])[1][open_guesses] >= bound for y in self._vectors]
            times, kept = np.sum(settles, axis=0), []
            for vector, settled in zip(self._vectors, settles, strict=True):
                if (times[settled] > 1).all():
                    times -= settled
                else:
                    kept.append(vector)
            if len(kept) == len(self._vectors):
                break
            self._vectors = kept
            if kept:
                self._recompute()  # fewer points make fewer guesses, which may free more vectors
        bound = self.least()[1]
        return self._leaf(self._vectors) if bound else Leaf(), bound

    def _recompute(self) -> None:
        self._points = sorted(set[int]().union(*self._vectors))
        self._radii, self._bounds = self._evaluate(self._vectors)

    def _evaluate(self, vectors: Sequence[Mapping[int, int]]) -> tuple[IntMatrix, IntMatrix]:
        table = np.ascontiguousarray(self._rows.block(self._points).T)
        return guess_bounds(table, self._k, self._leaf(vectors))

    def _leaf(self, vectors: Sequence[Mapping[int, int]]) -> Leaf:
        common = gcd(SCALE, *(y for vector in vectors for y in vector.values()))
        weights = tuple(tuple(y.get(j, 0) // common for j in self._points) for y in vectors)
        return Leaf(tuple(self._points), weights, SCALE // common)
