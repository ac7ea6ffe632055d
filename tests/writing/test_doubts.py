"""Doubts and fixed setups show wherever a plan does."""

import csv
import json
from xml.etree import ElementTree

import openpyxl
import pytest

import pfsp_rs as pf
from tests.strategies import solved

DOUBT = "column <b>$x$ may be no machine"
PLAIN = {"times": [[8, 3], [5, 9]], "job_names": ["A", "B"], "machine_names": ["Cut", "Weld"]}
INSTANCE = pf.Instance(**PLAIN, included_setups=[[2, 0], [1, 4]], doubts=[DOUBT])
ANSWERS = {
    "result": lambda: solved(INSTANCE),
    "plan": lambda: pf.energy.evaluate(INSTANCE, [0, 1], 2),
    "front": lambda: pf.energy.front(INSTANCE, iterations=1),
}


@pytest.mark.parametrize("make", ANSWERS.values(), ids=ANSWERS)
def test_every_answer_and_every_file_says_check(make, tmp_path):
    answer = make()
    for extension in ("json", "csv", "xlsx", "svg"):
        answer.save(tmp_path / f"plan.{extension}")
    assert ["Check", DOUBT] in [line.split(maxsplit=1) for line in str(answer).splitlines()]
    assert json.loads((tmp_path / "plan.json").read_text())["check"] == [DOUBT]
    assert pf.load_result(tmp_path / "plan.json").instance.doubts == (DOUBT,)
    assert next(csv.DictReader((tmp_path / "plan.csv").read_text().splitlines()))["check"] == DOUBT
    assert ("Check", DOUBT) in openpyxl.load_workbook(tmp_path / "plan.xlsx").active.values
    assert f"Check: {DOUBT}" in ElementTree.parse(tmp_path / "plan.svg").getroot().itertext()


def test_the_page_says_it_above_the_chart(tmp_path):
    solved(INSTANCE).save(path := tmp_path / "plan.html")
    assert "Check:</b> column &lt;b&gt;$x$" in path.read_text().partition("<canvas")[0]


def test_a_proof_is_only_as_good_as_the_reading():
    assert "yes, proven, if the file was read rightly" in str(pf.solve(INSTANCE))
    assert "yes, proven\n" in str(pf.solve(pf.Instance(**PLAIN)))


def test_a_fixed_setup_is_shown_and_changes_nothing(tmp_path):
    result = solved(INSTANCE)
    assert pf.Instance(**PLAIN) == INSTANCE
    assert result.schedule.sort("job", "machine")["included_setup"].to_list() == [2, 0, 1, 4]
    assert "7 in all" in str(result)
    result.save(path := tmp_path / "plan.xlsx")
    assert [row[3] for row in openpyxl.load_workbook(path)["Machines"].values] == [
        *("included_setup", 3, 4)
    ]


def test_a_fixed_setup_keeps_its_share_at_another_speed():
    schedule = ANSWERS["plan"]().schedule
    shares = schedule["included_setup"] / (schedule["end"] - schedule["start"])
    assert shares.to_list() == pytest.approx([2 / 8, 0, 1 / 5, 4 / 9])


@pytest.mark.parametrize(
    ("setups", "message"),
    [([[9, 0], [0, 0]], "job A on machine Cut is longer"), ([1, 1], "the shape of times")],
)
def test_a_setup_must_fit_into_its_time(setups, message):
    with pytest.raises(pf.InputError, match=message):
        pf.Instance(**PLAIN, included_setups=setups)
