"""The flags that say what a cluster costs, for every command that takes a tariff."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from refmsr.model.result import Objective
    from refmsr.model.tariff import Tariff
    from refmsr.model.tariff_keywords import TariffKeywords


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


def tariff_keywords(arguments: argparse.Namespace) -> TariffKeywords:
    """The flags, unchecked."""
    return {
        "power": arguments.power,
        "opening_cost": arguments.opening_cost,
        "max_radius": arguments.max_radius,
        "max_diameter": arguments.max_diameter,
        "outliers": arguments.outliers,
    }


def read_tariff(arguments: argparse.Namespace, objective: Objective | None = None) -> Tariff:
    """The tariff that the flags give, by default for ``arguments.objective``."""
    from refmsr.model.tariff_keywords import checked_tariff

    return checked_tariff(objective or arguments.objective, **tariff_keywords(arguments))
