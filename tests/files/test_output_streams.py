"""Output to a stream that is open already joins what the stream holds."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from refmsr import InputError
from refmsr.files.atomic import require_writable, write_atomically

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/fd and /proc")


@pytest.mark.parametrize("mode", ["a", "w"])
@pytest.mark.parametrize("name", ["/dev/fd/{}", "/proc/self/fd/{}", "link"])
def test_a_descriptor_keeps_its_contents_and_its_position(tmp_path, name, mode):
    with open(tmp_path / "log", mode) as log:
        print("before", file=log, flush=True)
        (tmp_path / "link").symlink_to(f"/dev/fd/{log.fileno()}")
        path = tmp_path / name.format(log.fileno())
        require_writable(path)
        write_atomically(path, "result\n")
        print("after", file=log)
    assert (tmp_path / "log").read_text() == "before\nresult\nafter\n"


def test_standard_output_appended_to_a_log(tmp_path):
    (tmp_path / "log").write_text("old\n")
    script = (
        "from refmsr.files.atomic import write_atomically as write\n"
        "print('before'); write('/dev/stdout', 'result\\n'); print('after')"
    )
    with open(tmp_path / "log", "a") as log:
        subprocess.run([sys.executable, "-c", script], stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "old\nbefore\nresult\nafter\n"


def test_a_named_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_text)
        write_atomically(pipe, "result\n")
    assert received.result() == "result\n" and pipe.is_fifo()


def test_a_descriptor_that_only_reads_is_refused(tmp_path):
    (tmp_path / "data").write_text("kept")
    with open(tmp_path / "data") as data:
        with pytest.raises(InputError, match="not open for writing"):
            require_writable(f"/dev/fd/{data.fileno()}")
        with pytest.raises(InputError, match="cannot write"):
            write_atomically(f"/dev/fd/{data.fileno()}", "result")
    assert (tmp_path / "data").read_text() == "kept"
