"""A bound for diameters from the search for radii.

A cluster lies within its diameter of any member, so under any tariff a certificate for radii is one
for diameters too. It proves less, but its leaves are cheap to check however many clusters there
are, and it needs no split to tell that one cluster is large.
"""

from contextlib import suppress

from sympy import Rational

from refmsr.model.control import Control, Silent, Stopped
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.tariff import Tariff
from refmsr.search.budget import fallback_budget
from refmsr.search.searching import Search, search_for

_RADIUS_OF_A_DIAMETER = Rational(4, 5)
"""Even in many dimensions a cluster's radius is seldom more, so a closer bound is left as it is."""


def better_certificate(
    search: Search, metric: Metric, k: int, control: Control, tariff: Tariff
) -> tuple[JsonObject, int]:
    """Of a search for diameters, with its bound; or one for radii, if that proves more."""
    own = search.certificate()
    if own[1] >= search.bounder.cost * _RADIUS_OF_A_DIAMETER**tariff.power or control.expired():
        return own
    radii = search_for(metric, k, "radii", Silent(control), tariff)
    with suppress(Stopped):
        radii.grow(fallback_budget(len(metric)))
    return max(own, radii.certificate(), key=lambda proven: proven[1])
