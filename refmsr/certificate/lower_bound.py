"""From a certificate of any format to the lower bound that it proves."""

from collections.abc import Mapping

from sympy import Rational

from refmsr.certificate.diameters import nodes as diameters
from refmsr.certificate.diameters.bound import require_bound
from refmsr.certificate.document import InvalidCertificate
from refmsr.certificate.radii.bound import proven_bound
from refmsr.certificate.radii.nodes import read_certificate
from refmsr.model.json_value import Json
from refmsr.model.metric import Metric
from refmsr.model.result import Objective
from refmsr.model.tariff import PLAIN, Tariff


def certified_bound(
    metric: Metric, k: int, objective: Objective, certificate: Json, tariff: Tariff = PLAIN
) -> Rational:
    """A cost. Raises ``InvalidCertificate`` if the certificate proves nothing, or ``Undecided``.

    A bound for radii holds for diameters too, but not the other way round.
    """
    whole = tariff.in_units(metric.unit)
    if not is_for_diameters(certificate):
        nodes = read_certificate(metric, certificate, tariff)
        return proven_bound(metric.rows, k, nodes, whole) * whole.unit
    if objective != "diameters":
        raise InvalidCertificate("it bounds the sum of diameters, and the result is for radii")
    tree, bound = diameters.read_certificate(metric, certificate)
    require_bound(metric.rows, k, tree, bound, whole)
    return bound * whole.unit


def is_for_diameters(certificate: Json) -> bool:
    return isinstance(certificate, Mapping) and certificate.get("format") in diameters.FORMATS
