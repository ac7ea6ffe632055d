"""Moves, pins, searches and their undoing, without a browser."""

import json
from dataclasses import replace
from importlib.resources import files

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs.app._uploads import EXAMPLE
from tests.app.helpers import EXAMPLES, HARD, SMALL, Planner, generated

A, B, C, D = range(4)
POWER = "Machine,Working kW,Idle kW\nCut,10,1\nWeld,30,4\n"


def cards(planner):
    return {card.pop("label"): card for card in planner.shown["plan"]["cards"]}


@pytest.mark.parametrize(
    ("actions", "order"),
    [
        ([("move", {"job": A, "to": 2})], "|BCAD"),
        ([("move", {"job": D, "by": -9})], "|DABC"),
        ([("pin", {"job": C}), ("pin", {"job": D})], "CD|AB"),
        ([("pin", {"job": C}), ("pin", {"job": D}), ("pin", {"job": C})], "D|CAB"),
        ([("pin", {"job": C}), ("move", {"job": B, "to": 0})], "BC|AD"),
        ([("pin", {"job": C}), ("move", {"job": B, "to": 1})], "C|BAD"),
        ([("pin", {"job": C}), ("move", {"job": C, "to": 3})], "|ABDC"),
        ([("pin", {"job": C}), ("undo", {}), ("undo", {})], "|ABCD"),
        ([("pin", {"job": C}), ("undo", {}), ("redo", {})], "C|ABD"),
        ([("pin", {"job": C}), ("undo", {}), ("pin", {"job": B}), ("redo", {})], "B|ACD"),
    ],
)
def test_moves_and_pins(planner, actions, order):
    planner.open(SMALL)
    for action, arguments in actions:
        planner.act(action, **arguments)
    assert planner.order == order


@given(st.lists(st.tuples(st.sampled_from("mpu"), st.integers(0, 3), st.integers(0, 3))))
def test_the_figures_are_those_of_the_order_shown(tmp_path_factory, steps):
    planner = Planner(tmp_path_factory.mktemp("desk")).open(SMALL)
    line = pf.read(planner.folder / "week.csv")
    for kind, job, to in steps[:8]:
        if kind == "m":
            planner.act("move", job=job, to=to)
        else:
            planner.act(
                *["undo"] if kind == "u" else ["pin"], **{} if kind == "u" else {"job": job}
            )
    order, shown = planner.shown["plan"]["order"], cards(planner)
    for label, objective in (("Makespan", "makespan"), ("Total tardiness", "tardiness")):
        assert shown[label]["text"] == f"{pf.reference.evaluate(line, order, objective)} min"
        assert shown[label]["file"] == f"{pf.reference.evaluate(line, range(4), objective)} min"


def test_a_quote_is_what_the_move_then_changes(planner):
    quoted = planner.open(SMALL).act("quote", job=A, to=3)
    assert planner.order == "|ABCD"
    planner.act("move", job=A, to=3)
    assert quoted == planner.shown["notice"]["changes"]
    found = {each["label"]: (each["sign"], each["by"]) for each in quoted}
    assert found == {
        "Late jobs": (-1, "2"),
        "Total tardiness": (-1, "18 min"),
        "Makespan": (-1, "8 min"),
    }


def test_a_search_keeps_a_moved_job_and_those_before_it(planner):
    planner.open(SMALL).act("move", job=D, to=1)
    planner.search(around=D)
    best = pf.solve(planner.plan.instance, "tardiness", pinned=["A", "D"])
    assert (planner.order[:3], planner.plan.value) == ("AD|", best.value)
    assert planner.shown["plan"]["standing"].startswith("Proven: no plan with these pins")


def test_nothing_else_happens_during_a_search(planner):
    planner.open(generated(*HARD)).choose("time_limit", "600")
    planner.act("solve")
    planner.act("undo")
    assert planner.notice == "The search is still running. Stop it first"
    assert planner.open("").shown["status"]["search"]
    planner.open(SMALL)
    assert (planner.order, planner.shown["status"]["search"]) == ("|ABCD", None)
    planner.act("undo")
    assert planner.plan.stopped == "callback"


def test_the_order_outlasts_a_setting_that_fails(planner):
    planner.open(SMALL).act("pin", job=D)
    planner.choose("shifts", "Mon-Fri 6-14")
    assert planner.shown["plan"] is None
    assert planner.shown["file"]["error"][-1] == {"words": "Start", "setting": "start"}
    planner.choose("start", "2027-01-08T13:50")
    planner.choose("rows", "ignore", key="B")
    assert planner.order == "D|AC"
    assert cards(planner)["Makespan"]["detail"] == "ends Mon 2027-01-11 06:11"


def test_a_solved_plan_outlasts_a_choice_that_changes_nothing(planner):
    planner.open(SMALL).choose("parallel", "Weld=2")
    planner.search()
    solved = planner.plan
    planner.choose("columns", "due", key="Due (min)")
    assert planner.plan == solved


def test_what_does_not_combine_is_refused_and_changes_nothing(planner):
    planner.open(SMALL).choose("lines", "2")
    planner.act("pin", job=C)
    assert (planner.notice, planner.order) == (
        "Several lines and pinned jobs do not combine",
        "|ABCD",
    )
    assert not planner.shown["plan"]["pinnable"]
    planner.choose("lines", "two")
    assert planner.notice == "“Identical lines” takes a whole number, not two"


@pytest.mark.parametrize(
    "names",
    [["A", "B", "C"], ["it's; $HOME", 'say "a,b"', "-x y"], ["3", "1", "2"], ["a\nb", "c", "d"]],
)
def test_the_commands_give_the_page_s_plan(planner, pfsp, monkeypatch, names):
    quoted = ['"{}"'.format(name.replace('"', '""')) for name in names]
    rows = zip(quoted, ("9,2,5,1", "1,8,7,2", "5,5,6,3"), strict=True)
    text = "Job,Cut,Weld,Old,Due (h)\n" + "\n".join(map(",".join, rows))
    planner.open(text, name="-my week.csv")
    for setting, text in (
        ("time_unit", "h"),
        ("start", "2027-01-08T13:00"),
        ("shifts", "Mon-Fri 6-14 | Weld=Mon-Sat 6-22"),
        ("holidays", "2027-01-11..2027-01-12"),
        ("breaks", "Cut=2027-01-13 08:00..2027-01-13 09:00"),
        ("skip_zeros", "True"),
        ("objective", "flowtime"),
    ):
        planner.choose(setting, text)
    planner.choose("columns", "ignore", key="Old")
    planner.act("pin", job=C)
    planner.act("move", job=A, to=2)
    planner.search()
    monkeypatch.chdir(planner.folder)
    for label in ("Repeat the search", "Get this very order"):
        status, printed, errors = pfsp(*planner.command(label), "--json", "--out", "again.json")
        assert (status, errors) == (0, "")
        assert json.loads(printed)["jobs"] == planner.plan.jobs
        assert pf.load_result("again.json").instance == planner.plan.instance


def test_a_front_needs_the_plant_s_own_power(planner):
    planner.open(SMALL).search("trade_off")
    assert planner.notice.startswith("The machines' power is not known")
    planner.open("Machine,Working kW\nCut,10\n", "power.csv", "machines")
    assert planner.notice.startswith("“power.csv” cannot be used")
    assert (planner.shown["front"], planner.shown["form"]["files"]) == (None, {})


def test_a_front_of_typed_prices_and_its_command(planner, pfsp, monkeypatch):
    planner.open(SMALL).open(POWER, "power.csv", "machines").act("pin", job=C)
    planner.choose("start", "2027-01-04T19:40")
    planner.choose("peak_hours", "Mon-Fri 07:00-20:00")
    planner.search("trade_off")
    assert planner.notice == "Give both Peak hours and Peak price, or neither"
    for choice in {"peak_price": "0.9", "price": "0,1", "max_makespan": "2027-01-04T21:00"}.items():
        planner.choose(*choice)
    planner.search("trade_off")
    points = planner.shown["front"]["points"]
    planner.act("point", index=len(points) - 1)
    assert cards(planner)["Cost"]["text"] == points[-1]["costs"] != points[0]["costs"]
    planner.act("move", job=A, by=1)
    assert "jobs cannot move" in planner.notice
    monkeypatch.chdir(planner.folder)
    assert pfsp(*planner.command("Repeat the search"), "--out", "again.json")[0] == 0
    again = pf.load_result("again.json")[0]
    assert (again.tariff, again.model, again.jobs[0]) == (
        planner.plan.tariff,
        planner.plan.model,
        "C",
    )
    assert not planner.shown["form"]["stale"]
    planner.choose("price", "5")
    assert planner.shown["form"]["stale"]
    planner.act("as_given")
    assert (planner.order[:2], planner.shown["front"]["chosen"]) == ("C|", None)


def test_a_limit_that_cannot_be_kept_is_told_by_the_clock(planner):
    planner.open(SMALL).open(POWER, "power.csv", "machines")
    for choice in {
        "start": "2027-01-04T06:00",
        "price": "1",
        "max_makespan": "2027-01-04T06:10",
    }.items():
        planner.choose(*choice)
    planner.search("trade_off")
    assert planner.notice.endswith("had to end by Mon 2027-01-04 06:10. None can, so ease a limit")


def test_figures_in_different_units_are_not_compared(planner):
    planner.open(SMALL).choose("time_unit", "s")
    assert (cards(planner)["Makespan"]["text"], planner.shown["notice"]["changes"]) == (
        "31 min",
        None,
    )


def test_prices_that_need_a_setting_stay(planner):
    prices = "Time,Price (ct/kWh)\n2027-01-04 06:00,10\n2027-01-04 07:00,30\n"
    planner.open(SMALL).open(prices, "spot.csv", "tariff")
    assert planner.notice.startswith("“spot.csv” cannot be used: the file does not say which time")
    assert {"words": "Time zone of the prices", "setting": "tariff_timezone"} in (
        planner.shown["notice"]["text"]
    )
    assert planner.shown["form"]["files"] == {"tariff": "spot.csv"}
    planner.choose("tariff_timezone", "UTC")
    assert (
        "tariff_timezone" not in planner.open(prices, "next.csv", "tariff").shown["form"]["texts"]
    )


@pytest.mark.parametrize("sample", sorted(EXAMPLES.parent.glob("tests/io/[!l]*.json")), ids=str)
def test_each_stored_plan_opens(planner, sample):
    saved = pf.load_result(sample)
    planner.open(sample, "saved.json")
    assert planner.plan == (saved.knee if isinstance(saved, pf.energy.Front) else saved)
    assert planner.shown["plan"]["order"] == planner.plan.sequence
    assert planner.act("details")["summary"]


def test_a_saved_plan_s_due_dates_do_not_move_with_another_start(planner):
    planner.open(EXAMPLES.parent / "tests/io/plant-v2.json", "saved.json")
    before = planner.plan
    planner.choose("start", "2027-02-01T06:00")
    assert (planner.notice[:28], planner.plan) == ("A saved plan keeps its start", before)


def test_a_plan_that_was_tampered_with_does_not_open(planner, tmp_path):
    replace(pf.solve(pf.taillard(1), algorithm="neh"), value=1).save(tmp_path / "plan.json")
    planner.open(tmp_path / "plan.json", "saved.json")
    assert planner.notice.startswith("“saved.json” cannot be used: the value is 1, but")
    assert planner.shown["file"] is None


def test_jobs_that_have_started_stay(planner, write, tmp_path):
    first = pf.solve(line := pf.read(write(SMALL)), pinned=["A", "B"])
    pf.solve(line, after=first, now=10).save(tmp_path / "again.json")
    planner.open(tmp_path / "again.json", "saved.json").act("pin", job=0)
    assert "so it stays" in planner.notice
    planner.act("move", job=planner.plan.sequence[-1], to=0)
    assert planner.order[:2] == "AB"


@pytest.mark.parametrize("name", EXAMPLE)
def test_the_page_s_example_is_the_manual_s(name):
    packaged = files("pfsp_rs.app") / "example" / name
    assert packaged.read_bytes() == (EXAMPLES / name).read_bytes()
