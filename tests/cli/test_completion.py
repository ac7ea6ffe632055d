"""What a shell is offered."""

import pytest


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("re", "report reproduce"),
        ("solve ta001 --obj", "--objective"),
        ("solve ta001 --objective ma", "makespan max-lateness"),
        ("solve ta001 --then n", "none"),
        ("solve ta001 --flow no", "no-wait no-idle"),
        ("solve ta001 --algorithm gw", "gwo"),
        ("solve ta12", "ta120"),
        ("solve t", ""),
        ("energy ta001 --speed-mode o", "operation"),
        ("energy ta001 --algorithm ne", ""),
        ("bench ta001 --algorithm neh,gw", "neh,gwo"),
        ("report study --correction fdr", "fdr-bh fdr-by"),
    ],
)
def test_bash_completes(typed, offered, pfsp, monkeypatch):
    monkeypatch.setenv("_PFSP_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"pfsp {typed}")
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split())))
    status, out, errors = pfsp()
    assert (status, out.split(), errors) == (0, offered.split(), "")
