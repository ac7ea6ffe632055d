"""The whole command on a tiny scale. The test of the notebook draws its figures."""

import json
import re
from dataclasses import replace

import polars as pl
import pytest

import pfsp_rs as pf
from pfsp_rs.experiment import load
from pfsp_rs.report._paper import experiments
from pfsp_rs.report._paper.sweep import edge


@pytest.fixture
def reproduced(pfsp, tmp_path, monkeypatch):
    tiny = replace(experiments.QUICK, instances=(1, 2, 11), runs=2, iterations=1, rates=(0.1, 0.9))
    monkeypatch.setattr(experiments, "QUICK", tiny)
    monkeypatch.setattr("pfsp_rs.report._page._drawn", lambda *_: (b"", b""))
    status, out, errors = pfsp("reproduce", "--quick", "--out", tmp_path, "--workers", 1, "--json")
    assert status == 0, errors
    assert json.loads(out) == {"report": str(tmp_path / "report.html")}
    return tmp_path


def test_every_table_has_our_runs_beside_the_published_values(reproduced, pfsp):
    html = (reproduced / "report.html").read_text(encoding="utf-8")
    assert set(re.findall(r'id="table-(\w+)"', html)) >= {
        *map(str, range(1, 13)),
        "a1",
        "a2",
        "a3",
        "a4",
    }
    assert set(re.findall(r'id="figure-(\d+)"', html)) >= {
        *map(str, range(2, 11)),
        "15",
        "16",
        "21",
        "22",
        "23",
    }
    assert "This is the quick version" in html

    runs = load(reproduced / "studies" / "flowtime").filter(algorithm="gwo", instance="ta011")
    error = 100 * (runs["value"].min() / pf.best_known(pf.taillard("ta011"), "flowtime") - 1)
    table = pl.read_csv(reproduced / "report-tables" / "table-6.csv").filter(group="20x10")
    assert table["source", "gwo"].rows() == [("ours", pytest.approx(error)), ("published", 0.15)]

    plans = pl.read_csv(reproduced / "report-tables" / "table-12.csv").filter(instance="ta002")
    found = load(reproduced / "studies" / "energy").filter(algorithm="gwo", instance="ta002")
    assert plans["gwo makespan (s)"].to_list() == [found["makespan"].item(), 1067]
    assert plans.row(1)[-2:] == pytest.approx((-1.31, 17.29), abs=0.005)

    table = pl.read_csv(reproduced / "report-tables" / "table-11.csv").filter(group="20x10")
    value = load(reproduced / "studies" / "literature").filter(algorithm="dde", instance="ta011")
    error = 100 * (value["value"].min() / pf.best_known(pf.taillard("ta011")) - 1)
    assert table["DDE", "CWA"].rows() == [(pytest.approx(error), None), (0.93, 0.67)]

    match = pl.read_csv(reproduced / "report-tables" / "match-flowtime.csv").filter(group="20x10")
    misses = (match[:, 3:] - match["published"]).select(pl.all().abs().sum()).row(0)
    folder = experiments.QUICK.strengths[misses.index(min(misses))].folder("flowtime")
    runs = load(reproduced / "studies" / folder).filter(algorithm="ba", instance="ta011")
    error = 100 * (runs["value"].min() / pf.best_known(pf.taillard("ta011"), "flowtime") - 1)
    table = pl.read_csv(reproduced / "report-tables" / "matched-table-6.csv").filter(group="20x10")
    assert (runs.height, table["ba"][0]) == (2, pytest.approx(error))

    edges = pl.read_csv(reproduced / "report-tables" / "edges-makespan.csv")
    hunt = edge(load(reproduced / "studies" / "makespan-none"), "troa", "random-neh")
    assert edges.filter(control="random-neh")["none"].to_list() == pytest.approx(hunt)

    status, _, errors = pfsp("reproduce", "--out", reproduced)
    assert (status, "different settings" in errors) == (2, True)

    file = reproduced / "studies" / "makespan-none" / "runs.jsonl"
    stored = [json.loads(line) for line in file.read_text().splitlines()]
    next(run for run in stored if run["algorithm"] == "random")["error"] = "MemoryError: "
    file.write_text("".join(json.dumps(run) + "\n" for run in stored))
    status, _, errors = pfsp("reproduce", "--quick", "--out", reproduced, "--workers", 1)
    assert (status, load(file.parent)["error"].count()) == (0, 0), errors
