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


def certified_bound(metric: Metric, k: int, objective: Objective, certificate: Json) -> Rational:
    """In the input's units. Raises ``InvalidCertificate`` if the certificate proves nothing.

    A bound for radii holds for diameters too, but not the other way round.
    """
    if not is_for_diameters(certificate):
        nodes = read_certificate(metric, certificate)
        return proven_bound(metric.rows, k, nodes) * metric.unit
    if objective != "diameters":
        raise InvalidCertificate("it bounds the sum of diameters, and the result is for radii")
    tree, bound = diameters.read_certificate(metric, certificate)
    require_bound(metric.rows, k, tree, bound)
    return bound * metric.unit


def is_for_diameters(certificate: Json) -> bool:
    return isinstance(certificate, Mapping) and certificate.get("format") == diameters.FORMAT
