"""conform and vectors under a tariff: the requests, the seeded mistakes, and the files."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from faulty_programs import correct as plain_solver
from jsonschema import Draft202012Validator
from sympy import Rational

import refmsr
from refmsr import InputError, conform
from refmsr.model.clustering import total_cost
from refmsr.model.matrix import integer_matrix
from refmsr.model.metric import Metric
from refmsr.model.tariff_keywords import TariffKeywords, checked_tariff
from refmsr.oracle.exhaustive import optimal_clusters, optimum
from refmsr.validate.campaign.trial import FunctionSubject, run_trial
from refmsr.validate.instances.selection import select_cases
from refmsr.validate.terms import checked_terms

SAMPLES = Path(__file__).parent / "samples"
ALL = {"power": 2, "opening_cost": 2.5, "max_radius": 30, "outliers": 1}
VECTORS = {"cases": 0, "families": "tariff", "shrink": False}


def terms_in(document):
    return {key: document[key] for key in TariffKeywords.__annotations__ if key in document}


def tariff_of(request):
    return checked_tariff(request["objective"], **terms_in(request))


def best(request, **changes):
    """The optimal clusters for the request's tariff with these changes, or None."""
    metric, tariff = Metric(integer_matrix(request["distances"])), tariff_of(request)
    return optimal_clusters(metric, request["k"], request["objective"], replace(tariff, **changes))


def answer(request, clusters):
    if clusters is None:
        return {"feasible": False}
    labels = {j: at for at, cluster in enumerate(clusters) for j in cluster.points}
    return {"labels": [labels.get(j, -1) for j in range(len(request["distances"]))]}


def exact(request):
    return answer(request, best(request))


def minimises_the_plain_sum(request):
    return answer(request, best(request, power=1))


def squares_the_sum(request):
    return exact(request) | {"cost": int(total_cost(best(request))) ** request["power"]}


def opens_lone_points_freely(request):
    return {"labels": list(range(request["k"]))}


def does_not_charge_lone_points(request):
    charged = [cluster for cluster in best(request) if len(cluster.points) > 1]
    return exact(request) | {"cost": int(total_cost(charged, tariff_of(request)))}


def strict_cap(request):
    return answer(request, best(request, cap=tariff_of(request).cap - Rational(1, 2)))


def ignores_the_cap(request):
    return answer(request, best(request, cap=None))


def caps_the_radius(request):
    asked = {key: request[key] for key in ("k", "distances")}
    return exact(asked | {"objective": "radii", "max_radius": request["max_diameter"]})


def an_outlier_too_many(request):
    return answer(request, best(request, outliers=request["outliers"] + 1))


def an_outlier_too_few(request):
    return answer(request, best(request, outliers=request["outliers"] - 1))


def counts_copies_once(request):
    rows = np.array(request["distances"])
    _, firsts, copies = np.unique(rows, axis=0, return_index=True, return_inverse=True)
    labels = exact(request | {"distances": rows[np.ix_(firsts, firsts)].tolist()})["labels"]
    return {"labels": [labels[at] for at in copies.ravel()]}


def always_opens_one(request):
    labels = exact(request)["labels"]
    return {"labels": [0, *labels[1:]] if max(labels) < 0 else labels}


@pytest.mark.parametrize("objective", ["radii", "diameters"])
@pytest.mark.parametrize(
    ("fault", "terms", "vector"),
    [
        (minimises_the_plain_sum, {"power": 2}, "row-of-5-threes"),
        (squares_the_sum, {"power": 3}, "row-of-5-threes"),
        (opens_lone_points_freely, {"opening_cost": 20}, "lone-points-pay"),
        (does_not_charge_lone_points, {"opening_cost": 1, "outliers": 1}, "one-lone-point"),
        (strict_cap, {"cap": 40}, "at-the-cap"),
        (ignores_the_cap, {"cap": 7, "outliers": 2}, "past-the-cap"),
        (an_outlier_too_many, {"outliers": 2}, "strays"),
        (an_outlier_too_few, {"outliers": 2}, "strays"),
        (counts_copies_once, {"outliers": 1}, "copies"),
        (always_opens_one, {"outliers": 2, "opening_cost": 5}, "all-left-out"),
    ],
)
def test_the_usual_mistakes_are_caught(fault, terms, vector, objective):
    cap = "max_radius" if objective == "radii" else "max_diameter"
    terms = {cap if key == "cap" else key: value for key, value in terms.items()}
    tariff = checked_tariff(objective, **terms)
    (case,) = (c for c in select_cases(0, families="tariff", tariff=tariff) if c.id == vector)
    trial = run_trial(FunctionSubject(fault), checked_terms(objective, 3, tariff=tariff), case)
    assert trial.verdict == "fail" and trial.answered


def test_a_cap_on_the_radius_is_no_cap_on_the_diameter():
    report = conform(caps_the_radius, objective="diameters", max_diameter=9, ratio=3, **VECTORS)
    assert [trial.case.id for trial in report.trials if trial.defect] == ["cap-each-way"]


@pytest.mark.parametrize(
    "terms", [ALL | {"k": "1-n"}, {"objective": "diameters", "max_diameter": 2.5, "power": 3}]
)
def test_an_exact_solver_passes(terms):
    report = conform(exact, ratio=1, cases=16, max_points=7, **terms)
    assert report, str(report)


def test_rounded_distances_excuse_no_cap_and_fail_no_program_that_uses_the_points():
    def one_over(request):
        return answer(request, best(request, cap=Rational(6)))

    def from_the_points(request):
        metric = refmsr.Metric.from_points(request["points"])
        return answer(request, optimal_clusters(metric, request["k"], "radii", tariff_of(request)))

    options = {"cases": 12, "families": "plane,line", "max_points": 6, "shrink": False}
    report = conform(one_over, ratio=9, max_radius=5, **options | {"families": "plane"})
    assert {trial.defect.kind for trial in report.trials if trial.defect} == {"cap"}
    assert conform(from_the_points, ratio=1, max_radius=5, **options)
    assert conform(from_the_points, ratio=1, max_radius=2.5, **options)


def test_a_fault_that_one_family_hides_is_offered_no_excuse():
    options = {"cases": 48, "families": "line,plane,simplex", "max_points": 11, "shrink": False}
    report = conform(an_outlier_too_many, ratio=1, outliers=1, **options)
    assert not report and not report.notes


def test_a_request_carries_only_the_terms_that_are_asked_for():
    def keys(**terms):
        seen = []
        conform(seen.append, ratio=2, cases=0, families="line", shrink=False, **terms)
        return {key: seen[0][key] for key in seen[0].keys() - {"id", "distances", "points"}}

    assert keys() == keys(power=1, outliers=0) == {"objective": "radii", "k": 2}
    assert keys(max_radius="30") == {"objective": "radii", "k": 2, "max_radius": 30}
    assert keys(**ALL) == {"objective": "radii", "k": 6, **ALL}
    assert keys(opening_cost=1, k="1-n")["k"] == 2


def test_a_cap_binds_on_many_generated_cases_and_rules_out_some():
    tariff = checked_tariff("radii", max_radius=500)
    cases = select_cases(96, max_points=8, tariff=tariff)[-96:]
    pairs = [
        (optimum(case.metric(), case.k, "radii", tariff), optimum(case.metric(), case.k, "radii"))
        for case in cases
    ]
    assert 10 <= sum(capped is None for capped, _ in pairs) <= 48
    assert sum(capped is not None and capped != free for capped, free in pairs) >= 3


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"power": 2}, "--ratio"),
        (
            {"ratio": 1, "opening_cost": "1/3"},
            "--opening-cost goes to the program as a JSON number",
        ),
        ({"ratio": 1, "max_radius": 2**53}, "below 2"),
        ({"ratio": 1, "outliers": 15}, "raise --max-points"),
    ],
)
def test_terms_that_cannot_be_tested_are_refused(terms, words):
    with pytest.raises(InputError, match=words):
        conform(exact, **terms)


def test_a_failure_is_shrunk_saved_and_replayed_with_its_tariff(tmp_path):
    options = {"cases": 0, "families": "tariff", "max_points": 8, "k": "1-n"}
    report = conform(strict_cap, ratio=1, save_to=tmp_path, **ALL, **options)
    assert terms_in(report.to_json()) == ALL
    for path in (report.failures[0].path, SAMPLES / "failure-2.json"):
        document = json.loads(path.read_text())
        assert (document["format"], terms_in(document["request"])) == ("refmsr-failure/2", ALL)
        assert not conform(strict_cap, replay=path) and conform(exact, replay=path, **ALL)
        with pytest.raises(InputError, match="from the file"):
            conform(plain_solver, replay=path, power=3)


@pytest.mark.slow
def test_vectors_have_the_optima_under_the_tariff(cli):
    flags = ["--power", 2, "--max-diameter", 30, "--outliers", 1, "--family", "tariff,plane"]
    written = cli("vectors", *flags, "--cases", 3).out
    assert written == (SAMPLES / "vectors-2.json").read_text()
    document = json.loads(written)
    schema = Draft202012Validator(json.loads(cli("vectors", *flags, "--schema").out))
    schema.validate(document)
    assert not schema.is_valid(document | {"power": "2"})
    for vector in document["vectors"]:
        asked = vector["distances"], vector["k"], "diameters", "optimal"
        result = refmsr.solve(*asked, **terms_in(document))
        assert vector["optimum"] == {"diameters": str(result.cost) if result.feasible else None}
    assert cli("vectors", "--max-radius", 1, "--max-diameter", 2).status == 2
