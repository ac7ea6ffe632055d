"""`pfsp inspect`, `pfsp template`, and doubts on the command line."""

import json

import openpyxl
import pytest

import pfsp_rs as pf

SHEET = "Order,Qty,Saw,Bore\x1b[2J\nA,10,1,2\nB,4,3,8"


@pytest.mark.parametrize("command", ["solve", "evaluate", "energy"])
def test_a_doubt_is_a_check_line_until_a_flag_settles_it(pfsp, write, command):
    status, out, errors = pfsp(command, path := write(SHEET))
    assert (status, errors) == (0, "")
    (line,) = (line for line in out.splitlines() if line.startswith("Check"))
    assert "column Qty" in line
    assert "--per-piece or --no-per-piece" in line
    assert json.loads(pfsp(command, path, "--json")[1])["check"] == [line.split(maxsplit=1)[1]]
    assert pfsp(command, path, "--strict")[0] == 2
    assert json.loads(pfsp(command, path, "--json", "--strict", "--per-piece")[1])["check"] == []


def test_inspect_shows_a_table_and_saves_a_layout(pfsp, write, tmp_path):
    status, out, _ = pfsp("inspect", path := write(SHEET))
    assert status == 0
    assert ["column", "2", "Qty", "quantity", "?"] in [
        line.split()[:5] for line in out.splitlines()
    ]
    assert "\x1b" not in out
    pfsp("inspect", path, "--per-piece", "--out", layout := tmp_path / "layout.json")
    assert json.loads(pfsp("inspect", path, "--per-piece", "--json")[1]) == json.loads(
        layout.read_text()
    )
    assert (
        json.loads(pfsp("evaluate", path, "--layout", layout, "--strict", "--json")[1])["value"]
        == 62
    )
    assert "Give it with --layout" in pfsp("solve", layout)[2]


def test_inspect_says_why_a_file_is_refused(pfsp, write):
    status, out, _ = pfsp("inspect", write(SHEET.replace("3,8", "3,")))
    assert status == 2
    assert "Refused" in out
    assert "Saw" in out


@pytest.mark.parametrize(("flags", "first"), [((), [12, 30]), (("--per-piece",), [34, 70])])
def test_the_template_reads_as_it_is_and_once_filled_in(pfsp, tmp_path, flags, first):
    path = tmp_path / "line.xlsx"
    assert pfsp("template", path, "--machines", "=Flense, Smoke", *flags)[0] == 0
    instance = pf.read(path, strict=True)
    assert (instance.machine_names, instance.times[0].tolist()) == (("=Flense", "Smoke"), first)
    assert (instance.due_dates.tolist(), instance.weights.tolist()) == ([480, 240, 960], [1, 2, 1])
    book = openpyxl.load_workbook(path)
    book["Orders"].append(["B-7", *[12] * (book["Orders"].max_column - 3)])
    book.save(path)
    assert pf.read(path, strict=True).job_names[-1] == "B-7"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["mine.xlsx"], "it exists"),
        (["a.csv"], "ends with .xlsx"),
        (["--machines", "A,A"], "both named"),
    ],
)
def test_the_template_refuses(pfsp, write, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    mine = write("my work", "mine.xlsx")
    status, _, errors = pfsp("template", *arguments)
    assert (status, message in errors, mine.read_text()) == (2, True, "my work")
