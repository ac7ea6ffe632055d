"""Tariffs on the plant's clock."""

from dataclasses import replace
from datetime import datetime

import pytest

import pfsp_rs as pf
from pfsp_rs.energy import EnergyModel, Tariff

ONE_KW = EnergyModel(speeds=[1], base_power=1)
PEAK_HOURS = Tariff.repeating({"Mon-Fri 08:00-20:00": 3, "*": 1})


def cost(tariff, hours, start=None, timezone=None):
    line = pf.Instance([[hours]], time_unit="h", start=start, timezone=timezone)
    return pf.energy.evaluate(line, [0], 1, ONE_KW, tariff=tariff).cost


def test_a_week_repeats_for_as_long_as_the_plan_runs():
    assert cost(PEAK_HOURS, 3, "2027-01-08 18:30") == pytest.approx(1.5 * 3 + 1.5)
    assert cost(PEAK_HOURS, 168 * 30, "2027-01-06 11:00") == pytest.approx(30 * (60 * 3 + 108))


@pytest.mark.parametrize(("start", "night"), [("2027-03-27 22:00", 7), ("2027-10-30 22:00", 9)])
def test_a_night_has_an_hour_less_or_more_when_the_clocks_change(start, night):
    tariff = Tariff.repeating({"22:00-06:00": 1, "06:00-22:00": 10})
    assert cost(tariff, 12, start, "Europe/Berlin") == pytest.approx(night + 10 * (12 - night))


def test_dates_are_on_the_plant_s_clock_unless_they_have_a_zone():
    edges = ["2027-01-04 00:00", "2027-01-04 07:00", "2027-01-05 00:00"]
    assert cost(Tariff(edges, [1, 10]), 3, "2027-01-04 06:00") == pytest.approx(21)
    in_utc = Tariff([f"{edge}Z" for edge in edges], [1, 10])
    assert cost(in_utc, 3, "2027-01-04 06:00", "Europe/Berlin") == pytest.approx(12)
    with pytest.raises(
        pf.InputError, match="prices have a time zone, and the plan's start has none"
    ):
        cost(in_utc, 3, "2027-01-04 06:00")


def test_a_deadline_is_a_date_or_else_one_more_cycle():
    line = pf.Instance([[10]], time_unit="h", start="2027-01-04 12:00")
    plan = pf.energy.solve(line, ONE_KW, tariff=PEAK_HOURS, iterations=3)
    assert (plan.cost, plan.makespan, plan.max_makespan) == (pytest.approx(10), 18, 178)
    assert "a week after" in str(plan)
    early = pf.energy.solve(
        line, ONE_KW, "job", datetime(2027, 1, 5), tariff=PEAK_HOURS, iterations=3
    )
    assert (early.cost, early.makespan) == (pytest.approx(6 * 3 + 4), 12)


def test_a_priced_plan_cannot_be_moved_to_another_day(tmp_path):
    line = pf.Instance([[10]], time_unit="h", start="2027-01-04 12:00")
    plan = pf.energy.evaluate(line, [0], 1, ONE_KW, tariff=PEAK_HOURS)
    with pytest.raises(pf.InputError, match="priced from 2027-01-04 12:00"):
        plan.save(tmp_path / "plan.csv", start="2027-01-09 12:00")


def test_carbon_is_called_carbon():
    line, tariff = pf.Instance([[10]], time_unit="h"), Tariff([0, 10], [350], unit="gCO2eq")
    summary = str(pf.energy.evaluate(line, [0], 1, replace(ONE_KW, base_power=2), tariff=tariff))
    assert "Carbon       7.00 kgCO2eq" in summary


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Tariff([0, 1], [1, 2]), "expected 3 edges for 2 prices, not 2"),
        (lambda: Tariff([0, 2, 2], [1, 2]), r"edges\[2\] is 2, after 2"),
        (lambda: Tariff([0], []), "one number or more"),
        (lambda: Tariff([0, 1], [float("nan")]), r"prices\[0\] is missing"),
        (lambda: Tariff(5, [1]), "edges must be a list"),
        (lambda: Tariff([0, "2027-01-04"], [1]), r"edges\[0\] must be a date"),
        (lambda: Tariff(["2027-01-04", "2027-01-05 00:00Z"], [1]), "all edges have a time zone"),
        (lambda: Tariff.repeating({"Mon-Sat": 1}), "no price for Sun 00:00-24:00"),
        (lambda: Tariff.repeating({"6-14": 1, "Tue 13-15": 2, "*": 3}), "Tue 13:00-14:00 has two"),
        (lambda: Tariff.repeating([1, 2]), "must go by their hours"),
        (lambda: cost(PEAK_HOURS, 1), "need the plan's start"),
        (lambda: cost(Tariff([2, 9], [1]), 1), "starts at 0 h, but the prices run from 2 h to 9 h"),
        (lambda: cost(Tariff([0, 9], [1]), 10), "outlasts the prices"),
    ],
)
def test_nonsense_is_refused(make, message):
    with pytest.raises(pf.InputError, match=message):
        make()
