"""`pfsp solve`."""

import json
import subprocess
import sys
import tempfile

import pytest

import pfsp_rs as pf
from pfsp_rs.cli.commands import solve

ORDERS = "Order;Family;Cut;Weld;Ship\n[red]A;x;8;3;15\nB;y;5;9;20\n"
QUICK = ("--algorithm", "neh")


@pytest.fixture(autouse=True)
def orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "orders.csv").write_text(ORDERS)
    (tmp_path / "setups.csv").write_text("From,To,Time\nx,y,1\ny,x,2\n")


def test_the_summary_says_what_was_read_and_saved(pfsp, tmp_path):
    status, out, _ = pfsp("solve", "orders.csv", *QUICK, "--out", "a.xlsx", "--out", "a.json")
    assert status == 0
    for part in ("2 jobs x 3 machines", "names from column Order", "[red]A", "a.xlsx, a.json"):
        assert part in out
    assert pf.load_result("a.json").instance == pf.read("orders.csv")
    assert (tmp_path / "a.xlsx").exists()


def test_the_line_s_rules_come_from_flags(pfsp):
    flags = ("--column", "Ship=due", "--flow", "no-wait", "--setups", "setups.csv", "--json")
    found = json.loads(pfsp("solve", "orders.csv", *QUICK, *flags)[1])
    assert (found["value"], found["sequence"], found["late_jobs"]) == (19, [1, 0], ["[red]A"])
    assert "due dates from column Ship" in found["notes"]


def test_flags_apply_to_a_taillard_instance(pfsp):
    out = pfsp("solve", "ta001", *QUICK, "--flow", "blocking", "--time-unit", "min")[1]
    assert "blocking" in out
    assert "Best known   1374" in out


def test_the_default_search_says_which_limit_it_chose(pfsp):
    assert "auto, " in (out := pfsp("solve", "orders.csv")[1])
    assert "(default time limit " in out
    assert "(time limit 5 s)" in pfsp("solve", "orders.csv", "--time-limit", 5)[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("orders.csv --out orders.csv", "it is the input"),
        ("orders.csv --setups setups.csv --out setups.csv", "it is the input"),
        ("orders.csv --out no/plan.csv", "there is no folder"),
        ("orders.csv --out plan.doc", "end its name with"),
        ("orders.csv --start 2027-01-04", "--time-unit"),
        ("orders.csv --column Ship", "NAME=ROLE"),
        ("orders.csv --objective tardiness", '--column "Ship by=due"'),
        ("orders.csv --flow no-idle --setups setups.csv", "do not combine"),
        ("orders.csv --jobs-in sideways", "unknown --jobs-in"),
        ("ta001 --sheet 2", "built in"),
        ("lost.csv", "lost.csv: there is no such file"),
    ],
)
def test_bad_input_is_reported_before_the_search(pfsp, monkeypatch, arguments, message):
    monkeypatch.setattr(solve, "solve", lambda *_, **__: pytest.fail("the search started"))
    status, out, errors = pfsp("solve", *arguments.split())
    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert message in errors


@pytest.mark.parametrize("arguments", ["solve", "bench ta001", "report", "solve ta001 --seed x"])
def test_a_fault_of_usage_is_no_traceback(arguments, pfsp):
    status, _, errors = pfsp(*arguments.split())
    assert (status, "Usage" in errors) == (2, True)


def test_a_result_outlives_a_failed_write(pfsp, tmp_path, monkeypatch):
    def solve_and_lose_the_folder(*arguments, **options):
        (tmp_path / "gone").rmdir()
        return pf.solve(*arguments, **options)

    (tmp_path / "gone").mkdir()
    monkeypatch.setattr(solve, "solve", solve_and_lose_the_folder)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    status, out, errors = pfsp("solve", "ta001", *QUICK, "--out", "gone/a.csv", "--out", "b.csv")
    assert (status, "Order" in out, (tmp_path / "b.csv").exists()) == (2, True, True)
    assert pf.load_result(errors.split("kept in ")[1].strip()).instance.name == "ta001"


@pytest.mark.parametrize("fault", [ValueError("odd"), MemoryError(), KeyboardInterrupt()], ids=repr)
@pytest.mark.parametrize("command", ["solve", "energy", "energy --front"])
def test_a_result_outlives_any_fault_of_a_writer(command, fault, pfsp, tmp_path, monkeypatch):
    def fail(*_):
        assert (tmp_path / "c.json").exists()
        raise fault

    monkeypatch.setattr("pfsp_rs.writing._charts.picture.picture", fail)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    outputs = ("--out=a.png", "--out=b.csv", "--out=c.json")
    status, out, errors = pfsp(*command.split(), "ta001", "--iterations=1", *outputs)
    assert (status, "b.csv, c.json" in out, "a.png" in errors) == (2, True, True)
    assert "AssertionError" not in errors
    assert pf.load_result(errors.split("kept in ")[1].strip()).instance.name == "ta001"


def test_no_heavy_library_is_loaded():
    script = """if True:
        import sys
        from pfsp_rs.cli import main
        try:
            main(["solve", "orders.csv", "--algorithm", "neh", "--out=a.xlsx", "--out=a.html"])
        finally:
            print({"matplotlib", "scipy", "pandas", "polars", "seaborn"} & set(sys.modules))
    """
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert run.stdout.endswith("set()\n")
