"""The report's page and its files."""

import base64
import csv
import re
import shutil
import subprocess
from xml.etree import ElementTree

import polars as pl
import pytest

import pfsp_rs as pf
from pfsp_rs import report

MARKUP = "<script>alert(1)</script>"
FORMULA = r"=1+1 $\x{$ 50%_|&"
AWKWARD = {
    "instance": ["[w]", "x", "y", "z"],
    MARKUP: [100, 200, 300, None],
    FORMULA: [110, 210, 300, 400],
    "plain": [105, 230, 390, 400],
}


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    return report.write(AWKWARD, tmp_path_factory.mktemp("awkward"), title=MARKUP, control="plain")


@pytest.fixture
def no_figures(monkeypatch):
    """Drawing is most of a report's time."""
    monkeypatch.setattr("pfsp_rs.report._page._drawn", lambda *_: (b"", b""))


def table_file(page, name):
    return (page.parent / "report-tables" / name).read_text(encoding="utf-8")


def test_the_page_stands_alone_and_keeps_names_as_text(page):
    html = page.read_text(encoding="utf-8")
    assert "<script" not in html
    assert all(
        link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="([^"]*)', html)
    )
    images = [
        ElementTree.fromstring(base64.b64decode(each))
        for each in re.findall(r'base64,([^"]*)', html)
    ]
    assert len(images) == len(list(page.parent.glob("report-figures/*.pdf"))) == 5
    for image in images:
        assert MARKUP in "".join(image.itertext())
        assert FORMULA in "".join(image.itertext())


def test_the_page_says_what_was_tested_and_left_out(page):
    html = page.read_text(encoding="utf-8")
    assert "(each against plain), Holm correction" in html
    assert "leave out 1 instance on which some algorithm has no result" in html
    assert "the best value in these results" in html


def test_csv_keeps_every_digit_and_runs_no_formula(page):
    header, row = csv.reader(table_file(page, "ame.csv").splitlines())
    assert header == ["group", MARKUP, f"'{FORMULA}", "plain"]
    assert [float(cell) for cell in row[1:]] == pytest.approx([0, 5, 50 / 3], abs=1e-12)


def test_markdown_and_latex_escape_names_and_mark_the_best(page):
    markdown, latex = table_file(page, "ame.md"), table_file(page, "ame.tex")
    assert r"| =1+1 \$\\x{\$ 50%\_\|\& | plain |" in markdown
    assert "| all | **0.00** | 5.00 | 16.67 |" in markdown
    assert r"=1+1 \$\textbackslash{}x\{\$ 50\%\_\textbar{}\& & plain \\" in latex
    assert r"all & \textbf{0.00} & 5.00 & 16.67 \\" in latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_latex_compiles(page, no_figures, tmp_path):
    long = report.write([[1, 2]] * 50, tmp_path).parent / "report-tables" / "results.tex"
    tables = "".join(file.read_text() for file in [*page.parent.glob("report-tables/*.tex"), long])
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx,longtable}\begin{document}"
    (tmp_path / "all.tex").write_text(f"{preamble}\n{tables}\\end{{document}}")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    compiled = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert compiled.returncode == 0, compiled.stdout


@pytest.mark.parametrize(
    ("table", "options", "phrase"),
    [
        ({"a": [1, 2]}, {}, "There are no tests"),
        ({"a": [1, None], "b": [None, 2]}, {}, "There are no tests"),
        ({"a": [0, 4], "b": [3, 5]}, {}, "compare the mean value"),
        ({"a": [0, 0], "b": [3, 5]}, {}, "leave out 2 instances whose reference value is 0"),
        ({"a": [1] * 12, "b": [2] * 12}, {"higher_is_better": True}, "b is better than a."),
        ({"a": [0] * 12, "b": [-2] * 12}, {"higher_is_better": True}, "a is better than b."),
    ],
)
def test_thin_or_odd_results_still_get_a_true_report(table, options, phrase, no_figures, tmp_path):
    html = report.write(table, tmp_path / "page.html", **options).read_text()
    assert phrase in html
    assert not re.search(r">(nan|None)<", html)


def test_all_ties_can_be_drawn(tmp_path):
    html = report.write({"a": [5, 6], "b": [5, 6]}, tmp_path).read_text()
    assert ("tie on every instance" in html, html.count("<img")) == (True, 5)


def test_a_study_adds_its_failures_its_grid_and_its_settings(no_figures, tmp_path):
    rules = pf.experiment.grid(pf.algorithms.TROA(population=3), er=[0.1, 0.9], pr=[0.2, 0.5])
    runs = pf.experiment.run("ta001-ta002", rules, 2, iterations=1, workers=1)
    first = pl.int_range(pl.len()) == 0
    runs = runs.with_columns(
        value=pl.when(~first).then("value"), error=pl.when(first).then(pl.lit("Oops"))
    )
    html = report.write(runs, tmp_path).read_text()
    for part in ('id="parameters"', 'id="convergence"', "1 run failed", "Oops", "population=3"):
        assert part in html


def test_a_bad_choice_writes_nothing(tmp_path):
    with pytest.raises(pf.InputError, match="unknown control"):
        report.write(AWKWARD, tmp_path, control="nobody")
    assert list(tmp_path.iterdir()) == []
