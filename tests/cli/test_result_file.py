import json
import os
from pathlib import Path

import pytest

import refmsr
from refmsr.files.atomic import write_atomically
from refmsr.files.json_text import json_text
from refmsr.files.result import result_to_json

RELEASED = Path(__file__).parent / "released"
SAMPLES = sorted(RELEASED.glob("*.json"))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_a_released_result_opens_whole_and_verifies(cli, path):
    """Never regenerate these files: each stands for what users already have."""
    written = json.loads(json_text(result_to_json(refmsr.load_result(path))))
    assert json.loads(path.read_text()).items() <= written.items()
    assert cli("verify", RELEASED / "points.csv", path).status == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": "refmsr-result/4"}, "this version reads"),
        ({"k": True}, '"k"'),
        ({"k": 0}, '"k"'),
        ({"cost": "1e99999"}, '"cost"'),
        ({"objective": "both"}, '"objective"'),
        ({"optimal": "yes"}, '"optimal"'),
        ({"clusters": [7]}, "cluster 0"),
        ({"clusters": [{"center": 0, "radius": "1", "points": [0.5]}]}, '"points"'),
        ({"certificate": []}, '"certificate"'),
    ],
)
def test_a_damaged_field_is_named(tmp_path, change, words):
    document = json.loads((RELEASED / "certified-radii.json").read_text())
    (tmp_path / "r.json").write_text(json.dumps(document | change))
    with pytest.raises(refmsr.InputError, match=words):
        refmsr.load_result(tmp_path / "r.json")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"{", "line 1, column 2"),
        (b"[]", "not a result"),
        (b'{"k": 1, "k": 2}', "twice"),
        (b"[NaN]", "NaN"),
        (b"[" * 200_000, "nested"),
        (b"9" * 9000, "digits"),
        (b'"\xff\xfe\xfd"', "Unicode"),
    ],
    ids=range(7),
)
def test_what_is_no_result(tmp_path, data, words):
    (tmp_path / "r.json").write_bytes(data)
    with pytest.raises(refmsr.InputError, match=words):
        refmsr.load_result(tmp_path / "r.json")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "r.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(refmsr.InputError, match="No space"):
        write_atomically(tmp_path / "r.json", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("r.json", "old")]


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links and file modes")
def test_a_write_keeps_the_link_and_the_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write_atomically(link, "new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )
