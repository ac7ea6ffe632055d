"""Plans and fronts as files, pictures and commands."""

import json
import pickle
from pathlib import Path

import numpy as np
import polars as pl
import pytest

import pfsp_rs as pf
from tests.strategies import random_instance

LINE = random_instance(5, 3, job_names=["=1+1", "<b>", "$x$", "[red]", "Öl"], time_unit="min")
MODEL = pf.energy.EnergyModel(idle_power=[0.1, 0.2, 0.3])
SAMPLES = Path(__file__).parent


@pytest.fixture(scope="module")
def front():
    return pf.energy.front(LINE, MODEL, "operation", iterations=5)


def test_results_load_back_whole(front, tmp_path):
    solved = pf.energy.solve(LINE, MODEL, "job", max_makespan=300, iterations=5)
    for plan in (solved, front.knee, pf.energy.evaluate(LINE, range(5), 2, MODEL)):
        plan.save(tmp_path / "plan.json")
        assert pf.load_result(tmp_path / "plan.json") == plan == pickle.loads(pickle.dumps(plan))
    front.save(tmp_path / "front.json")
    assert (
        list(pf.load_result(tmp_path / "front.json"))
        == list(front)
        == list(pickle.loads(pickle.dumps(front)))
    )


def test_version_1_still_opens():
    plan, front = (pf.load_result(SAMPLES / f"{name}-v1.json") for name in ("plan", "front"))
    assert (plan.makespan, plan.speeds, plan.max_makespan, plan.optimal) == (8, [1, 2], 8, True)
    assert front.table["makespan"].to_list() == [4, 7, 8, 9]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "Upgrade"),
        ({"makespan": 9}, "works out as 8"),
        ({"model": {"x": 1}}, "not as this format"),
    ],
)
def test_a_changed_file_is_refused(change, message, tmp_path):
    (tmp_path / "plan.json").write_text(
        json.dumps(json.loads((SAMPLES / "plan-v1.json").read_text()) | change)
    )
    with pytest.raises(pf.InputError, match=message):
        pf.load_result(tmp_path / "plan.json")


def test_the_power_draw_adds_up_to_the_energy(front):
    edges, kilowatts = front.knee._timetable.power
    assert np.diff(edges) @ kilowatts / 60 == pytest.approx(front.knee.energy_kwh)


def test_tables_and_pictures_hold_the_speeds(front, tmp_path):
    for extension in ("csv", "xlsx", "svg"):
        front.save(tmp_path / f"front.{extension}")
        front.knee.save(tmp_path / f"plan.{extension}", start="2027-01-04 06:00")
    front.knee.save(tmp_path / "plan.html")
    assert (
        pl.read_csv(tmp_path / "plan.csv")["speed"].to_list()
        == front.knee.schedule["speed"].to_list()
    )
    assert pl.read_csv(tmp_path / "front.csv")["knee"].sum() == 1
    picture = (tmp_path / "plan.svg").read_text(encoding="utf-8")
    assert all(text in picture for text in ("Power (kW)", "speed 3", "&lt;b&gt;", "$x$"))
    assert "speed 3" in (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_plots_show_the_front_and_the_speeds(front):
    assert pf.plot.front(front).lines[0].get_xdata().tolist() == front.table["makespan"].to_list()
    bars, power = pf.plot.gantt(front.knee).figure.axes[:2]
    assert [text.get_text() for text in bars.get_legend().texts] == [
        "speed 1",
        "speed 2",
        "speed 3",
    ]
    assert power.get_ylabel() == "Power (kW)"


def test_the_command_answers_a_deadline(pfsp):
    status, printed, _ = pfsp(
        "energy", "ta001", "--published", "--max-makespan", 1063, "--iterations", 500, "--json"
    )
    answer = json.loads(printed)
    assert (status, answer["makespan"], answer["speeds"]) == (0, 1063, [2, 1, 1, 2, 2])


def test_the_command_writes_a_front(pfsp, tmp_path):
    arguments = ("--front", "--speeds", "1,2", "--iterations", 5, "--out", tmp_path / "front.json")
    status, printed, _ = pfsp("energy", "ta001", *arguments)
    assert status == 0
    assert f"{len(pf.load_result(tmp_path / 'front.json'))} plans" in printed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--max-makespan", 5], "proven impossible"),
        (["--speeds", "fast"], "--speeds takes numbers"),
        (["--front", "--max-energy", 9], "does not combine"),
        (["--front", "--out", "front.html"], "plot of a front"),
    ],
)
def test_the_command_refuses_in_a_line(pfsp, arguments, message):
    status, printed, errors = pfsp("energy", "ta001", *arguments)
    assert (status, printed, errors.count("\n")) == (2, "", 1)
    assert message in errors
