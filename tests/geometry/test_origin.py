"""A metric's origin defines its distances, or it has none."""

from dataclasses import replace

import pytest
from geometry import naive
from geometry.awkward import examples
from geometry.lowered import lowered
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational

from refmsr import Metric, load
from refmsr.certificate.free import halved
from refmsr.geometry.doubles import equals_definition

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")


def tsplib(folder, kind, points, **options):
    nodes = "".join(f"{i} {x} {y}\n" for i, (x, y) in enumerate(points, start=1))
    path = folder / "points.tsp"
    path.write_text(
        f"DIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{nodes}EOF\n"
    )
    return load(path, **options)


@examples(30)
@given(
    st.lists(st.tuples(st.integers(0, 60), st.integers(0, 60)), min_size=1, max_size=8),
    st.sampled_from([1, 0.1, 10**5, 10**15]),
    st.sampled_from(["EUC_2D", "MAN_2D", "MAX_2D", "CEIL_2D", "ATT"]),
    st.sampled_from([None, 2, -1]),
)
def test_tsplib_is_its_definition_exactly_when_that_is_said(
    tmp_path_factory, points, scale, kind, decimals
):
    points = [(round(x * scale, 1), round(y * scale, 1)) for x, y in points]
    metric = tsplib(tmp_path_factory.getbasetemp(), kind, points, decimals=decimals)
    if decimals == -1 and kind not in ("CEIL_2D", "ATT"):
        assert metric.origin() is None
    else:
        same = metric.distances.tolist() == naive.from_origin(metric.origin())
        assert equals_definition(metric.rows) is same


def test_a_tie_in_doubles_is_noticed(tmp_path):
    metric = tsplib(tmp_path, "MAN_2D", [(0.2, 0), (0.7, 0), (8.2, 0)])
    assert metric.distances.tolist() != naive.from_origin(metric.origin())
    assert equals_definition(metric.rows) is False


def test_past_the_matrix_only_whole_coordinates_are_known_to_be_exact(tmp_path):
    with lowered():
        assert equals_definition(tsplib(tmp_path, "EUC_2D", [(0, 0), (1, 0)]).rows) is True
        assert equals_definition(tsplib(tmp_path, "EUC_2D", [(0, 0), (0.5, 0)]).rows) is None


@pytest.mark.parametrize(("m", "same"), [(2896, True), (2**14, False)])
def test_the_nearest_miss_of_a_tie_between_whole_coordinates(m, same, tmp_path):
    """m⁴ + m² is ¼ below the square of m² + ½. 2896 is the last m that counts as safe."""
    metric = tsplib(tmp_path, "EUC_2D", [(0, 0), (m * m, m)])
    assert (metric.distance(0, 1) == m * m) == equals_definition(metric.rows) == same


def test_other_distances_have_no_origin(tmp_path):
    points = [(0, 0), (1, 1), (2, 2)]
    plane = Metric.from_points(points)
    assert replace(plane, names=("a", "b", "c")).origin() is plane.origin() is not None
    for metric in (
        Metric.from_matrix(plane.distances),
        Metric.from_points(points, "great-circle"),
        tsplib(tmp_path, "GEO", points),
        tsplib(tmp_path, "EUC_2D", points, closure=True),
        replace(plane, distances=2 * plane.distances),
        replace(plane, unit=Rational(7)),
        halved(plane.rows.space(), plane.unit),
    ):
        assert metric.origin() is None
