"""Pictures: their geometry, their text, and what is refused."""

import sys
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.path import Path
from sympy import Rational

import refmsr
from refmsr import InputError, Metric
from refmsr.plot import plot, require_plottable
from refmsr.plot.names import write_names
from refmsr.plot.view import view_of

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

RANDOM = np.random.default_rng(0)
PLANE = RANDOM.integers(0, 1000, (40, 2))
GLOBE = np.column_stack([RANDOM.uniform(-85, 85, 40), RANDOM.uniform(-180, 180, 40)])


def texts(path):
    return ["".join(node.itertext()) for node in ElementTree.parse(path).findall(".//{*}text")]


@pytest.mark.parametrize(
    "metric",
    [
        *(Metric.from_points(PLANE, name) for name in ("euclidean", "manhattan", "chebyshev")),
        Metric.from_points(PLANE[:, 0]),
        Metric.from_points(GLOBE, "great-circle"),
        Metric.from_matrix(Metric.from_points(PLANE).distances.astype(object) * 10**400),
    ],
)
def test_an_outline_holds_exactly_the_points_of_its_ball(metric):
    view = view_of(metric)
    shifts = (-720, -360, 0, 360, 720) if metric.geographic else (0,)
    for center in range(6):
        share = (metric.distances[center] / int(metric.distances.max())).astype(float)
        for tenths in (2, 5, 9):
            radius = metric.unit * int(metric.distances.max()) * Rational(tenths, 10)
            outline = Path(view.outline(center, radius))
            inside = sum(
                outline.contains_points(view.positions + np.array([s + 1e-7, 0])) for s in shifts
            )
            clear = np.abs(share - tenths / 10) > 0.005
            assert (inside == (share < tenths / 10))[clear].all()


def test_a_projection_says_that_it_is_not_to_scale(tmp_path):
    metric = Metric.from_points(RANDOM.random((12, 5)))
    plot(metric, refmsr.solve(metric, 3), tmp_path / "a.svg")
    assert any("a projection, not to scale" in text for text in texts(tmp_path / "a.svg"))


def test_names_keep_to_the_frame_and_clear_of_each_other():
    axes = Figure().add_subplot(xlim=(-1, 1001), ylim=(-1, 1001))
    dots = np.vstack([[[1000, 500], [0, 20], [500, 1000]], PLANE])
    write_names(axes, [(f"a long name {at}", dot) for at, dot in enumerate(dots)], [], dots)
    boxes, frame = [text.get_window_extent() for text in axes.texts], axes.get_window_extent()
    assert [text.get_text()[-1] for text in axes.texts[:3]] == ["0", "1", "2"] and len(boxes) > 20
    assert all(frame.contains(*box.min) and frame.contains(*box.max) for box in boxes)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_a_free_ball_is_drawn_around_its_points(dimensions):
    metric = Metric.from_points(np.column_stack([PLANE, PLANE[:, 0]])[:, :dimensions])
    view, (ball,) = view_of(metric), refmsr.solve(metric, 1, centers="free").clusters
    center, outline = view.place(ball.center), view.outline(ball.center, ball.radius)
    reach = np.linalg.norm(view.positions - center, axis=1).max()
    assert np.linalg.norm(outline - center, axis=1) == pytest.approx(reach)


def test_many_points_make_a_small_svg(tmp_path):
    metric = Metric.from_points(RANDOM.integers(0, 10**4, (20_000, 2)))
    plot(metric, refmsr.solve(metric, 1, centers="free", time_limit=0), tmp_path / "a.svg")
    assert any("20000 points" in text for text in texts(tmp_path / "a.svg"))
    assert (tmp_path / "a.svg").stat().st_size < 10**6


def test_names_stay_text(tmp_path):
    names = ["$a^$", "<b>&", "_under", "\x1b[2J", "東京"]
    metric = Metric.from_points([[0, 0], [9, 0], [0, 9], [9, 9], [4, 4]], names=names)
    plot(metric, refmsr.solve(metric, 5), tmp_path / "a.svg")
    assert {"$a^$", "<b>&", "_under", r"\x1b[2J", "東京"} <= set(texts(tmp_path / "a.svg"))


@pytest.mark.parametrize("objective", ["radii", "diameters"])
def test_explain_draws_the_bipoint_and_the_groups(cli, tmp_path, objective):
    rows = [f"{100 * group + step},{step % 3}" for group in range(4) for step in (0, 4, 8, 9, 12)]
    (tmp_path / "points.csv").write_text("\n".join(["x,y", *rows]))
    flags = ["-k", 4, "--objective", objective, "--explain", "--plot", tmp_path / "a.svg"]
    assert cli("solve", tmp_path / "points.csv", *flags).status == 0
    drawn = "\n".join(texts(tmp_path / "a.svg"))
    assert all(part in drawn for part in ("B₁: ", "B₂: ", "The groups", "z = "))


@pytest.mark.parametrize("points", [[[1, 1]], [[0, 0], [0, 0]], [[1e300, 0], [-1e300, 1e-300]]])
def test_degenerate_points_still_make_a_png(tmp_path, points):
    metric = Metric.from_points(points)
    plot(metric, refmsr.solve(metric, 1, trace=True), tmp_path / "a.PNG", explain=True)
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")


def test_refusals(tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"ends in \.png or \.svg"):
        require_plottable(tmp_path / "a.gif")
    with pytest.raises(InputError, match="no folder"):
        require_plottable(tmp_path / "nowhere" / "a.png")
    with pytest.raises(InputError, match="not a clustering of these 1 points"):
        plot([[0]], refmsr.solve([[0, 1], [1, 0]], 1), tmp_path / "a.png")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match="pip install matplotlib"):
        require_plottable(tmp_path / "a.png")
    assert not list(tmp_path.iterdir())


def test_outliers_and_the_tariff_are_shown(tmp_path):
    metric = Metric.from_points([0, 1, 2, 50], names=["a", "b", "c", "stray"])
    plot(metric, refmsr.solve(metric, 1, power=2, outliers=1), tmp_path / "p.svg")
    shown = {"k = 1, radii, power 2, at most 1 outlier", "cost 1, optimal", "1 outlier", "stray"}
    assert shown <= set(texts(tmp_path / "p.svg"))
    with pytest.raises(InputError, match="nothing to draw"):
        plot(metric, refmsr.solve(metric, 1, max_radius=3), tmp_path / "p.svg")
