"""The checker as a sceptic runs it: on files, with no Python in between."""

import json
import random
import shutil
import subprocess

import pytest

pytestmark = pytest.mark.coq

LINE = "points 1 euclidean up 1\n0\n4\n8\n20\n23\n"
PATH = "graph 1 5\n0 1 4\n1 2 4\n2 3 12\n3 4 3\n"
RADII = {"format": "refmsr-certificate/1", "unit": "1"}
DIAMETERS = {"format": "refmsr-diameters-certificate/2", "unit": "1"}
RESULT = {
    "format": "refmsr-result/1",
    "objective": "radii",
    "k": 2,
    "cost": "7",
    "optimal": True,
    "clusters": [
        {"center": 1, "radius": "4", "points": [0, 1, 2]},
        {"center": 3, "radius": "3", "points": [3, 4]},
    ],
    "certificate": RADII
    | {"nodes": [{"demands": [0, 1, 2, 3, 4], "weights": [[4, 0, 4, 4, 3]], "scale": 1}]},
}
TERMS = {"power": 1, "opening_cost": "0", "cap": "1", "outliers": 0}
NONE_FITS = RESULT | {
    "format": "refmsr-result/3",
    "tariff": TERMS,
    "feasible": False,
    "cost": None,
    "optimal": False,
    "clusters": [],
    "certificate": RADII | {"nodes": [{"demands": [0, 2, 4], "weights": [[9, 9, 9]], "scale": 1}]},
}
PAPERS = {"method": "paper", "guaranteed_ratio": "4", "optimal": False, "certificate": None}
FOUND = RESULT | {"format": "refmsr-result/3", "feasible": True}
STATUS = {"confirmed": 0, "defective": 1, "unproven": 1, "unreadable": 2, "undecided": 3}


@pytest.fixture
def run(checker, tmp_path):
    """The lines that it prints, by their first words. The stack is small, as some systems' is."""

    def ask(instance, result, program=checker):
        text = result if isinstance(result, bytes) else json.dumps(result).encode()
        (tmp_path / "instance").write_bytes(instance.encode("latin-1"))
        (tmp_path / "result").write_bytes(text)
        script = 'ulimit -s 1024 && exec "$0" instance result'
        done = subprocess.run(["sh", "-c", script, program], cwd=tmp_path, capture_output=True)
        said = dict(line.split(None, 1) for line in done.stdout.decode().splitlines())
        assert (done.returncode, done.stderr) == (STATUS[said["verdict"]], b"")
        return said

    return ask


def with_clusters(*changes, **fields):
    clusters = [old | new for old, new in zip(RESULT["clusters"], changes, strict=True)]
    return RESULT | {"clusters": clusters, "optimal": False, "certificate": None} | fields


@pytest.mark.parametrize(
    "instance",
    [
        LINE,
        PATH,
        "points 1 manhattan up 1 # x,y\r\n0,0\r\n\r\n+3.,-1\r\n.5e1\t-30E-1\r\n15 -5\r\n17,-12/2",
        "points 1 chebyshev nearest 1\n0 0\n4.4 1\n8 0\n20 0\n22.5 0\n",
        "points 1 euclidean up 4\n0\n8\n16\n40\n46\n",
        "matrix 1\n0\n4 0\n8 3.5 0\n20 16 12 0\n23 19 15 3 0\n",
    ],
)
def test_it_says_what_it_confirmed(run, instance):
    said = run(instance, RESULT)
    assert (said["verdict"], said["objective"], said["k"]) == ("confirmed", "radii", "2")
    assert (said["cost"], said["optimal"], said["infeasible"]) == ("7", "true", "false")


@pytest.mark.parametrize(
    ("result", "verdict", "reason"),
    [
        (RESULT | {"k": 1}, "defective", "there are 2 clusters, but k is 1"),
        (RESULT | {"cost": "6.95"}, "defective", "the cost is 7, not as stated"),
        (with_clusters({}, {"points": [3]}), "defective", "no cluster holds 1 of the points"),
        (with_clusters({}, {"points": [2, 3, 4]}), "defective", "point 2 is listed twice"),
        (with_clusters({}, {"points": [3, 5]}), "defective", "5 is none of the points 0 to 4"),
        (with_clusters({}, {"center": 5}), "defective", "centre of cluster 1"),
        (with_clusters({"center": 0}, {}), "defective", "radius of cluster 0 is 8"),
        (with_clusters({"radius": "5"}, {}, cost="8"), "unproven", "radius of cluster 0 is 4"),
        (with_clusters({"radius": "5", "fit": "roomy"}, {}, cost="8"), "confirmed", ""),
        (with_clusters({"fit": "best"}, {"fit": "best"}), "confirmed", ""),
        (
            with_clusters({"center": 0, "radius": "8", "fit": "best"}, {}, cost="11"),
            "unproven",
            "another centre gives cluster 0 a smaller radius",
        ),
        (RESULT | {"k": 3}, "unproven", "node 0 of the certificate does not prove the bound 7"),
        (RESULT | {"certificate": None}, "unproven", "called optimal, but only 0 is proved"),
        (RESULT | {"proven_ratio": "0.99"}, "unproven", "does not prove the bound 8"),
        (RESULT | {"certificate": RADII | {"nodes": []}}, "unproven", "invalid at node 0"),
        (RESULT | {"certificate": RADII | {"nodes": [{}]}}, "unproven", "neither a split nor"),
        (RESULT | {"outliers": [1]}, "unproven", "the outliers must be"),
        (NONE_FITS, "confirmed", ""),
        (NONE_FITS | {"optimal": True}, "unproven", "none is optimal"),
        (NONE_FITS | {"optimal_by": "search"}, "unproven", "none is optimal"),
        (NONE_FITS | {"guaranteed_ratio": "2"}, "unproven", "or within a ratio"),
        (NONE_FITS | {"proven_ratio": "-1"}, "unproven", "or within a ratio"),
        (NONE_FITS | {"outliers": [0, 1, 2, 3, 4]}, "unproven", "there are no outliers"),
        (FOUND | PAPERS | {"tariff": TERMS | {"cap": None}}, "confirmed", ""),
        (FOUND | PAPERS | {"tariff": TERMS | {"cap": "9"}}, "unproven", "ratio needs more"),
    ],
)
def test_each_check_fires(run, result, verdict, reason):
    for instance in (LINE, PATH):
        said = run(instance, result)
        assert said["verdict"] == verdict
        assert reason in said.get("reason", "")


@pytest.mark.parametrize(
    ("instance", "result", "reason"),
    [
        ("", RESULT, "the instance is empty"),
        ("matrix 1\n", RESULT, "from 1 to 2000000 points"),
        ("points 1 taxicab up 1\n0\n", RESULT, "line 1"),
        (LINE + "\n1;5\n", RESULT, "line 8"),
        (LINE + "1e999999999\n", RESULT, "line 7"),
        (LINE + "9" * 10**6, RESULT, "line 7"),
        (LINE + "1/0\n", RESULT, "line 7"),
        (LINE + "1 2\n", RESULT, "the same number of coordinates"),
        (LINE.replace("points 1", "points 0"), RESULT, "the step must be positive"),
        (LINE.replace("up 1", "up -1"), RESULT, "the divisor must be positive"),
        (LINE + "".join(f"1/{q}\n" for q in range(2, 50_000)), RESULT, "too many digits"),
        ("matrix 1\n0 1\n1\n", RESULT, "a square or a lower triangle"),
        ("matrix 1\n0\n-1 0\n", RESULT, "no negative entry"),
        (PATH.replace("1 5", "1 6"), RESULT, "not connected"),
        (PATH.replace("1 5", "1 " + "9" * 30), RESULT, "from 1 to 2000000 points"),
        (PATH + "0 5 1\n", RESULT, "an edge must be"),
        (PATH + "0 4 -1\n", RESULT, "an edge must be"),
        (LINE, b"", "line 1 is not JSON"),
        (LINE, b'{"k": 1,\n}', "line 2 is not JSON"),
        (LINE, json.dumps(RESULT).encode()[:-1], "is not JSON"),
        (LINE, b"[" * 10**6 + b"]" * 10**6, "must be an object"),
        (LINE, b'{"k": 9, ' + json.dumps(RESULT).encode()[1:], '"k" must be given once'),
        (LINE, json.dumps(RESULT).replace("optimal", r"\u006fptimal").encode(), "no escapes"),
        (LINE, RESULT | {"k": 0}, '"k" must be at least 1'),
        (LINE, with_clusters({}, {"points": [3, "4"]}), 'item 1: "points" item 1: must be an'),
        (LINE, RESULT | {"tariff": {"power": 10**9}}, '"power" must be from 1 to 64'),
        (LINE, NONE_FITS | {"tariff": TERMS | {"cap": "-1"}}, '"cap" must be at least 0'),
        (LINE, NONE_FITS | {"tariff": TERMS | {"outliers": -1}}, '"outliers" must be at least 0'),
        (LINE, NONE_FITS | {"tariff": TERMS | {"opening_cost": -1}}, "must be at least 0"),
        (LINE, NONE_FITS | {"tariff": TERMS | {"least": 2}}, "with just a power"),
        (LINE, json.dumps(NONE_FITS).replace('"cap"', '"top"').encode(), "with a cap"),
        (LINE, NONE_FITS | {"tariff": TERMS | {"power": 64, "cap": "1e5000"}}, "too long"),
        (
            LINE.replace("points 1", "points 1e-5000"),
            NONE_FITS | {"tariff": TERMS | {"power": 64}},
            "too long",
        ),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_bad_input_is_refused_with_its_place(run, instance, result, reason):
    said = run(instance, result)
    assert said["verdict"] == "unreadable"
    assert reason in said["reason"]


def test_damaged_files_never_crash_it_or_confirm_another_optimum(run):
    rng, seen = random.Random(0), set()
    text = json.dumps(RESULT).encode()

    def damaged(data):
        at = rng.randrange(len(data))
        return (
            data[:at]
            + bytes([rng.choice(b'019-.e/,:"[]{}\\ \n\0\xff')])
            + data[at + rng.randint(0, 1) :]
        )

    for _ in range(300):
        seen.add(
            run(damaged(rng.choice([LINE, PATH]).encode()).decode("latin-1"), RESULT)["verdict"]
        )
        said = run(LINE, damaged(text))
        assert said["verdict"] != "confirmed" or said["cost"] == "7"
    assert seen >= {"confirmed", "defective", "unreadable"}


def one_cluster(objective, n, size, certificate):
    cluster = {"points": list(range(n))}
    cluster |= (
        {"diameter": size} if objective == "diameters" else {"center": n // 2, "radius": size}
    )
    changes = {"objective": objective, "k": 1, "cost": size, "clusters": [cluster]}
    return RESULT | changes | {"certificate": certificate}


@pytest.mark.parametrize("kind", ["points", "graph"])
def test_long_input_needs_no_deep_stack(run, kind):
    n = 100_001
    rows = (f"{i} 0" if kind == "points" else f"{i} {max(i - 1, 0)} 1" for i in range(n))
    instance = "\n".join(["points 1 euclidean up 1" if kind == "points" else f"graph 1 {n}", *rows])
    ends = {"demands": [0, n - 1], "scale": 1}
    radii = RADII | {"nodes": [ends | {"weights": [[n, n]]}]}
    assert run(instance, one_cluster("radii", n, n // 2, radii))["verdict"] == "confirmed"
    diameters = DIAMETERS | {"bound": n - 1, "nodes": [ends | {"weights": [n, n]}]}
    assert run(instance, one_cluster("diameters", n, n - 1, diameters))["verdict"] == "confirmed"


def test_many_clusters_and_a_wide_leaf_need_no_deep_stack(run):
    n, m = 100_000, 500
    instance = "points 1 euclidean up 1\n" + "\n".join(map(str, range(n)))
    alone = [{"center": i, "radius": 0, "points": [i]} for i in range(n)]
    changes = {"k": n, "cost": 0, "clusters": alone, "certificate": None}
    assert run(instance, RESULT | changes)["verdict"] == "confirmed"
    leaf = {"demands": list(range(m)), "weights": [1] * m, "scale": 1}
    wide = one_cluster("diameters", n, n - 1, DIAMETERS | {"bound": m - 50, "nodes": [leaf]})
    assert run(instance, wide | {"optimal": False})["verdict"] == "confirmed"


def test_very_many_coordinates_are_confirmed_or_ask_for_more_stack(run):
    instance = "points 1 euclidean up 1\n" + "0 " * 100_000
    said = run(instance, one_cluster("radii", 1, 0, None))
    assert said["verdict"] == "confirmed" or "ulimit -s" in said["reason"]  # OCaml 5 has room


@pytest.mark.parametrize(("depth", "verdict"), [(5000, "confirmed"), (5001, "unproven")])
def test_the_deepest_tree(run, depth, verdict):
    (leaf,) = RESULT["certificate"]["nodes"]
    nodes = [{"radius": 9}, leaf] * depth + [leaf]
    assert run(LINE, RESULT | {"certificate": RADII | {"nodes": nodes}})["verdict"] == verdict


def test_false_hints_are_caught(run, built, tmp_path):
    """Paths that are too long would prove any bound, and too short ones any radius."""
    folder = tmp_path / "lying"
    shutil.copytree(built, folder, ignore=shutil.ignore_patterns("*.v*", "*.glob", "*.cm*"))
    lie = """
      let shortest_paths n edges source =
        let far, hops = shortest_paths n edges source in
        let times = Z.of_int (match Z.to_int source with 0 | 1 | 3 -> 1 | 2 -> 0 | _ -> 9) in
        ((fun v -> Z.mul times (far v)), hops)"""
    files = ["checker/integers.ml", "extracted.mli", "extracted.ml", "checker/hints.ml"]
    (folder / files[-1]).write_text((folder / files[-1]).read_text() + lie)
    compiler = [
        "ocamlfind",
        "ocamlopt",
        "-w",
        "-a",
        "-package",
        "zarith",
        "-linkpkg",
        "-I",
        "checker",
    ]
    subprocess.run([*compiler, *files, "checker/driver.ml", "-o", "liar"], cwd=folder, check=True)
    assert run(PATH, with_clusters({}, {}), folder / "liar")["verdict"] == "confirmed"
    short = with_clusters({"center": 2, "radius": "0"}, {}, cost="3")
    assert run(PATH, short, folder / "liar")["verdict"] == "undecided"
    leaf = {"demands": [0, 4], "weights": [[99, 99]], "scale": 1}
    high = with_clusters({}, {}, lower_bound="7", certificate=RADII | {"nodes": [leaf]})
    whole = [{"center": 3, "radius": "20", "points": [0, 1, 2, 3, 4]}]
    high |= {"k": 1, "clusters": whole, "cost": "20", "lower_bound": "20"}
    assert run(PATH, high, folder / "liar")["verdict"] == "unproven"
