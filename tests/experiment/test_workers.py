"""Local worker processes end when they should, on any system."""

import _thread
import os
import subprocess
import threading
from concurrent.futures import Executor, Future

import pytest

from pfsp_rs.experiment import run
from pfsp_rs.experiment._workers import _until_ended
from tests.experiment.helpers import PIPES, outcome, pfsp_process, posix, python


@posix
@pytest.mark.parametrize(
    ("algorithm", "lacking", "status"),
    [("neh", "psutil", 0), ("tests/experiment/helpers.py:Crashing", "nothing", 1)],
)
def test_a_study_ends_in_an_image_without_pgrep(algorithm, lacking, status, tmp_path):
    (tmp_path / f"{lacking}.py").write_text("raise ImportError")
    bare = os.environ | {"PATH": str(tmp_path), "PYTHONPATH": str(tmp_path)}
    flags = ["--algorithm", algorithm, "--runs", 2, "--iterations", 1, "--workers", 2]
    process = pfsp_process("bench", "ta002", *flags, "--out", tmp_path / "s", env=bare, **PIPES)
    code, _, errors = outcome(process)
    assert (code, "Traceback" in errors) == (status, False)


def test_ctrl_c_is_seen_although_it_wakes_no_wait():
    """`interrupt_main` sets a flag and sends no signal, as Ctrl-C does on Windows."""
    future = Future()
    rescue = threading.Timer(60, future.set_result, [{}])

    class Stalled(Executor):
        def submit(self, *_):
            threading.Timer(0.1, _thread.interrupt_main).start()
            rescue.start()
            return future

    with pytest.raises(KeyboardInterrupt):
        run("ta001", "neh", 1, executor=Stalled())
    rescue.cancel()
    assert future.cancelled()


def test_the_watch_for_windows_lasts_as_long_as_the_process():
    with python("-c", "import sys; sys.stdin.read()", stdin=subprocess.PIPE) as parent:
        watch = threading.Thread(target=_until_ended, args=[parent.pid], daemon=True)
        watch.start()
        watch.join(0.3)
        assert watch.is_alive()
    watch.join(60)
    assert not watch.is_alive()
    _until_ended(parent.pid)
