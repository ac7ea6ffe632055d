"""Shifts, clocks, and the arguments that say when machines can work."""

import pickle
from dataclasses import replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs.model._clock import Clock
from pfsp_rs.model._shifts import WEEK, merged, text_of, week_of
from tests.strategies import plants

LINE = pf.Instance(
    [[60, 300], [30, 90]], ["A", "B"], ["Cut", "Oven"], time_unit="min", start="2027-01-04 06:00"
)


@pytest.mark.parametrize(
    ("text", "plainly"),
    [
        ("Mon-Fri 06:00-10:00, 10:30-14:00", "Mon-Fri 06:00-10:00, 10:30-14:00"),
        ("monday to friday: 6–14, 14-22, Sat 6-12", "Mon-Fri 06:00-22:00; Sat 06:00-12:00"),
        ("Mon, Wed 8:00-9:00", "Mon 08:00-09:00; Wed 08:00-09:00"),
        ("Sun 22:00-02:00, 02:30-06:00", "Mon 00:00-02:00, 02:30-06:00; Sun 22:00-24:00"),
        ("Mon 22:00-06:00, 06:00-14:00", "Mon 06:00-14:00, 22:00-24:00; Tue 00:00-06:00"),
        ("Sat-Mon", "Mon 00:00-24:00; Sat-Sun 00:00-24:00"),
        ("06:00-06:00", "Mon-Sun 00:00-24:00"),
        ("24/7", "Mon-Sun 00:00-24:00"),
    ],
)
def test_shifts_are_read_as_people_write_them(text, plainly):
    assert text_of(week_of(text)) == plainly


@given(st.lists(st.integers(0, WEEK), min_size=2, max_size=12, unique=True))
def test_a_week_reads_back_from_its_text(edges):
    week = merged(list(zip(*[iter(sorted(edges))] * 2, strict=False)))
    assert week_of(text_of(week)) == week


def test_the_clock_counts_the_time_that_passes():
    spring = Clock(datetime(2027, 3, 28), "h", "Europe/Berlin")
    readings = ("2027-03-28 01:30", "2027-03-28 02:30", "2027-03-28 03:30")
    assert [spring.elapsed(each, "") for each in readings] == [1.5, 2, 2.5]
    assert (spring.at(2), spring.changes(24)) == (datetime(2027, 3, 28, 3), [(2, 3600)])
    autumn = Clock(datetime(2027, 10, 31), "h", "Europe/Berlin")
    readings = ("2027-10-31 02:30", "2027-10-31 02:30+01:00", "2027-10-31 03:00")
    assert [autumn.elapsed(each, "") for each in readings] == [2.5, 3.5, 4]


def test_a_start_in_another_zone_is_put_on_the_plants_clock():
    start = datetime(2027, 1, 4, 5, tzinfo=UTC)
    line = replace(LINE, start=start, timezone=ZoneInfo("Europe/Berlin"))
    assert (line.start, line.timezone) == (datetime(2027, 1, 4, 6), "Europe/Berlin")


@pytest.mark.parametrize(
    ("name", "forms"),
    [
        ("breaks", [{"Oven": [(60, 120)]}, [[], [(60, 120)]], [None, np.array([[60, 120]])]]),
        ("breaks", [[(60, 120)], {"*": [("2027-01-04 07:00", datetime(2027, 1, 4, 8))]}]),
        ("shifts", [{"Oven": "6-14", "*": "6-22"}, ["6-22", "6-14"]]),
        ("holidays", ["2027-01-06", [datetime(2027, 1, 6)], [["2027-01-06"], ["2027-01-06"]]]),
        ("busy_until", [{"Cut": 30}, [30, 0], {0: "2027-01-04 06:30", 1: "2027-01-01"}]),
        ("uninterrupted", [["Oven"], "Oven", [1]]),
    ],
)
def test_each_form_of_an_argument_gives_the_same_instance(name, forms):
    first, *others = (replace(LINE, **{name: form}) for form in forms)
    assert first != LINE
    assert others == [first] * len(others)


@given(plants())
def test_a_plant_survives_a_copy_a_pickle_and_json(tmp_path_factory, instance):
    assert replace(instance) == pickle.loads(pickle.dumps(instance)) == instance
    result = pf.solve(instance, "max-lateness", iterations=1, threads=1)
    result.save(path := tmp_path_factory.getbasetemp() / "plant.json")
    assert pf.load_result(path) == result
    assert pf.read(path) == replace(instance, name="plant")


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"shifts": "Mon-Fry 6-14"}, "cannot be read from 'mon-fry 6-14' on"),
        ({"shifts": "Mon 06:00-25:00"}, "no times of day"),
        ({"shifts": ""}, "no hours"),
        ({"shifts": ["Mon 6-14"] * 3}, "3 entries for 2 machines"),
        ({"shifts": {"Owen": "6-14"}}, "'Owen', which is not a machine. Did you mean 'Oven'"),
        ({"shifts": "6-14", "start": None}, "shifts need the plan's start"),
        ({"holidays": ["2027-01-06 12:00"]}, "a holiday is a whole day"),
        ({"holidays": [6]}, "a holiday must be a date"),
        ({"timezone": "Europe/Berln"}, "such as 'Europe/Berlin'"),
        ({"timezone": "../etc"}, "unknown time zone"),
        ({"breaks": [(5, 5)]}, "must end after it starts"),
        ({"breaks": [1, 2]}, "pairs of a start and an end"),
        ({"breaks": [(1, np.inf)]}, "finite"),
        ({"busy_until": -1}, "busy_until must be"),
        ({"skip_zeros": "yes"}, "true or false"),
        ({"pinned": {"A", "B"}}, "in their order"),
        ({"timezone": "UTC", "breaks": [("0001-01-01", 5)]}, "calendar's end"),
        ({"pinned": ["A", "A"]}, "job A twice"),
        ({"shifts": "6-10", "uninterrupted": ["Oven"]}, "job A can never run on machine Oven"),
        ({"flow": "blocking", "skip_zeros": True}, "'blocking' and skip_zeros do not"),
        ({"flow": "no-idle", "busy_until": 5}, "'no-idle' and busy_until do not"),
        ({"flow": "no-wait", "breaks": {"Cut": [(1, 2)]}}, "'no-wait' and different calendars"),
        ({"flow": "no-idle", "shifts": "6-14", "uninterrupted": [0]}, "and uninterrupted"),
    ],
)
def test_what_cannot_be_planned_is_refused_by_name(rules, message):
    with pytest.raises(pf.InputError, match=message):
        replace(LINE, **rules)


def test_shifts_repeat_for_as_long_as_the_jobs_take():
    hour_a_week = replace(LINE, times=[[60 * 520, 0], [0, 0]], shifts="Mon 06:00-07:00")
    assert pf.evaluate(hour_a_week, [0, 1]) == 519 * 7 * 1440 + 60
    with pytest.raises(pf.InputError, match=r"until the year .* the times are in min"):
        pf.solve(replace(hour_a_week, times=[[10**9, 0], [0, 0]]))


def test_the_last_bits_of_a_float_do_not_cost_a_weekend():
    times = [[480 / 7]] * 7 + [[np.pi]]
    line = pf.Instance(times, time_unit="min", start="2027-01-08 06:00", shifts="Mon-Fri 6-14")
    ends = pf.solve(line, pinned=range(8)).schedule["end"]
    assert ends[6] == pytest.approx(480)
    assert ends[7] == pytest.approx(3 * 1440 + np.pi)
