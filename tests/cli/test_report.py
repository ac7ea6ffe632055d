import json
from pathlib import Path

import pytest

from pfsp_rs.experiment import run


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pfsp_rs.report._page._drawn", lambda *_: (b"", b""))
    Path("results.csv").write_text("instance,a,b\nx,110,120\ny,220,210\n")


def test_a_table_gets_its_report_beside_it(pfsp):
    Path("known.csv").write_text("instance,best_known\nx,100\ny,200\n")
    status, out, _ = pfsp("report", "results.csv", "--best-known", "known.csv", "--json")
    assert (status, json.loads(out)) == (0, {"report": "results-report.html"})
    assert Path("results-report-tables/ame.csv").read_text() == "group,a,b\nall,10,12.5\n"


def test_studies_get_a_report_alone_or_together(pfsp):
    for name in ("neh", "troa-classic"):
        run("ta001-ta003", name, 1, name, iterations=1, workers=1)
    assert pfsp("report", "neh")[0] == 0
    assert "1 algorithm on 3 instances" in Path("neh/report.html").read_text()
    flags = ["--control", "neh", "--test", "quade", "--correction", "fdr-by", "--out", "both.html"]
    assert pfsp("report", "neh", "troa-classic", *flags)[0] == 0
    assert "(each against neh), FDR-BY correction" in Path("both.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("nowhere", "nowhere: No such file"),
        (".", "is not a study"),
        ("one two", "needs --out"),
        ("results.csv --out results.csv", "it is the input"),
        ("results.csv --best-known results.csv", "needs the columns instance and best_known"),
        ("results.csv --test anova", "unknown test"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(arguments, message, pfsp):
    status, _, errors = pfsp("report", *arguments.split())
    assert (status, message in errors, errors.count("\n")) == (2, True, 1)
