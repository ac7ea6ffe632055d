"""Doubts as buttons, and the choices that are remembered."""

import re
import shutil
from pathlib import Path

import openpyxl
import pytest

import pfsp_rs as pf
from tests.app.helpers import EXAMPLES, SMALL, words

EXPORT = (EXAMPLES / "export.csv").read_text(encoding="utf-8")


def offers(planner):
    file = planner.shown["file"]
    pieces = (piece for each in (file["error"] or [], *file["doubts"]) for piece in each)
    return {piece.pop("words"): piece for piece in map(dict, pieces) if "text" in piece}


def test_a_doubt_s_advice_is_a_button_that_settles_it(planner):
    planner.open(EXPORT).choose(**offers(planner)["Priority: Rank (1 first)"])
    planner.choose(**offers(planner)["Times are for: one piece"])
    wanted = pf.read(planner.folder / "week.csv", per_piece=True, columns={"Priority": "rank"})
    assert (planner.doubts, planner.plan.instance) == ([], wanted)


def test_a_refused_file_stays_if_a_choice_can_help(planner):
    planner.open("1,2,9\n3,4,8\n7,6,5\n").choose("header", "False")
    planner.choose(**offers(planner)["Jobs are in: columns"])
    assert planner.plan.instance.times[0].tolist() == [1, 3, 7]


def test_each_sheet_of_jobs_has_a_button(planner, tmp_path):
    book = openpyxl.Workbook()
    for week in (1, 2):
        sheet = book.create_sheet(f"Week {week}")
        for row in (
            ["Order", "Cut (min)", "Weld (min)"],
            [f"A{week}", week, 4],
            [f"B{week}", 5, 6],
        ):
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    planner.open(tmp_path / "book.xlsx", "weeks.xlsx").choose(**offers(planner)["Week 2"])
    assert (planner.doubts, planner.plan.instance.times[0, 0]) == ([], 2)


def test_the_sheet_stays_in_view_when_a_role_breaks_it(planner):
    planner.open(SMALL).choose("columns", "ignore", key="Cut (min)")
    planner.choose("columns", "ignore", key="Weld (min)")
    assert planner.shown["file"]["error"]
    roles = [column["role"] for column in planner.shown["sheet"]["columns"]]
    assert roles == ["job", "ignore", "ignore", "due"]
    assert planner.other().open(SMALL).plan.instance.machine_names == ("Weld",)


def test_only_what_was_settled_is_remembered(planner):
    planner.open(EXPORT).choose("columns", "rank", key="Priority")
    planner.choose("start", "2027-01-04T06:00")
    planner.choose("rows", "ignore", key="A-4")
    planner.choose("rows", "ignore", key="1!2")
    week = planner.other().open(EXPORT.replace("A-4", "B-4"))
    assert [each["label"] for each in week.shown["file"]["choices"]] == ["Priority: Rank (1 first)"]
    assert [doubt[:10] for doubt in week.doubts] == ["Column Qty"]
    assert (week.plan.instance.num_jobs, week.plan.instance.start) == (4, None)
    assert planner.other().open(EXPORT).plan.jobs == ["A-1", "A-2", "A-3"]
    assert len(planner.other().open(EXPORT.replace("Weld", "Glue")).doubts) == 2


@pytest.mark.parametrize("action", ["undo", "forget"])
def test_choices_can_be_forgotten(planner, action):
    planner.open(EXPORT).choose("per_piece", "True")
    (planner if action == "undo" else planner.other().open(EXPORT)).act(action)
    assert len(planner.other().open(EXPORT).doubts) == 2


def test_another_tab_s_work_does_not_erase_them(planner):
    other = planner.other().open(EXPORT)
    planner.open(EXPORT).choose("per_piece", "True")
    other.choose("start", "2027-01-04T06:00")
    assert len(planner.other().open(EXPORT).doubts) == 1


def test_the_stored_sample_is_found_and_opens(planner):
    shutil.copytree(Path(__file__).with_name("choices-v1"), planner.memories)
    assert planner.open(EXPORT).doubts == []


@pytest.mark.parametrize(
    "content",
    [
        "{",
        '{"format": "pfsp-choices", "version": 2}',
        '{"format": "pfsp-choices", "version": 1, "choices": [["setups", "", "a.csv"]]}',
    ],
)
def test_stored_choices_that_do_not_open_are_told_of_and_kept(planner, content):
    planner.open(EXPORT).choose("per_piece", "True")
    (file,) = planner.memories.iterdir()
    file.write_text(content)
    week = planner.other().open(EXPORT)
    assert week.notice.startswith("Opened week.csv, without your last choices")
    week.choose("per_piece", "False")
    assert file.read_text() == content


def test_a_choice_holds_where_it_cannot_be_stored(planner):
    planner.memories.touch()
    planner.open(EXPORT).choose("per_piece", "True")
    assert "will not be remembered" in planner.notice
    assert len(planner.doubts) == 1


@pytest.mark.parametrize("setting", ["setups", "layout", "strict", "otherwise"])
def test_no_request_sets_an_option_that_is_not_a_field(planner, setting):
    planner.open(SMALL).choose(setting, str(EXAMPLES / "export.csv"))
    assert planner.notice.startswith("Unknown setting")


def test_users_sheets_speak_in_the_page_s_words_and_each_button_works(planner, outside):
    pressed = 0
    for path in sorted(outside("sheets").iterdir()):
        shutil.rmtree(planner.memories, ignore_errors=True)
        if (tab := planner.other().open(path, path.name)).shown["file"] is None:
            assert tab.notice.startswith(f"“{path.name}” cannot be used")
            continue
        said = {words(tab.shown["file"]["error"]), *tab.doubts}
        assert not re.search(r"--\w|\w=|[0-9a-f]{32}", " ".join(said)), path.name
        for label, offer in offers(tab).items():
            tab.choose(**offer)
            assert tab.notice == f"Chose “{label}”", path.name
            assert {words(tab.shown["file"]["error"]), *tab.doubts} != said, (path.name, label)
            tab.act("undo")
            pressed += 1
    assert pressed > 20
