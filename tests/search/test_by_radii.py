"""Where the search for diameters proves little, a certificate for radii takes its place."""

import pytest
from test_diameters_tariffs import any_case

import refmsr
from refmsr.certificate.lower_bound import is_for_diameters
from refmsr.model.control import Control
from refmsr.oracle.exhaustive import optimum
from refmsr.search import certified

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")

GRID = [[x, y] for x in range(9) for y in range(9)]


@pytest.mark.usefixtures("no_work_on_diameters")
def test_the_bound_is_the_optimum_for_radii_under_any_tariff():
    borrowed = set()
    for seed in range(50):
        metric, k, tariff = any_case(seed)
        result = certified.solve_certified(metric, k, "diameters", Control(), False, tariff)
        verified = refmsr.verify(metric, result)
        assert verified.undecided if result.feasible is None else verified, seed
        if not is_for_diameters(result.certificate):
            least = optimum(metric, k, "radii", tariff)
            assert result.feasible is False if least is None else result.lower_bound == least, seed
            borrowed.add(result.feasible)
    assert {True, False} <= borrowed


@pytest.mark.usefixtures("no_work_on_diameters")
def test_free_centres_borrow_it_too():
    metric = refmsr.Metric.from_points(GRID)
    result = refmsr.solve(metric, 6, centers="free", power=2)
    assert not is_for_diameters(result.certificate) and result.proven_ratio < 5
    assert refmsr.verify(metric, result)


def test_a_close_bound_for_diameters_is_kept():
    result = refmsr.solve(refmsr.Metric.from_points(GRID[:20]), 3, "diameters", power=2)
    assert is_for_diameters(result.certificate) and result.optimal
