"""The programs in examples/, run as their users would run them."""

import json
import shutil
import subprocess
import sys

import pytest
from faulty_programs import EXAMPLES, example

from refmsr import conform
from refmsr.oracle.exhaustive import optimal_clusters
from refmsr.validate.instances.selection import select_cases

BASELINE = example("charikar_panigrahy")


@pytest.fixture
def report(cli, tmp_path):
    def run(options, *command):
        flags = ["--json", "--startup", 60, "--timeout", 60, "--save-to", tmp_path]
        return json.loads(cli("conform", *flags, *options.split(), "--", *command).out)

    return run


@pytest.mark.parametrize(("objective", "ratio"), [("radii", "3.504"), ("diameters", "7.008")])
def test_the_baseline_keeps_its_ratio(objective, ratio):
    outcome = conform(BASELINE.answer, objective=objective, ratio=ratio, cases=28, max_points=10)
    assert outcome, str(outcome)


def test_the_baseline_keeps_its_bound_for_every_cap():
    """The winning guess seldom merges groups, so hold the steps to the optimum without a guess."""
    merges = 0
    for case in select_cases(60, 12, families="anchored,ties,graph"):
        best = optimal_clusters(case.metric(), case.k, "radii")
        cap, points = int(max(c.radius for c in best)), range(len(case))
        balls = BASELINE.cover(case.distances, list(points), case.k, cap)
        assert len(balls) <= case.k
        assert all(any(case.distances[b.center][j] <= b.radius for b in balls) for j in points)
        assert BASELINE.cost(balls) <= 3.504 * (sum(c.radius for c in best) + 1 / 8) + 2 * cap
        merges += any(ball.radius % 3 for ball in balls)
    assert merges >= 3


@pytest.mark.slow
def test_the_baseline_passes_the_default_run(report):
    outcome = report("--ratio 3.504", sys.executable, EXAMPLES / "charikar_panigrahy.py")
    assert (outcome["verdict"], outcome["passed"] > 300) == ("pass", True)


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["radii", "diameters"])
@pytest.mark.parametrize("method", ["certified", "optimal", "paper"])
def test_refmsr_passes_with_its_traces(report, method, objective):
    options = f"--objective {objective} --cases 14 --max-points 9"
    options += " --ratio 1" * (method == "optimal")
    outcome = report(options, sys.executable, EXAMPLES / "refmsr_program.py", method)
    assert outcome["verdict"] == "pass", outcome["findings"]
    assert "theorem6_cost" in outcome["claims_checked"]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("node"), reason="needs node")
@pytest.mark.parametrize("options", ["--ratio 1", "--objective diameters --ratio 2"])
def test_the_javascript_solver_is_exact(report, options):
    outcome = report(f"{options} --cases 42 --jobs 2", "node", EXAMPLES / "exact_radii.js")
    assert outcome["verdict"] == "pass", outcome["findings"]


@pytest.mark.slow
def test_kmsr_through_its_adapter(report):
    pytest.importorskip("kmsr")
    adapter = sys.executable, EXAMPLES / "kmsr_adapter.py"
    for options in ("--coordinates", "--centers free --dimensions 1-6"):
        assert report(f"{options} --cases 13", *adapter, "heuristic")["verdict"] == "pass"
    options = "--centers free --family precision --cases 0 --no-shrink"
    assert {f["kind"] for f in report(options, *adapter, "fpt-heuristic")["findings"]} == {"ratio"}


@pytest.mark.slow
def test_the_comparison_with_the_baseline(cli, tmp_path):
    document = json.loads(cli("vectors").out)
    document["vectors"] = [v for v in document["vectors"] if len(v["distances"]) <= 7]
    (path := tmp_path / "vectors.json").write_text(json.dumps(document))
    script = [sys.executable, "-B", EXAMPLES / "compare_with_baseline.py", path]
    rows = subprocess.run(script, capture_output=True, text=True, check=True).stdout.splitlines()
    baseline, one, two = (float(row[20:].split()[0]) for row in rows[2:])
    assert 3.504 > baseline > one >= two >= 1
