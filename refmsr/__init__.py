"""Clustering with minimum sum of radii or diameters, exact and checked.

The algorithms are Friggstad and Jamshidian's (doi:10.4230/LIPIcs.ESA.2022.56). The names in
``__all__``, ``refmsr.strategies``, ``refmsr.estimator`` and ``refmsr.plot`` are the public API.
Each name is imported on first use, so that ``refmsr --help`` need not wait for the numerical stack.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from refmsr.certificate.verify import Verification
    from refmsr.files.result import load_result, save_result
    from refmsr.input.load import load
    from refmsr.input.metric import Metric
    from refmsr.methods import solve, verify
    from refmsr.model.errors import InputError, InputWarning, InternalError, Violation
    from refmsr.model.result import Cluster, Result
    from refmsr.validate.campaign.report import Report
    from refmsr.validate.check import Judgement, check
    from refmsr.validate.conform import conform

__version__ = "0.3.0"

__all__ = [
    "Cluster",
    "InputError",
    "InputWarning",
    "InternalError",
    "Judgement",
    "Metric",
    "Report",
    "Result",
    "Verification",
    "Violation",
    "check",
    "conform",
    "load",
    "load_result",
    "save_result",
    "solve",
    "verify",
]

_HOMES = {
    "Cluster": "refmsr.model.result",
    "InputError": "refmsr.model.errors",
    "InputWarning": "refmsr.model.errors",
    "InternalError": "refmsr.model.errors",
    "Judgement": "refmsr.validate.check",
    "Metric": "refmsr.input.metric",
    "Report": "refmsr.validate.campaign.report",
    "Result": "refmsr.model.result",
    "Verification": "refmsr.certificate.verify",
    "Violation": "refmsr.model.errors",
    "check": "refmsr.validate.check",
    "conform": "refmsr.validate.conform",
    "load": "refmsr.input.load",
    "load_result": "refmsr.files.result",
    "save_result": "refmsr.files.result",
    "solve": "refmsr.methods",
    "verify": "refmsr.methods",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'refmsr' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
