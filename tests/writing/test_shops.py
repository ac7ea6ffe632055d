"""Tables, charts and summaries of plans with parallel machines or several lines."""

import csv
import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest

import pfsp_rs as pf
from pfsp_rs.model._critical import critical_operations
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._types import FLOWS
from pfsp_rs.search._scaled import Scaled
from pfsp_rs.writing import _records
from tests.strategies import random_instance, solved

BAKERY = pf.Instance(
    [[10, 60, 10], [10, 20, 10], [10, 20, 10]],
    ["A", "B", "C"],
    ["Cut", "Oven", "Pack"],
    due_dates=[100, 50, 70],
    parallel={"Oven": {"Deck": 1, "=Rack/[1]": 2, "jobs": 1}},
    breaks={"Deck": [(30, 40)]},
)


@pytest.fixture(scope="module")
def plan():
    """One that the decoder does not make of its sequence. B and C overtake A."""
    orders, machines = [[0, 1, 2], [0, 1, 2], [1, 2, 0]], [[0, 0, 0], [1, 2, 2], [4, 4, 4]]
    dispatch = Dispatch(np.array(orders), np.array(machines))
    return replace(
        solved(BAKERY), sequence=[0, 1, 2], value=90, then="tardiness", _dispatch=dispatch
    )


def test_every_figure_is_that_of_the_dispatch(plan):
    assert pf.evaluate(BAKERY, plan.sequence) < plan.value
    assert plan.schedule.filter(machine="Oven")["resource", "start", "end", "paused"].rows() == [
        ("Deck", 10, 80, 10),
        ("=Rack/[1]", 20, 30, 0),
        ("=Rack/[1]", 30, 40, 0),
    ]
    later = replace(plan, instance=replace(BAKERY, due_dates=[85, 50, 70]))
    for said in (
        "total tardiness 5",
        "makespan 90, late jobs 1 of 3",
        "Cut: 33%, Oven (3 machines): 31%, Pack: 33%",
        "the busiest machine is Deck, at 75%",
        "Deck: 30 to 40",
    ):
        assert said in str(later)


def test_the_workbook_has_a_work_list_for_each_machine(plan, tmp_path):
    plan.save(path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[3:] == ["Cut", "Deck", "=Rack__1_", "jobs (2)", "Pack", "Summary"]
    assert [row[:2] for row in book["Pack"].values][1:] == [(1, "B"), (2, "C"), (3, "A")]
    assert (book["=Rack__1_"]["D2"].value, book["=Rack__1_"]["D2"].data_type) == ("=Rack/[1]", "s")
    assert book["jobs (2)"].max_row == 1
    machines = list(book["Machines"].values)
    assert machines[0] == ("machine", "resource", "busy", "idle", "closed", "utilisation")
    assert machines[2] == ("Oven", "Deck", 60, 20, 10, 0.75)


def test_the_work_lists_of_very_many_machines_share_a_sheet():
    sheets = dict(_records.sheets(solved(random_instance(3, 2, lines=51))._timetable, False))
    assert list(sheets) == ["Schedule", "Jobs", "Machines", "Work lists"]
    assert sheets["Work lists"]["line"] == [1, 1, 2, 2, 3, 3]


def test_people_count_lines_from_one(tmp_path):
    result = solved(replace(BAKERY, lines=2, parallel=[1, 2, 1], breaks=None))
    result.save(path := tmp_path / "plan.csv")
    rows = list(csv.DictReader(path.read_text().splitlines()))
    assert list(rows[0])[:5] == ["position", "job", "machine", "resource", "line"]
    assert [int(row["line"]) - 1 for row in rows] == result.schedule["line"].to_list()
    second = dict.fromkeys(row["job"] for row in rows if row["line"] == "2")
    assert re.search(f"Line 2 +{', '.join(second)}\n", str(result))


def test_charts_have_a_row_for_each_machine(plan, tmp_path):
    plan.save(page := tmp_path / "plan.html")
    data = json.loads(re.search(r'application/json">(.*?)</script>', page.read_text("utf-8"))[1])
    assert data["machines"] == ["Cut", "Deck", "=Rack/[1]", "jobs", "Pack"]
    assert data["rows"] == [[0, 1, 4], [0, 2, 4], [0, 2, 4]]
    solved(replace(BAKERY, lines=2)).save(picture := tmp_path / "plan.svg", critical_path=True)
    assert {"Line 1, Deck", "Line 2, Pack"} <= set(ElementTree.parse(picture).getroot().itertext())


def test_a_fixed_setup_keeps_its_share_on_a_faster_machine(plan):
    fixed = replace(plan, instance=replace(BAKERY, included_setups=[[0, 6, 0]] * 3))
    assert fixed.schedule.filter(machine="Oven")["included_setup"].to_list() == [6, 3, 3]


@pytest.mark.parametrize(
    "shop", [{"parallel": [2, 1, 3]}, *({"lines": 2, "flow": f} for f in FLOWS)]
)
def test_any_delay_on_the_critical_path_delays_the_end(shop):
    for seed in range(4):
        result = solved(instance := random_instance(7, 3, seed, **shop))
        sequence, path = np.array(result.sequence), critical_operations(result._timetable)
        for at, stage in np.argwhere(path):
            longer = instance.times.copy()
            longer[sequence[at], stage] += 1
            delayed = Scaled(replace(instance, times=longer), "makespan")
            assert delayed.evaluate(sequence, result._dispatch) > result.value
        if instance.flow in ("buffered", "blocking"):
            assert result._timetable.work[path].sum() == result.value
