"""`pfsp energy`."""

import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import pfsp_rs as pf
from benches.plan_checker import check


def test_the_command_answers_a_deadline(pfsp):
    status, printed, _ = pfsp(
        "energy", "ta001", "--published", "--max-makespan", 1063, "--iterations", 500, "--json"
    )
    answer = json.loads(printed)
    assert (status, answer["makespan"], answer["speeds"]) == (0, 1063, [2, 1, 1, 2, 2])


@pytest.mark.parametrize("algorithm", ["auto", "gwo"])
def test_the_command_writes_a_front(algorithm, pfsp, tmp_path):
    arguments = ("--front", "--speeds", "1,2", "--iterations", 5, "--out", tmp_path / "front.json")
    status, printed, _ = pfsp("energy", "ta001", "--algorithm", algorithm, *arguments)
    assert (status, pf.load_result(tmp_path / "front.json").algorithm) == (0, algorithm)
    assert f"{len(pf.load_result(tmp_path / 'front.json'))} plans" in printed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--max-makespan", 5], "proven impossible"),
        (["--speeds", "fast"], "--speeds takes numbers"),
        (["--front", "--max-energy", 9], "does not combine"),
        (["--front", "--out", "front.html"], "plot of a front"),
        (["--price", "dear"], "--price takes HOURS=PRICE"),
        (["--price", 1], "need the plan's start"),
        (["--price", 1, "--tariff", "prices.csv"], "do not combine"),
        (["--restart-time", 5], "both restart_time and restart_energy"),
    ],
)
def test_the_command_refuses_in_a_line(pfsp, arguments, message):
    status, printed, errors = pfsp("energy", "ta001", *arguments)
    assert (status, printed, errors.count("\n")) == (2, "", 1)
    assert message in errors


EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
JOBS = "Job,Cut (h),Oven (h)\nA,2,1\nB,1,2"
NIGHT = ("--start", "2027-01-04 18:00", "--price", "22-6=0.1", "--price", 0.3)


def test_with_no_question_it_names_the_defaults_and_today_s_pace(pfsp):
    _, printed, _ = pfsp("energy", "ta001", "--iterations", 100)
    assert "the study's defaults, not a plant's: 1.5 kW" in printed
    assert "needs 1278. The leanest plan that is no slower takes 7,729.50 kJ" in printed
    assert "Today" not in pfsp("energy", "ta001", "--iterations", 1, "--max-energy", 9000)[1]


def test_prices_and_machines_from_flags(pfsp, write):
    machines = write("Machine;Working kW\nCut;2,5\nOven;10", "machines.csv")
    arguments = ("--machines", machines, *NIGHT, "--iterations", 9, "--json")
    answer = json.loads(pfsp("energy", write(JOBS), *arguments)[1])
    assert (answer["cost"], answer["peak_kw"]) == pytest.approx((3.75, 12.5))
    assert (answer["todays_pace"]["max_makespan"], answer["todays_pace"]["cost"]) == (4, 11.25)
    capped = json.loads(pfsp("energy", write(JOBS), *arguments, "--max-power", 10)[1])
    assert (capped["peak_kw"], capped["makespan"], capped["todays_pace"]["cost"]) == (10, 10, None)
    assert "it is the input" in pfsp("energy", write(JOBS), *arguments, "--out", machines)[2]


def test_the_example_week_is_planned_and_saved(pfsp, tmp_path):
    files = [tmp_path / f"plan.{kind}" for kind in ("json", "xlsx", "svg", "html")]
    status, printed, _ = pfsp(
        *("energy", EXAMPLES / "orders.xlsx", "--tariff", EXAMPLES / "prices.csv"),
        *("--max-makespan", "2027-01-08 22:00", "--max-power", 110, "--iterations", 10),
        *(word for file in files for word in ("--out", file)),
    )
    plan = pf.load_result(files[0])
    assert status == 0 and f"{plan.cost:,.2f} EUR" in printed and plan.saving > 0
    hours = np.arange(241) * 3600 - 6 * 3600
    check(
        plan,
        hours,
        np.loadtxt(EXAMPLES / "prices.csv", delimiter=",", skiprows=1, usecols=1) / 1000,
    )
    sheets = {sheet.title: [*sheet.values] for sheet in openpyxl.load_workbook(files[1])}
    power = (dict(zip(sheets["Power"][0], row, strict=True)) for row in sheets["Power"][1:])
    costs = ((r["end"] - r["start"]) / 3600 * r["power_kw"] * r["price_per_kwh"] for r in power)
    assert sum(costs) == pytest.approx(plan.cost)
    assert "cost" in sheets["Schedule"][0] and sheets["Off"][1][0] == "Paint"
    paint = dict(zip(sheets["Machines"][0], sheets["Machines"][4], strict=True))
    spent = (paint[key] for key in ("busy", "setup", "off", "idle", "closed"))
    assert paint["off"] > 0 and sum(spent) == pytest.approx(plan.makespan)
    for file in files[2:]:
        assert all(word in file.read_text("utf-8") for word in ("EUR/kWh", "Power (kW)", "restart"))


@pytest.mark.parametrize("priced", [[], ["--price", "1", "--max-makespan", "3000"]])
def test_pinned_jobs_go_first(pfsp, priced):
    clock = ["--time-unit", "min", "--start", "2027-01-04 06:00", "--iterations", 2, "--json"]
    printed = pfsp("energy", "ta001", "--pinned", "7,2", *priced, *clock)[1]
    assert json.loads(printed)["jobs"][:2] == ["7", "2"]
