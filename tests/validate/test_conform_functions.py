"""refmsr.conform on Python functions, here and through executors."""

import json
import math
import multiprocessing
import os
import sys
import threading
import types
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from faulty_programs import correct, example, one_based, optimal

import refmsr
from refmsr import InputError, conform
from refmsr.validate.campaign.patience import Patience
from refmsr.validate.campaign.trial import NoAnswer, Trial, failed_trial
from refmsr.validate.instances.case import on_line

SAMPLE = Path(__file__).parent / "samples/failure.json"
FEW = {"cases": 6, "families": "line,graph"}


def one_cluster(request):
    return [0] * len(request["distances"])


def dies(request):
    os._exit(1)


def test_a_report_gives_the_worst_ratio_of_each_family():
    report = conform(one_cluster, cases=0, families=["collocated", "ties"], shrink=False)
    assert not report
    assert {name: family.worst_ratio for name, family in report.families.items()} == {
        "collocated": math.inf,
        "ties": 1,
    }
    assert "infinite" in str(report)
    assert repr(report).startswith("<Report: fail")


def test_failures_shrink_to_the_smallest_input():
    (failure,) = conform(one_cluster, **FEW).failures
    assert (failure.request["k"], failure.request["distances"]) == (2, [[0, 1], [1, 0]])


def test_shrinking_keeps_the_way_of_failing():
    def two_faults(request):
        if len(request["distances"]) < 3:
            raise ValueError("too few points")
        return []

    (failure,) = conform(two_faults, cases=0, families="line").failures
    assert (failure.kind, len(failure.request["distances"])) == ("uncovered", 3)


@pytest.mark.parametrize("error", [ZeroDivisionError("oops"), SystemExit("oops")])
def test_an_exception_is_a_finding(error):
    def raises(request):
        raise error

    failure = conform(raises, **FEW).failures[0]
    assert failure.defect.text == f"the function raised {type(error).__name__}: oops"
    assert "raise error" in failure.trial.log


def test_a_failure_that_does_not_recur_is_marked():
    calls = iter(range(10**6))
    report = conform(lambda request: correct(request) if next(calls) else None, **FEW)
    assert [(f.kind, f.reproduced) for f in report.failures] == [("malformed", False)]


def test_a_function_may_spoil_its_request():
    def spoils(request):
        answer = correct(request)
        request["distances"][0].clear()
        return answer

    assert conform(spoils, ratio=1, **FEW)


def test_an_answer_that_cannot_be_confirmed_leaves_the_run_undecided(monkeypatch):
    monkeypatch.setattr("refmsr.validate.unnamed_centers._MAX_SUMS", 1)

    def worst_centre(request):
        return {"labels": one_cluster(request), "cost": max(map(max, request["distances"]))}

    report = conform(worst_centre, ratio=10**4, cases=0, families="line")
    assert (report.verdict, bool(report), report.failures) == ("undecided", False, ())


def test_a_program_that_uses_the_points_does_not_fail_for_our_rounding():
    def in_floats(request, shrunk=1):
        points = request["points"]
        found = optimal(
            [[round(1e6 * math.dist(p, q)) for q in points] for p in points], request["k"]
        )
        return [
            {
                "center": c.center,
                "radius": shrunk * max(math.dist(points[c.center], points[j]) for j in c.points),
            }
            for c in found
        ]

    options = {"ratio": 1, "cases": 8, "families": "plane", "shrink": False}
    assert conform(in_floats, **options)
    assert (
        conform(lambda request: in_floats(request, 0.999), **options).families["plane"].failed == 9
    )


def test_cases_beyond_exhaustive_search():
    def solve(request):
        return refmsr.solve(request["distances"], request["k"], method="optimal")

    report = conform(solve, ratio=1, cases=3, max_points=30, families="hub")
    assert report and report.families["hub"].optima_proved
    assert max(len(trial.case) for trial in report.trials) > 16


def test_a_saved_failure_replays(tmp_path):
    (failure,) = conform(one_cluster, objective="diameters", save_to=tmp_path, **FEW).failures
    again = conform(one_cluster, replay=failure.path)
    assert (again.verdict, again.objective, len(again.trials)) == ("fail", "diameters", 1)
    assert conform(correct, replay=failure.path)


def test_the_sample_failure_still_opens():
    assert not conform(example("farthest_first").answer, replay=SAMPLE)
    assert conform(correct, replay=SAMPLE)


@pytest.mark.parametrize(
    "change",
    [
        {"k": 0},
        {"objective": "x"},
        {"distances": [[0, 1], [2, 0]]},
        {"distances": [[0, 1]]},
        {"distances": [[0], []]},
        {"distances": [[0, 1, 9], [1, 0, 1], [9, 1, 0]]},
        {"points": [[0]]},
    ],
)
def test_an_edited_failure_must_still_be_a_case(tmp_path, change):
    document = json.loads(SAMPLE.read_text())
    document["request"] |= change
    (path := tmp_path / "edited.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=r"edited\.json"):
        conform(correct, replay=path)


def test_a_function_of_two_arguments_is_refused():
    with pytest.raises(InputError, match="one argument"):
        conform(lambda distances, k: [])


def test_slow_failures_use_up_the_patience():
    case, patience = on_line(1, [0]), Patience()
    hang = Trial(**{**vars(failed_trial(case, NoAnswer("timeout", ""))), "seconds": 10})
    outcomes = [patience.exhausted_by(trial) for trial in [Trial(case, "pass"), hang] * 3]
    assert [bool(outcome) for outcome in outcomes] == [False] * 5 + [True]


@pytest.mark.parametrize(
    ("kinds", "seconds", "reason"),
    [
        (["malformed"], 0, "20 cases in a row ended in output that could not be read as an answer"),
        (["crash", "flood"], 0, "20 cases in a row ended in crashes and floods of output"),
        (
            [None, "malformed"],
            9,
            "over 30 s have gone on output that could not be read as an answer",
        ),
        (["malformed", "timeout"], 0, "20 cases in a row ended in timeouts and output that could"),
        (["timeout"], 0, "the program has not answered once"),
    ],
)
def test_the_reason_for_stopping_names_what_happened(kinds, seconds, reason):
    case, patience = on_line(1, [0]), Patience()
    trials = [failed_trial(case, NoAnswer(k, "")) if k else Trial(case, "pass") for k in kinds * 20]
    reasons = (patience.exhausted_by(replace(trial, seconds=seconds)) for trial in trials)
    assert next(filter(None, reasons)).startswith(reason)


@pytest.mark.parametrize(
    ("echo", "passes"),
    [
        (np.str_, True),
        (np.array, True),
        (lambda id: np.array([id]), True),
        (lambda id: np.array([id, id]), False),
        (lambda id: np.arange(3), False),
        (lambda id: np.int64(3), False),
    ],
)
def test_a_numpy_id_is_compared_like_any_other(echo, passes):
    def answer(request):
        return {"id": echo(request["id"]), "clusters": correct(request)}

    report = conform(answer, cases=0, families="plane", shrink=False)
    assert [failure.kind for failure in report.failures] == ["malformed"] * (not passes)


def test_an_exception_in_a_lazy_answer_is_a_crash():
    report = conform(lambda request: (1 // 0 for _ in "x"), cases=0, families="plane")
    assert report.failures[0].kind == "crash"


class Fragile(Executor):
    """It loses the case ``fatal``."""

    def __init__(self, fatal, error):
        self.fatal, self.error = fatal, error

    def submit(self, function, *arguments):
        future = Future()
        if getattr(arguments[-1], "id", None) == self.fatal:
            future.set_exception(self.error)
        else:
            future.set_result(function(*arguments))
        return future


def test_a_killed_worker_fails_its_case_and_the_run_goes_on():
    executor = Fragile("even-steps", type("KilledWorker", (Exception,), {})())
    report = conform(correct, executor=executor, shrink=False, **FEW)
    assert [(t.case.id, t.mishap) for t in report.trials if t.defect] == [("even-steps", "crash")]
    assert not report.skipped


def test_a_lost_case_is_no_failure_and_no_pass():
    executor = Fragile("even-steps", ConnectionError("the scheduler is gone"))
    report = conform(correct, executor=executor, **FEW)
    assert (report.verdict, report.stopped, len(report.trials)) == (
        "undecided",
        "the executor broke",
        4,
    )
    assert "the scheduler is gone" in str(report)


@pytest.fixture
def only_here(monkeypatch):
    """A function from a module that no other process can import."""
    module = types.ModuleType("only_here")
    exec("def answer(request): return []", vars(module))
    monkeypatch.setitem(sys.modules, "only_here", module)
    return module.answer


def same_reports(executor):
    def report(function, **options):
        return conform(function, cases=4, families="line", max_points=4, **options).to_json()

    return all(report(f, executor=executor) == report(f) for f in (correct, one_based))


def test_threads_give_the_same_report():
    with ThreadPoolExecutor(3) as executor:
        assert same_reports(executor)


@pytest.mark.slow
def test_processes_give_the_same_report_and_a_death_is_a_finding():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        assert same_reports(executor)
        report = conform(dies, executor=executor, **FEW)
    assert (report.failures[0].kind, report.stopped) == ("crash", "the executor broke")


@pytest.mark.slow
def test_a_function_that_cannot_reach_a_process_is_bad_input(only_here):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        for function in (lambda request: [], only_here):
            with pytest.raises(InputError, match="can be pickled"):
                conform(function, executor=executor, **FEW)


@pytest.mark.slow
def test_a_campaign_runs_on_a_local_dask_cluster(tmp_path, only_here):
    distributed = pytest.importorskip("distributed")
    with (
        pytest.importorskip("dask").config.set({"distributed.scheduler.allowed-failures": 0}),
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path),
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert same_reports(client.get_executor(pure=False))
        here = os.getpid()
        elsewhere = conform(
            lambda request: correct(request) if os.getpid() != here else None,
            executor=client.get_executor(pure=False),
            **FEW,
        )
        assert elsewhere
        lock = threading.Lock()
        for function in (lambda request: lock.locked(), only_here):
            with pytest.raises(InputError, match="can be pickled"):
                conform(function, executor=client.get_executor(pure=False), **FEW)
        report = conform(
            lambda request: os._exit(1) if request["id"] == "unsorted" else correct(request),
            executor=client.get_executor(pure=False),
            shrink=False,
            **FEW,
        )
    assert [(t.case.id, t.defect.kind) for t in report.trials if t.defect] == [
        ("unsorted", "crash")
    ]
    assert not report.skipped


def test_the_json_report_is_that_of_the_sample():
    report = conform(one_cluster, cases=0, families="extreme-k", max_points=3)
    sample = SAMPLE.with_name("report.json").read_text()
    assert json.loads(json.dumps(report.to_json())) == json.loads(sample)


def test_a_report_is_built_as_in_the_first_release():
    report = refmsr.conform(lambda request: [0] * len(request["distances"]), cases=3, shrink=False)
    again = refmsr.Report(report.objective, report.ratio, report.trials, report.failures)
    assert again.to_json() == report.to_json()
