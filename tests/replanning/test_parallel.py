"""Planning again on parallel machines keeps each started operation where and when it was."""

from dataclasses import replace

import numpy as np
import pytest

import pfsp_rs as pf

LINE = pf.Instance(
    [[10, 60], [10, 20], [10, 20], [10, 30]],
    ["A", "B", "C", "D"],
    ["Cut", "Oven"],
    parallel={"Oven": 2},
    setups=[[[0, 0], [0, 0]], [[0, 8], [12, 0]]],
    families=[0, 0, 1, 1],
)


@pytest.fixture(scope="module")
def plan():
    """Cut takes 10 for each. Oven 1: A 10-70. Oven 2: B 20-40, C 48-68, D 68-98."""
    return pf.solve(LINE, pinned=list("ABCD"), iterations=1, threads=1)


def operations(result):
    rows = result.schedule.select("job", "machine", "resource", "start", "end").rows()
    return {row[:2]: row[2:] for row in rows}


def again(instance, plan, now, **more):
    return pf.solve(instance, after=plan, now=now, iterations=2, threads=1, **more)


def with_rush(family, jobs=(0, 1, 2, 3)):
    names = [*(LINE.job_names[job] for job in jobs), "Rush"]
    today = LINE._only(np.array([*jobs, 1]), job_names=names)
    return replace(today, families=[*LINE.families[list(jobs)], family])


def random_line(rng):
    times = rng.integers(0, 9, (6, 3))
    own = [None if rng.random() < 0.3 else int(time) for time in rng.integers(1, 9, 6)]
    return pf.Instance(
        times,
        parallel=[int(rng.integers(1, 3)), {"Slow": 0.5, "Odd": own}, 2],
        setups=rng.integers(0, 6, (3, 6, 6)) if rng.random() < 0.7 else None,
        skip_zeros=bool(rng.integers(2)),
        release_dates=rng.integers(0, 9, 6),
        breaks={"Slow": [(9, 13)], "*": [(20, 22)]} if rng.integers(2) else None,
        uninterrupted=["Slow"] if rng.integers(2) else None,
    )


@pytest.mark.parametrize("seed", range(12))
def test_with_nothing_new_the_past_stays_and_the_end_is_no_later(seed):
    rng = np.random.default_rng(seed)
    today, now = random_line(rng), 0
    plan = pf.solve(today, iterations=2, threads=1)
    for _ in range(3):
        now = int(rng.integers(now, plan.value))
        result = again(today, plan, now)
        old, new = operations(plan), operations(result)
        past = {key: row for key, row in old.items() if row[1] < now and key[0] in result.jobs}
        assert {key: row for key, row in new.items() if row[1] < now} == past
        assert all(row[2] <= now for key, row in old.items() if key not in new)
        assert result.value <= plan.value
        plan = result


def test_a_job_that_overtook_is_finished_while_an_earlier_one_runs(plan, tmp_path):
    result = again(replace(LINE, parallel=None), plan, 50)
    assert "1 finished (B); 3 started (A, C, D)" in str(result)
    assert "as in the earlier plan: parallel" in str(result)
    assert operations(result)["A", "Oven"] == ("Oven 1", 10, 70)
    assert (result.value, result._changes.moved) == (98, {})
    result.save(tmp_path / "plan.json")
    assert pf.load_result(tmp_path / "plan.json") == result


def test_a_changeover_that_has_begun_is_finished_or_undone(plan):
    assert operations(again(LINE, plan, 45, pinned=["C"]))["C", "Oven"] == ("Oven 2", 48, 68)
    rush = again(with_rush(0), plan, 45, pinned=["Rush"])
    assert operations(rush)["Rush", "Oven"] == ("Oven 2", 57, 77)


def test_a_machine_stays_set_up_through_a_plan_in_which_it_starts_nothing():
    today = replace(LINE, _held_until=[0, 0, 500, 500])
    plan = again(today, pf.solve(today, iterations=1), 100)
    result = again(replace(with_rush(1), _held_until=[0, 0, 500, 500, 0]), plan, 101)
    rush = result.schedule.filter(job="Rush", machine="Oven").row(0, named=True)
    assert (rush["setup_end"] - rush["setup_start"], result.instance.doubts) == (8, ())


def test_a_started_job_that_the_file_lacks_goes_on(plan):
    result = again(LINE._only(np.array([1, 3])), plan, 25)
    assert (sorted(result.jobs), result.value, result.instance.doubts) == ([*"ABCD"], 98, ())


def test_a_breakdown_of_one_machine_pauses_its_work_or_frees_the_job(plan):
    down = replace(LINE, breaks={"Oven 1": [(30, 300)]})
    assert operations(again(down, plan, 30))["A", "Oven"] == ("Oven 1", 10, 340)
    result = again(replace(down, uninterrupted=["Oven"]), plan, 30)
    assert operations(result)["A", "Oven"][0] == "Oven 2"
    assert "job A is cut off on machine Oven 1" in result.instance.doubts[0]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lines": 2}, "several lines and planning again do not combine"),
        ({"parallel": [1, 3]}, "machines Cut, Oven 1, Oven 2, and this one for .* Oven 3"),
        ({"breaks": {"Oven 1": [(12, 14)]}}, "job A starts on machine Oven 1 .* only from now on"),
        ({"_under_way": [("D", "Cut", 0, 10)]}, "under_way and after do not combine"),
    ],
)
def test_what_does_not_follow_from_the_earlier_plan_is_refused(plan, changes, message):
    with pytest.raises(pf.InputError, match=message):
        again(replace(LINE, **changes), plan, 15)


def test_the_command_knows_the_earlier_plan_s_machines(pfsp, write, tmp_path):
    file, plan = write("Job,Cut,Oven\nA,1,20\nB,1,20\nC,1,20\n"), tmp_path / "plan.json"
    pfsp("solve", file, "--parallel", "Oven=2", "--iterations", 1, "--out", plan)
    flags = ("--after", plan, "--now", 5, "--breaks", "Oven 2=5..15", "--iterations", 1)
    assert "Oven 2: 5 to 15" in pfsp("solve", file, *flags)[1]
