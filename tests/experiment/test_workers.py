"""Local worker processes end when they should, on any system."""

import os

import pytest

from tests.experiment.helpers import PIPES, outcome, pfsp_process, posix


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
