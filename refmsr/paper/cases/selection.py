"""Every group falls in exactly one of the four cases."""

from refmsr.model.facts import Fact, require_count
from refmsr.paper.cases import case1, case2, case3, case4
from refmsr.paper.centers import Shape

_APPLIES = (case1.applies, case2.applies, case3.applies, case4.applies)
_CHECKS = (case1.check, case2.check, case3.check, case4.check)


def cases_of(shape: Shape) -> list[int]:
    """The numbers of the cases that apply."""
    return [number for number, applies in enumerate(_APPLIES, start=1) if applies(shape)]


def check_cases(shape: Shape, cases: list[int]) -> list[Fact]:
    """There is one case, and its bound holds."""
    return [
        require_count("cases_exhaustive", "cases that apply = 1", len(cases), "==", 1),
        *_CHECKS[cases[0] - 1](shape),
    ]
