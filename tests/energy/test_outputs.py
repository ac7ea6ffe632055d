"""Plans and fronts as files and pictures."""

import pickle

import numpy as np
import polars as pl
import pytest

import pfsp_rs as pf
from tests.strategies import random_instance

LINE = random_instance(5, 3, job_names=["=1+1", "<b>", "$x$", "[red]", "Öl"], time_unit="min")
MODEL = pf.energy.EnergyModel(idle_power=[0.1, 0.2, 0.3])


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


def test_the_power_draw_adds_up_to_the_energy(front):
    edges, kilowatts, *_ = front.knee._timetable.draw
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
