"""A clustering with what is known about it."""

from dataclasses import dataclass, field
from itertools import chain
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.json_value import JsonObject
from refmsr.model.tariff import PLAIN, Tariff

Objective: TypeAlias = Literal["radii", "diameters"]
Method: TypeAlias = Literal["certified", "paper", "optimal", "components"]
Proof: TypeAlias = Literal["certificate", "search"]
Centers: TypeAlias = Literal["points", "free"]
Position: TypeAlias = tuple[Rational, ...]


@dataclass(frozen=True)
class Cluster:
    """Its points, with a centre and a radius for radii, or a diameter for diameters."""

    points: tuple[int, ...]
    center: int | Position | None = None
    """One of the points or, with free centres, coordinates."""
    radius: Rational | None = None
    diameter: Rational | None = None

    @property
    def center_point(self) -> int | None:
        """The centre, if it is given as one of the points."""
        return None if isinstance(self.center, tuple) else self.center

    @property
    def cost(self) -> Rational:
        """The radius or the diameter, whichever the cluster has."""
        size = self.diameter if self.radius is None else self.radius
        if size is None:
            raise ValueError("a cluster has a radius or a diameter")
        return size


@dataclass(frozen=True, kw_only=True)
class Result:
    """What ``solve`` returns. Lengths are in the input's units."""

    objective: Objective
    method: Method
    k: int
    cost: Rational
    clusters: tuple[Cluster, ...]
    tariff: Tariff = PLAIN
    outliers: tuple[int, ...] = ()
    """The points that are in no cluster."""
    feasible: bool | None = True
    """False if the certificate proves that no clustering fits the cap; None if the run found
    neither a clustering nor that proof. Either way there are no clusters, and ``cost`` is 0."""
    centers: Centers = "points"
    rounding: Rational | None = None
    """With free centres, each radius is rounded up to a multiple of this."""
    lower_bound: Rational | None = None
    """What the certificate proves, and never more."""
    certificate: JsonObject | None = field(default=None, repr=False)
    optimal: bool = False
    optimal_by: Proof | None = None
    """Why the cost is optimal. ``verify`` can confirm a certificate; it cannot repeat a search."""
    guaranteed_ratio: Rational | None = None
    """The method's promise, or None where it makes none (no metric, or stopped early)."""
    pipeline_cost: Rational | None = None
    """The cost as the paper's algorithm counts it, before any radius is shrunk."""
    pipeline_on_closure: bool = False
    """The input is no metric, so ``pipeline_cost`` and ``trace`` are in shortest-path distances."""
    steps_skipped: str | None = None
    """Why the paper's steps were not run, if the input is too large for them."""
    notes: tuple[str, ...] = ()
    """What else could not be done at this size, and so is not promised."""
    stopped_early: bool = False
    names: tuple[str, ...] | None = field(default=None, repr=False)
    reading: JsonObject = field(default_factory=dict, repr=False)
    trace: JsonObject | None = field(default=None, repr=False)

    @property
    def labels(self) -> list[int]:
        """For each point, the position of its cluster in ``clusters``, or −1 for an outlier."""
        labels: list[int] = self.label_array().tolist()
        return labels

    def label_array(self) -> NDArray[np.intp]:
        """``labels`` as an array."""
        if not self.feasible:
            raise ValueError("there are no labels: the result has no clustering that fits the cap")
        n = len(self.outliers) + sum(len(cluster.points) for cluster in self.clusters)
        labels = np.full(n, -2, dtype=np.intp)
        for at, points in enumerate([self.outliers, *(c.points for c in self.clusters)], -1):
            labels[np.fromiter(points, np.intp, len(points))] = at
        if (labels < -1).any():
            raise ValueError(f"no cluster holds point {labels.argmin()}")
        return labels

    def partitions(self, n: int) -> bool:
        """Whether the clusters and outliers hold each of the points 0 to n − 1 exactly once."""
        points = list(chain(self.outliers, *(cluster.points for cluster in self.clusters)))
        if len(points) != n or set(map(type, points)) != {int}:
            return False
        return min(points) >= 0 and max(points) < n and bool(np.bincount(points, minlength=n).all())

    @property
    def proven_ratio(self) -> Rational | None:
        """cost / lower_bound: how far above the optimum the cost can be."""
        if not self.feasible:
            return None
        if self.lower_bound == self.cost:
            return Rational(1)
        return self.cost / self.lower_bound if self.lower_bound else None
