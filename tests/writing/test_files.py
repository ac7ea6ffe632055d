"""Saved tables, read back by this package and by others."""

import csv
import os
import pickle
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pfsp_rs as pf
from tests.reading.conftest import quietly
from tests.strategies import named_instances, solved

SAMPLE = Path(__file__).parents[1] / "io" / "result-v1.json"
ODD_NAMES = ["=1+1", "<b>", "@x", "-3", "<r>x</r>", "http://a.b", "椅子", "{=A1}"]


@pytest.fixture
def result():
    return solved(pf.Instance([[8, 3], [5, 9]], ["A", "B"], ["Cut", "Weld"], due_dates=[15, 20]))


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def sheet_rows(path, name):
    headings, *rows = openpyxl.load_workbook(path)[name].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@given(
    named_instances(st.from_regex(r"[=+@'a-dé椅<$][a-d1-9,;\"]{0,4}", fullmatch=True), plain=True)
)
def test_a_timetable_reads_back_as_its_jobs_in_order(tmp_path_factory, extension, instance):
    result, path = solved(instance), tmp_path_factory.getbasetemp() / f"plan.{extension}"
    result.save(path)
    found = quietly(path)
    assert (list(found.job_names), found.machine_names) == (result.jobs, instance.machine_names)
    assert found.time_unit == instance.time_unit
    for key in ("times", "due_dates", "weights", "release_dates"):
        if (values := getattr(instance, key)) is not None:
            assert getattr(found, key) == pytest.approx(values[result.sequence], abs=1e-5)


def test_a_pickle_s_timetable_is_worked_out_afresh(result):
    printed, vars(result)["_timetable"] = str(result), "of another release"
    assert str(pickle.loads(pickle.dumps(result))) == printed


def test_csv_has_each_operation(result, tmp_path):
    result.save(path := tmp_path / "plan.csv", critical_path=True)
    assert path.read_text().splitlines() == [
        "position,job,machine,start,end,duration,due_date,tardiness,critical",
        "1,B,Cut,0,5,5,20,0,True",
        "1,B,Weld,5,14,9,20,0,True",
        "2,A,Cut,5,13,8,15,2,False",
        "2,A,Weld,14,17,3,15,2,True",
    ]


def test_decimal_times_carry_no_rounding_dust(tmp_path):
    solved(pf.Instance([[0.1, 0.2]])).save(path := tmp_path / "plan.csv")
    assert [(row["end"], row["duration"]) for row in csv_rows(path)] == [
        ("0.1", "0.1"),
        ("0.3", "0.2"),
    ]


def test_clock_times(result, tmp_path):
    for name in ("plan.csv", "plan.xlsx"):
        result.save(tmp_path / name, start="2027-01-04 20:00", time_unit="h")
    assert csv_rows(tmp_path / "plan.csv")[0]["end_time"] == "2027-01-05 01:00:00"
    last = sheet_rows(tmp_path / "plan.xlsx", "Jobs")[-1]
    assert (last["end_time"], last["due_time"]) == (
        datetime(2027, 1, 5, 13),
        datetime(2027, 1, 5, 11),
    )
    with pytest.raises(pf.InputError, match="needs a time unit"):
        result.save(tmp_path / "plan.csv", start="2027-01-04 20:00")
    with pytest.raises(pf.InputError, match="the times are in min"):
        solved(replace(result.instance, time_unit="min")).save(tmp_path / "a.csv", time_unit="h")


def test_a_machine_s_time_adds_up(tmp_path):
    result = pf.load_result(SAMPLE)
    result.save(path := tmp_path / "plan.xlsx")
    rows = sheet_rows(path, "Machines")
    assert {sum(row[key] for key in ("busy", "setup", "blocked", "idle")) for row in rows} == {
        result.schedule["end"].max()
    }
    assert {"leave", "setup_start", "setup_end"} <= set(sheet_rows(path, "Schedule")[0])


def test_names_stay_text_in_spreadsheets(tmp_path):
    result = solved(pf.Instance([[1]] * len(ODD_NAMES), ODD_NAMES, ["=A1"], name="=2+2"))
    result.save(tmp_path / "plan.xlsx")
    result.save(tmp_path / "plan.csv")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [row["job"] for row in sheet_rows(tmp_path / "plan.xlsx", "Schedule")] == result.jobs
    assert not [c for s in book for row in s for c in row if c.data_type == "f" or c.hyperlink]
    cells = [cell for row in csv_rows(tmp_path / "plan.csv") for cell in row.values()]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("plan.doc", "end its name with one of"),
        ("no/plan.csv", "there is no folder"),
        (".", "a folder"),
    ],
)
def test_a_bad_path_is_refused(result, tmp_path, name, message):
    with pytest.raises(pf.InputError, match=message):
        result.save(tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_the_input_is_never_overwritten(write, tmp_path):
    source = write("Job,M1\nA,1\n", "orders.csv")
    os.link(source, tmp_path / "alias.csv")
    for path in (source, tmp_path / "alias.csv"):
        with pytest.raises(pf.InputError, match="it is the input"):
            solved(pf.read(source)).save(path)
    assert source.read_text() == "Job,M1\nA,1\n"


def test_a_failed_write_leaves_the_old_file(result, write, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = write("old", "plan.csv")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(pf.InputError, match="no space left"):
        result.save(path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("plan.csv", "old")]


@pytest.mark.skipif(os.name != "posix", reason="Windows cannot sync a folder")
def test_a_new_name_is_synced_once_it_is_there(result, tmp_path, monkeypatch):
    def note(descriptor):
        for folder in (tmp_path, tmp_path / "study"):
            if folder.exists() and os.path.samestat(os.fstat(descriptor), folder.stat()):
                synced.update(file.name for file in folder.iterdir())
                raise OSError(22, "as some file systems answer")

    synced = set()
    monkeypatch.setattr(os, "fsync", note)
    result.save(tmp_path / "plan.csv")
    assert synced == {"plan.csv"}
    pf.experiment.run("ta001", "neh", 1, tmp_path / "study", workers=1)
    assert synced >= {"study", "study.json", "runs.jsonl"}


@pytest.mark.parametrize("stem", ["order-", "\N{CHAIR}" * 4])
def test_an_order_too_long_for_a_cell_goes_on_in_the_next_row(stem, tmp_path):
    names = [f"{stem}{job}" for job in range(5000)]
    result = solved(pf.Instance([[1]] * len(names), names))
    result.save(path := tmp_path / "plan.xlsx")
    rows = openpyxl.load_workbook(path, read_only=True)["Summary"].values
    cells = [text for label, text in rows if label in ("Order", "Order (continued)")]
    assert "".join(cells) == ", ".join(result.jobs)
    assert all(len(cell.encode("utf-16-le")) <= 2 * 32_767 for cell in cells)
    assert cells[0].endswith(", ")


def test_a_front_s_long_orders_go_on_in_the_next_column(tmp_path):
    instance = pf.Instance([[1], [2]], ["a" * 40_000, "b" * 20_000])
    front = pf.energy.front(instance, iterations=1)
    front.save(path := tmp_path / "front.xlsx")
    row = sheet_rows(path, "Front")[0]
    order = "".join(text or "" for title, text in row.items() if title.startswith("order"))
    assert order == ", ".join(front[0].jobs)


def test_a_template_refuses_a_heading_that_it_would_cut(pfsp, tmp_path):
    status, _, errors = pfsp("template", tmp_path / "t.xlsx", "--machines", "m" * 40_000)
    assert (status, "too long for a cell" in errors, list(tmp_path.iterdir())) == (2, True, [])
