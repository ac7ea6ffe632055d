"""Closed time in the tables and the charts."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from matplotlib.figure import Figure

import pfsp_rs as pf
from pfsp_rs.writing import _records
from tests.strategies import plants, solved

LINE = pf.Instance(
    [[3, 0, 1], [1, 2, 1]],
    ["A", "B"],
    time_unit="h",
    start="2027-03-26 13:00",
    timezone="Europe/Berlin",
    shifts="Mon-Fri 06:00-14:00",
    skip_zeros=True,
    pinned=["A"],
)


def test_the_tables_count_open_time_and_show_the_plants_clock():
    sheets = dict(_records.sheets(solved(LINE)._timetable, critical_path=True))
    rows, machines = sheets["Schedule"], sheets["Machines"]
    assert rows["machine"] == ["1", "3", "1", "2", "3"]
    assert [rows[name][0] for name in ("start", "end", "duration", "paused")] == [0, 66, 3, 63]
    assert (rows["end_time"][0], rows["status"][0]) == (datetime(2027, 3, 29, 8), "pinned")
    assert rows["critical"] == [True, False, True, True, True]
    assert (machines["closed"], machines["idle"]) == ([63] * 3, [3, 5, 5])
    assert machines["utilisation"] == pytest.approx([4 / 7, 2 / 7, 2 / 7])


def test_a_plan_on_shifts_cannot_be_saved_with_another_start(tmp_path):
    solved(LINE).save(tmp_path / "plan.csv", start=LINE.start)
    with pytest.raises(pf.InputError, match="cannot be saved with another start"):
        solved(LINE).save(tmp_path / "plan.csv", start="2027-03-29 06:00")


def test_the_chart_shades_closed_time_and_follows_the_clock_change():
    ax = Figure().add_subplot()
    pf.plot.gantt(solved(replace(LINE, busy_until={"2": 1})), ax=ax)
    assert {"closed", "busy before", "pinned"} <= {
        text.get_text() for text in ax.get_legend().texts
    }
    labels = {
        label.get_text(): at
        for label, at in zip(ax.get_xticklabels(), ax.get_xticks(), strict=True)
    }
    assert labels["00:00\nMon 29 Mar"] - labels["00:00\nSun 28 Mar"] == 23


@given(plants())
def test_every_plant_makes_tables_that_add_up_and_a_page(tmp_path_factory, instance):
    result = solved(instance)
    machines = _records.machines(timetable := result._timetable)
    spent = [
        machines[name]
        for name in ("busy", "setup", "blocked", "idle", "closed")
        if name in machines
    ]
    assert (
        np.sum(spent, axis=0).tolist()
        == (timetable.makespan - timetable.busy_until).clip(min=0).tolist()
    )
    result.save(tmp_path_factory.getbasetemp() / "plant.html", critical_path=True)
