"""``verify --coq``: Coq accepts the file if and only if the result's claims are true."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from coq_sources import CLOSED
from sympy import Rational

from refmsr import Metric, solve, verify
from refmsr.certificate.coq import MAX_POINTS, check_file_name, export, theorems
from refmsr.model.errors import InputError
from refmsr.model.result import Cluster

CITIES = Path(__file__).parents[2] / "examples" / "cities.csv"
SOUNDNESS = "certificate.verify certificate.matrices"
POSITIONS = (0, 1, 3, 7, 8, 20, 21, 24)
THIRD = Rational(1, 3)


def line(scale=THIRD, names=None):
    rows = [[abs(x - y) * scale for y in POSITIONS] for x in POSITIONS]
    return Metric.from_matrix(rows, names=names)


def spoiled(result):
    """False versions of an optimal result, by name."""
    first, *others = result.clusters
    size = "radius" if result.objective == "radii" else "diameter"
    tiny = Rational(1, 10**9)
    silent = replace(result, optimal=False, optimal_by=None, guaranteed_ratio=None)
    unbounded = replace(silent, lower_bound=None)
    shrunk = replace(first, **{size: first.cost - tiny})
    stranger = Cluster((99,), 99, radius=Rational(0))
    return {
        "a higher bound": replace(silent, lower_bound=result.lower_bound + tiny),
        "a lower cost": replace(unbounded, cost=result.cost - tiny),
        "a tight cluster": replace(unbounded, clusters=(shrunk, *others), cost=result.cost - tiny),
        "a lost cluster": replace(unbounded, clusters=tuple(others)),
        "a point that is none": replace(unbounded, k=9, clusters=(*result.clusters, stranger)),
        "too many clusters": replace(unbounded, k=result.k - 1),
        "the bound for a larger k": replace(silent, k=result.k + 3),
        "no certificate": replace(silent, certificate=None),
        "optimal without proof": replace(
            unbounded, certificate=None, optimal=True, optimal_by="certificate"
        ),
    }


@pytest.mark.coq
@pytest.mark.parametrize(("objective", "price"), [("radii", "cost"), ("diameters", "sum diameter")])
def test_the_optimum_of_real_cities_is_a_theorem_that_needs_only_coqc(
    tool, cli, tmp_path, objective, price
):
    result, proof = tmp_path / "result.json", tmp_path / "Cities.v"
    options = ("--distance", "great-circle", "-k", 8, "--method", "optimal", "-o", result)
    assert len(CITIES.read_text().splitlines()) > 40
    assert cli("solve", CITIES, "--objective", objective, *options).status == 0
    assert cli("verify", CITIES, result, "--coq", proof).status == 0
    done = tool(tmp_path, "coqc", proof.name)
    assert (done.returncode, done.stderr) == (0, "")
    assert f"{price} answer <= {price} other" in " ".join(done.stdout.split())
    assert done.stdout.count(CLOSED) == 3
    assert not list(tmp_path.glob(".*.cache"))


@pytest.mark.coq
@pytest.mark.filterwarnings("ignore:the triangle inequality fails")
def test_true_results_of_every_kind_compile(coq):
    metrics = [line(), line(10**30), Metric.from_matrix([[0]])]
    metrics.append(Metric.from_matrix([[0, 0, 9, 1], [0, 0, 9, 1], [9, 9, 0, 1], [1, 1, 1, 0]]))
    texts = []
    for metric, k in [*((metric, 2) for metric in metrics), (line(), 10**30)]:
        for objective in ("radii", "diameters"):
            for method in ("optimal", "certified", "paper"):
                result = solve(metric, k, objective=objective, method=method)
                text = theorems(metric, result)
                assert ("answer_is_optimal" in text) == verify(metric, result).optimal
                texts.append(text[: text.index("Check ")])
    done = coq(SOUNDNESS, "".join(f"Module M{i}.\n{t}End M{i}.\n" for i, t in enumerate(texts)))
    assert done.returncode == 0, done.stderr


@pytest.mark.coq
def test_a_bound_for_radii_serves_for_diameters_but_not_the_other_way_round(coq):
    metric = line()
    radii, diameters = (solve(metric, 3, objective=name) for name in ("radii", "diameters"))
    plain = {"optimal": False, "optimal_by": None, "guaranteed_ratio": None}
    older = replace(
        diameters, certificate=radii.certificate, lower_bound=radii.lower_bound, **plain
    )
    assert verify(metric, older) and older.lower_bound > 0
    done = coq(SOUNDNESS, theorems(metric, older))
    assert done.returncode == 0, done.stderr
    crossed = replace(radii, certificate=diameters.certificate, **plain)
    assert not verify(metric, crossed)
    assert "sound_for_diameters" in coq(SOUNDNESS, theorems(metric, crossed)).stderr


@pytest.mark.coq
@pytest.mark.parametrize("objective", ["radii", "diameters"])
def test_false_results_fail_in_coq_as_they_do_in_python(coq, objective):
    metric = line()
    for name, false in spoiled(solve(metric, 3, objective=objective, method="optimal")).items():
        assert not verify(metric, false), name
        done = coq(SOUNDNESS, theorems(metric, false))
        assert done.returncode == 1, name
        assert '"true = true"' in done.stderr, (name, done.stderr)


def test_no_text_of_the_users_reaches_the_file():
    names = [f"*) Axiom evil{at} : False. (*" for at in range(len(POSITIONS))]
    named, plain = replace(line(names=names), description=names[0]), line()
    assert export(named, solve(named, 3)) == export(plain, solve(plain, 3))


@pytest.mark.parametrize(
    ("objective", "theorem"),
    [("radii", "certificate_sound"), ("diameters", "diameters_certificate_sound")],
)
def test_the_file_requires_only_the_standard_library(objective, theorem):
    text = export(line(), solve(line(), 3, objective=objective))
    requires = [row for row in text.splitlines() if "Require" in row]
    assert len(requires) == 1
    assert requires[0].startswith("From Coq Require ")
    assert f"Theorem {theorem} " in text


def test_too_many_points_are_refused():
    large = Metric(np.zeros((MAX_POINTS + 1,) * 2, dtype=np.int64))
    with pytest.raises(InputError, match="at most 500 points, not 501"):
        export(large, solve(line(), 3))


def test_free_centres_are_refused():
    metric = Metric.from_points([[0, 0], [3, 4], [9, 9]])
    with pytest.raises(InputError, match="takes no free centres"):
        export(metric, solve(metric, 2, centers="free"))


@pytest.mark.parametrize("name", ["my-result.v", "1st.v", "a.b.v", "result.txt", ".v", "a\x1b.v"])
def test_names_that_coq_cannot_compile_are_refused(name):
    check_file_name("any-folder/Result_1.v")
    with pytest.raises(InputError, match="Coq needs a file name") as refusal:
        check_file_name(name)
    assert str(refusal.value).isprintable()
