"""The default's time and gap on many kinds of input: python benchmarks/kinds.py [KIND ...]

The default counts its work in steps. This shows what those come to in seconds, on generated input
that is unlike the public instances. Every result is verified.
"""

import argparse
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from large import roads
from measure import print_heading, print_row, print_versions, timed
from numpy.random import Generator, default_rng
from numpy.typing import NDArray

import refmsr
from refmsr.model.numbers import ratio_text

Points = NDArray[np.float64]

PATIENCE = 100
"""Seconds by the clock, so that a step that is not counted cannot hold up the table."""


def bursts(random: Generator, n: int) -> Points:
    """A line whose gaps have a heavy tail."""
    return np.cumsum(random.pareto(1.5, (n, 1)), axis=0).round(3)


def spiral(random: Generator, n: int) -> Points:
    angles = random.uniform(2, 20, n)
    return (angles[:, None] * np.c_[np.cos(angles), np.sin(angles)]).round(4)


def grid(_: Generator, n: int) -> Points:
    return np.column_stack(np.divmod(np.arange(float(n)), round(n**0.5)))


def many_blobs(random: Generator, n: int) -> Points:
    middles = random.uniform(0, 1000, (80, 3))
    return (middles[random.integers(0, 80, n)] + random.normal(size=(n, 3))).round(3)


def mixed_scales(random: Generator, n: int) -> Points:
    """Ten clouds, each a tenth as wide as the one before, in floats of full length."""
    cloud = random.integers(0, 10, n)
    return random.random((10, 2))[cloud] + random.normal(size=(n, 2)) / 10.0 ** cloud[:, None]


def cloud_50d(random: Generator, n: int) -> Points:
    return random.normal(size=(n, 50)).round(3)


def of_points(points: Callable[[Generator, int], Points], n: int) -> refmsr.Metric:
    return refmsr.Metric.from_points(points(default_rng(1), n))


KINDS: dict[str, Callable[[int], refmsr.Metric]] = {
    **{
        points.__name__: partial(of_points, points)
        for points in (bursts, spiral, grid, many_blobs, mixed_scales, cloud_50d)
    },
    "roads": lambda n: roads(n)(),
}

SETTINGS: dict[str, dict[str, object]] = {
    "radii": {},
    "diameters": {"objective": "diameters"},
    "squared radii": {"power": 2},
    "squared diameters": {"objective": "diameters", "power": 2},
    "radii, 20 outliers": {"outliers": 20},
    "free centres": {"centers": "free"},
}


def cell(metric: refmsr.Metric, k: int, setting: dict[str, object]) -> str:
    if setting.get("centers") and metric.coordinates is None:
        return ""
    result, seconds, _ = timed(lambda: refmsr.solve(metric, k, time_limit=PATIENCE, **setting))
    if not (verified := refmsr.verify(metric, result)):
        raise AssertionError(verified.reasons)
    ratio = "1" if result.optimal else result.proven_ratio and ratio_text(result.proven_ratio, 3)
    return f"{ratio or 'none'}, {'> ' * result.stopped_early}{seconds:.0f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=f"of {', '.join(KINDS)}")
    parser.add_argument("--points", type=int, default=10_000)
    parser.add_argument("-k", type=int, default=50)
    arguments = parser.parse_args()
    if unknown := set(arguments.kinds) - set(KINDS):
        parser.error(f"there is no kind {unknown.pop()}")
    warnings.simplefilter("ignore", refmsr.InputWarning)
    print_versions()
    print_heading("kind", *SETTINGS)
    for kind in arguments.kinds or KINDS:
        metric = KINDS[kind](arguments.points)
        print_row(kind, *(cell(metric, arguments.k, setting) for setting in SETTINGS.values()))


if __name__ == "__main__":
    main()
