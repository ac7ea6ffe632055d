"""Every `python` and `console` block of the manual runs, page by page, in a scratch folder."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import pfsp_rs as pf

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.DOTALL | re.MULTILINE)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=lambda page: page.name
)
def test_examples_run(page, pfsp, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for language, code in BLOCK.findall(text_of(page)):
        if language == "python":
            exec(compile(code, str(page), "exec"), names)
            continue
        for command in re.findall(r"^\$ pfsp (.*)", code, re.MULTILINE):
            status, _, errors = pfsp(*shlex.split(command, comments=True))
            assert status == 0, f"pfsp {command}: {errors}"


def test_the_site_refuses_each_kind_of_broken_link(tmp_path):
    pytest.importorskip("myst_nb")
    broken = ["gone.md", "page.md#no-such-heading", "../benches/gone.py"]
    (tmp_path / "docs").mkdir()
    (tmp_path / "README.md").write_text("# Top\n\n| [Page](docs/page.md) |\n")
    links = "".join(f"[link]({target})\n" for target in [*broken, "page.md#page"])
    (tmp_path / "docs/page.md").write_text(f"# Page\n\n{links}\n![picture](gone.png)\n")
    (command,) = re.findall(r"sphinx-build (.*)", text_of(ROOT / "Makefile"))
    for name in ("conf.py", "site.css"):
        shutil.copy(ROOT / "docs" / name, tmp_path / "docs")
    built = subprocess.run(
        [sys.executable, "-m", "sphinx", *command.split()],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert (built.returncode, built.stderr.count("WARNING")) == (1, len(broken) + 1), built.stderr


def test_the_citation_names_this_version():
    assert f"\nversion: {pf.__version__}\n" in text_of(ROOT / "CITATION.cff")
