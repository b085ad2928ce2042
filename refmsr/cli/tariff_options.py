"""The flags that say what a cluster costs, for ``solve``, ``check`` and ``conform``."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from refmsr.model.tariff import Tariff


def add_tariff_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("prices, caps and outliers (in any combination)").add_argument
    add(
        "--power",
        metavar="P",
        default=1,
        help="a cluster costs its radius or diameter to the whole power P (default: 1)",
    )
    add("--opening-cost", metavar="F", default=0, help="each cluster costs F more")
    add("--max-radius", metavar="R", help="no radius is larger")
    add("--max-diameter", metavar="D", help="no diameter is larger")
    add("--outliers", metavar="M", default=0, help="at most M points are in no cluster (label -1)")


def read_tariff(arguments: argparse.Namespace) -> Tariff:
    """The tariff that the flags give, for ``arguments.objective``."""
    from refmsr.model.tariff_keywords import checked_tariff

    return checked_tariff(
        arguments.objective,
        arguments.power,
        arguments.opening_cost,
        arguments.max_radius,
        arguments.max_diameter,
        arguments.outliers,
    )
