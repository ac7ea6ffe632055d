"""Planning again keeps the past, and is no worse where nothing is new."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import pfsp_rs as pf
from tests.oracles import check_result, check_schedule
from tests.strategies import plants, with_objective

LINE = pf.Instance(
    [[10, 30], [10, 30], [20, 10], [10, 10]],
    ["A", "B", "C", "D"],
    ["Cut", "Oven"],
    due_dates=[40, 70, 200, 200],
    setups=[[0, 5], [8, 0]],
    families=[0, 0, 1, 1],
    time_unit="min",
    start="2027-01-04 06:00",
)
PLAN = pf.solve(LINE, "tardiness", pinned=["A", "B", "C", "D"])
"""Cut: A 0-10, B 10-20, C 25-45, D 45-55. Oven: A 10-40, B 40-70, C 75-85, D 85-95."""
cases = with_objective(plants(jobs=6).filter(lambda each: each.flow != "no-idle"))


def times_of(result):
    rows = result.schedule.iter_rows(named=True)
    return {(row["job"], row["machine"]): (row["start"], row["end"]) for row in rows}


def again(instance, plan, now, **more):
    return pf.solve(instance, after=plan, now=now, iterations=20, threads=1, **more)


def moment_within(plan, data):
    first = plan._changes.now if plan._changes else 0
    assume(first < plan._timetable.makespan)
    return data.draw(st.integers(first, plan._timetable.makespan - 1))


@given(cases, st.data())
def test_with_nothing_new_the_earlier_order_gives_the_earlier_times(case, data):
    instance, objective = case
    plan = pf.solve(instance, objective, iterations=3, threads=1)
    for _ in range(2):
        result = again(instance, plan, moment_within(plan, data))
        check_result(result)
        kept = [job for job in plan.jobs if job in result.jobs]
        same = pf.solve(result.instance, objective, pinned=kept)
        worked = {key: span for key, span in times_of(same).items() if span[0] < span[1]}
        assert worked.items() <= times_of(plan).items()
        assert result.objective == objective
        assert result.value <= same.value
        plan = result


@given(cases, st.data())
def test_new_orders_fit_in_around_what_has_started(case, data):
    today, objective = case
    assume(today.num_jobs > 1)
    known = np.arange(data.draw(st.integers(1, today.num_jobs - 1)))
    plan = pf.solve(today._only(known), objective, iterations=3, threads=1)
    result = again(today, plan, now := moment_within(plan, data))
    check_result(result)
    old, new = times_of(plan), times_of(result)
    past = {key: span for key, span in old.items() if span[0] < min(now, span[1])}
    assert {
        key: span for key, span in new.items() if span[0] < min(now, span[1])
    }.items() <= past.items()
    assert all(span[1] <= now for key, span in past.items() if key not in new)
    # With the finished jobs put back, it is a schedule that keeps every rule of today's instance.
    finished = result._changes.finished
    rows = plan.schedule.filter(plan.schedule["job"].is_in(finished)).vstack(result.schedule)
    check_schedule(today, [today.job_names.index(job) for job in finished + result.jobs], rows)
    for row in result.schedule.iter_rows(named=True):
        if row["job"] not in result._changes.started and row.get("setup_end", 0) > row.get(
            "setup_start", 0
        ):
            assert row["setup_start"] >= now


def test_the_summary_and_the_files_say_what_changed(tmp_path):
    today = LINE._only(np.array([1, 2, 0]), job_names=["B", "C", "Rush"], due_dates=[70, 200, 80])
    result = again(today, PLAN, "2027-01-04 06:42")
    assert result.jobs == ["B", "C", "Rush"]
    said = "at Mon 2027-01-04 06:42; 1 finished (A); 2 started (B, C); 1 new (Rush); 1 no longer"
    assert said in str(result)
    result.save(tmp_path / "plan.json")
    assert pf.load_result(tmp_path / "plan.json") == result
    result.save(tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text().splitlines()[-1].endswith("new,0")


def test_a_rush_order_moves_what_has_not_started():
    today = LINE._only(np.array([0, 1, 2, 3, 0]), job_names=[*"ABCD", "Rush"])
    result = again(today, PLAN, 15, pinned=["Rush"])
    assert result.jobs[:3] == result.pinned == ["A", "B", "Rush"]
    assert "2 later: " in str(result)
    assert sum(result._changes.moved.values()) in (50, 60)


def test_a_started_job_that_the_file_lacks_stays_with_its_changeovers():
    result = again(LINE._only(np.array([2, 3])), PLAN, 15)
    assert (result.jobs[:2], result.instance.doubts) == (["A", "B"], ())
    assert result.schedule["end"].max() == 95


def test_a_changeover_that_is_not_known_is_a_doubt():
    today = pf.Instance([[1, 1]], ["N"], ["Cut", "Oven"], due_dates=[9], setups=[[3]])
    assert "after B are not known" in again(today, PLAN, 15).instance.doubts[0]


def test_dates_from_a_later_start_are_converted():
    today = replace(LINE, start="2027-01-04 06:15", due_dates=LINE.due_dates - 15)
    result = again(today, PLAN, "2027-01-04 06:15")
    assert (result.instance.start, result.instance.due_dates.max()) == (LINE.start, 200)


def test_a_breakdown_pauses_work_or_has_it_start_again():
    down = replace(LINE, breaks={"Oven": [(50, 60)]})
    assert times_of(again(down, PLAN, 50))["B", "Oven"] == (40, 80)
    result = again(replace(down, uninterrupted=["Oven"]), PLAN, 50)
    assert times_of(result)["B", "Oven"] == (60, 90)
    assert "job B is cut off on machine Oven" in result.instance.doubts[0]


def test_a_breakdown_goes_on_until_its_end_is_changed():
    plan = again(replace(LINE, breaks={"Oven": [(50, 60), (500, 510)]}), PLAN, 50)
    result = again(replace(LINE, breaks={"Cut": [(900, 910)]}), plan, 52)
    assert result.instance.breaks[1] == ((50, 60),)
    assert "not given any more: Oven from Mon 2027-01-04 14:20" in result.instance.doubts[0]
    assert again(replace(LINE, breaks={"Oven": [(50, 55)]}), plan, 52).instance.breaks[1] == (
        (50, 55),
    )


def test_a_changeover_to_a_cancelled_job_is_not_forgotten():
    today = LINE._only(np.array([0, 1, 3, 0]), job_names=[*"ABDN"])
    result = again(today, PLAN, 22, pinned=["N"])
    assert (result._changes.removed, times_of(result)["N", "Cut"]) == (["C"], (30, 40))


def test_a_machine_stays_set_up_through_a_plan_in_which_nothing_starts():
    today = replace(LINE, _held_until=[0, 0, 500, 500])
    plan = again(today, pf.solve(today, pinned=range(4)), 100)
    assert again(today, plan, 101).schedule["start"].min() == 505


def test_the_earlier_plans_rules_hold_where_none_are_given():
    plan = pf.solve(replace(LINE, shifts="06:00-07:00", flow="blocking"), "late-jobs")
    result = again(replace(LINE, start=None, time_unit=None), plan, 5)
    assert (result.instance.shifts, result.instance.flow) == (plan.instance.shifts, "blocking")
    assert (result.objective, again(LINE, plan, 5, objective="makespan").objective) == (
        "late-jobs",
        "makespan",
    )


@pytest.mark.parametrize(
    ("today", "now", "message"),
    [
        (LINE, 95, "all jobs are finished by Mon 2027-01-04 07:35"),
        (LINE, "2027-01-03 12:00", "now is before Mon 2027-01-04 06:00"),
        (LINE, "soon", "now must be a date and time"),
        (replace(LINE, machine_names=["Cut", "Kiln"]), 5, "for the machines Cut, Oven, and this"),
        (replace(LINE, time_unit="h"), 5, "the times are in min"),
        (replace(LINE, breaks=[(0, 3)]), 15, "job A starts on machine Cut at .* only from now on"),
    ],
)
def test_what_does_not_follow_from_the_earlier_plan_is_refused(today, now, message):
    with pytest.raises(pf.InputError, match=message):
        again(today, PLAN, now)
