"""From a certificate of any format to the lower bound that it proves."""

from sympy import Rational

from refmsr.certificate.radii.bound import proven_bound
from refmsr.certificate.radii.nodes import read_certificate
from refmsr.model.json_value import Json
from refmsr.model.metric import Metric
from refmsr.model.result import Objective


def certified_bound(metric: Metric, k: int, objective: Objective, certificate: Json) -> Rational:
    """In the input's units. Raises ``InvalidCertificate`` if the certificate proves nothing."""
    return proven_bound(metric.distances, k, read_certificate(metric, certificate)) * metric.unit
