"""Files of prices and carbon intensities."""

import csv
import warnings
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs.energy import read_tariff

AUTUMN = """
    Start;End;North [€/MWh];South [€/MWh];Old [€/MWh]
    31.10.2027 01:00;31.10.2027 02:00;1.010,50;5,00;-
    31.10.2027 02:00;31.10.2027 03:00;-0,50;6,00;-
    31.10.2027 02:00;31.10.2027 03:00;20,00;7,00;-
    31.10.2027 03:00;31.10.2027 04:00;30,00;8,00;-
    """


def hours(tariff):
    """In UTC, from the first day's midnight."""
    midnight = tariff.edges[0].replace(hour=0, minute=0)
    return [(edge - midnight) / timedelta(hours=1) for edge in tariff.edges]


def test_a_repeated_hour_shows_the_zone(write):
    tariff = read_tariff(write(AUTUMN), "north")
    assert (tariff.prices, tariff.unit) == ((1.0105, -0.0005, 0.02, 0.03), "EUR")
    assert tariff.edges[0] == datetime(2027, 10, 30, 23, tzinfo=UTC)
    assert hours(tariff) == [23, 24, 25, 26, 27]


@pytest.mark.parametrize(
    ("text", "edges", "prices", "unit"),
    [
        (
            """
            "MTU (CET/CEST)","Area","Day-ahead Price (EUR/MWh)","Intraday Price (EUR/MWh)"
            "28/03/2027 01:45:00 (CET) - 28/03/2027 03:00:00 (CEST)","BZN|X","10.00",""
            "28/03/2027 03:00:00 (CEST) - 28/03/2027 03:15:00","BZN|X","-5.00",""
            "28/03/2027 03:15:00 - 28/03/2027 03:30:00","BZN|X","n/e",""
            """,
            [0.75, 1, 1.25],
            [0.01, -0.005],
            "EUR",
        ),
        (
            """
            MTU (CET/CEST),Day-ahead Price [EUR/MWh]
            28.03.2027 01:00 - 28.03.2027 02:00,10.00
            28.03.2027 02:00 - 28.03.2027 03:00,
            28.03.2027 03:00 - 28.03.2027 04:00,20.00
            """,
            [0, 1, 2],
            [0.01, 0.02],
            "EUR",
        ),
        (
            """
            Period from,Period to,Agile Import price (p/kWh),Agile Export price (p/kWh)
            25/06/2027 06:00,25/06/2027 06:30,24.5,11
            25/06/2027 06:30,25/06/2027 07:00,-2,10
            """,
            [5, 5.5, 6],
            [0.245, -0.02],
            "GBP",
        ),
        (
            """
            Datetime (UTC),Zone,Carbon Intensity gCO₂eq/kWh (LCA),Low Carbon Percentage
            2027-03-23 00:00:00,X,233.5,79
            2027-03-23 01:00:00,X,230,80
            """,
            [0, 1, 2],
            [233.5, 230],
            "gCO2eq",
        ),
        (
            """
            Exported from the portal

            time,price (ct/kWh)
            2027-01-04T02:15+01:00,5
            2027-01-04T02:00+01:00,4
            2027-01-04T01:45+01:00,3
            """,
            [0.75, 1, 1.25, 1.5],
            [0.03, 0.04, 0.05],
            "EUR",
        ),
        (
            """
            Date;From (UTC+2);To;SEK/MWh
            04.01.2027;22:00;23:00;100
            04.01.2027;23:00;00:00;200
            05.01.2027;00:00;01:00;300
            """,
            [20, 21, 22, 23],
            [0.1, 0.2, 0.3],
            "SEK",
        ),
        (
            """
            From (UTC),Price
            ,$/kWh
            01/04/2027 23:00,0.1
            01/05/2027 00:00,0.2
            """,
            [23, 24, 25],
            [0.1, 0.2],
            "$",
        ),
    ],
    ids=["ENTSO-E", "older ENTSO-E", "Agile", "carbon", "newest first", "split times", "US dates"],
)
def test_each_kind_is_read_by_its_content(write, text, edges, prices, unit):
    tariff = read_tariff(write(text))
    assert (hours(tariff), list(tariff.prices), tariff.unit) == (edges, prices, unit)


def test_a_workbook_takes_its_zone_from_the_caller_and_lends_it_to_the_plant(workbook):
    rows = [[datetime(2027, 1, 4, hour), hour / 10] for hour in range(6, 12)]
    book = workbook(Notes=[["none"]], Prices=[["Hour", "Price (EUR/kWh)"], *rows])
    tariff = read_tariff(book, timezone="Asia/Tokyo")
    line, model = (
        pf.Instance([[2]], time_unit="h", start="2027-01-04 07:00"),
        pf.energy.EnergyModel(),
    )
    plan = pf.energy.evaluate(line, [0], 1, model, tariff=tariff)
    assert (plan.cost, plan.instance.timezone) == (pytest.approx(1.5 * 1.5), "Asia/Tokyo")


def test_rows_of_several_areas_need_a_choice(write):
    rows = (
        f"2027-01-04 0{h}:00,{area},{p}" for h in range(3) for area, p in (("NO1", 1), ("NO2", 2))
    )
    file = write("\n".join(["Time (UTC),Area,Price (EUR/kWh)", *rows]))
    assert read_tariff(file, "no2").prices == (2, 2, 2)
    with pytest.raises(pf.InputError, match=r"column 'Area' has several.*NO1, NO2"):
        read_tariff(file)


def test_a_repeated_hour_that_is_listed_once_is_a_doubt_in_every_plan(write):
    rows = (f"31/10/2027 0{hour}:00,{hour + 1}" for hour in range(4))
    file = write("\n".join(["Period from,Agile Import price (p/kWh)", *rows]))
    with pytest.warns(pf.ReadWarning, match="hour from 2027-10-31 01:00 comes twice"):
        tariff = read_tariff(file)
    assert tariff.prices == (0.01, 0.02, 0.02, 0.03, 0.04)
    line = pf.Instance([[4]], time_unit="h", start="2027-10-31", timezone="Europe/London")
    assert "comes twice" in str(pf.energy.evaluate(line, [0], 1, tariff=tariff))


def day(*hours, heading="Time (UTC),Price (EUR/MWh)", price="5"):
    return "\n".join([heading, *(f"2027-03-28 {hour:02}:00,{price}" for hour in hours)])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (AUTUMN, {}, "2 columns could be meant.*North.*South"),
        (AUTUMN, {"column": "West"}, "no column of numbers is called 'West'"),
        (AUTUMN, {"column": "South", "timezone": "UTC"}, "line 4: .* comes twice"),
        (AUTUMN.replace("6,00", "-"), {"column": "South"}, "line 3, column 4: there is a gap"),
        (AUTUMN.replace("6,00", "six"), {"column": "South"}, "expected a price, found 'six'"),
        (day(0, 1, 2, 5, 6), {}, "line 5: there is a gap.* from 2027-03-28 03:00 UTC to .* 05:00"),
        (day(0, 1, 3, 5, 6, 7), {}, "line 4: there is a gap"),
        (day(0, 2, 3, 4), {}, "line 3: there is a gap"),
        (day(0, 1, 2, 4), {}, "line 5: there is a gap"),
        (day(5, 6, heading="Time,Price (EUR/MWh)"), {}, "does not say which time zone"),
        (day(1, 2, heading="Time,EUR/MWh"), {"timezone": "Europe/Berlin"}, "skip 2027-03-28 02:00"),
        (day(5, 6, heading="Time (UTC),Price"), {}, "'Price' does not say its unit"),
        (day(5), {}, "expected two rows or more"),
        (day(5, 6) + "\nTotal,10", {}, "line 4, column 1: expected a date and time"),
        ("T (UTC),EUR/MWh\n03/04/2027 05:00,1\n03/04/2027 06:00,2", {}, "03 April or 04 March"),
        ("Job,Cut\nA,1", {}, "a date and time in each row"),
        (day(5, 6), {"timezone": "Mars"}, "unknown time zone"),
    ],
)
def test_what_is_unclear_is_named(write, text, options, message):
    with pytest.raises(pf.InputError, match=message):
        read_tariff(write(text), **options)


@settings(suppress_health_check=list(HealthCheck))
@given(
    st.lists(
        st.tuples(
            st.integers(0, len(AUTUMN)), st.integers(0, 9), st.text("0129:.;,- \n#", max_size=3)
        ),
        max_size=3,
    )
)
def test_a_damaged_file_is_read_or_refused(write, edits):
    text = AUTUMN
    for at, length, new in edits:
        text = text[:at] + new + text[at + length :]
    try:
        with warnings.catch_warnings(action="ignore", category=pf.ReadWarning):
            assert len(read_tariff(write(text), "South").prices) <= 5
    except pf.InputError as error:
        assert "data: " in str(error)


@pytest.mark.parametrize(
    ("name", "column", "at", "per_kwh", "first", "minutes"),
    [
        ("electricitymaps_DE_2023_spring", "LCA", 5, 1, "2023-03-23 00:00", 60),
        ("entsoe_new_FI_2024_spring", None, 3, 1e-3, "2024-03-28 23:00", 60),
        ("entsoe_new_FI_2025_autumn_15min", None, 3, 1e-3, "2025-10-23 22:00", 15),
        ("octopus_agile_2023_autumn", None, 2, 1e-2, "2023-10-24 23:00", 30),
        ("smard_2024_autumn", "Deutschland", 2, 1e-3, "2024-10-12 22:00", 60),
    ],
)
def test_real_downloads(outside, name, column, at, per_kwh, first, minutes):
    file = outside(f"data/prices/{name}.csv")
    with warnings.catch_warnings(action="ignore", category=pf.ReadWarning):
        tariff = read_tariff(file, column)
    lines = file.read_text(encoding="utf-8").splitlines()[1:]
    rows = csv.reader(lines, delimiter=";" if "smard" in name else ",")
    prices = [float(row[at].replace(",", ".")) * per_kwh for row in rows]
    if "octopus" in name:
        prices[196:196] = prices[194:196]
    assert tariff.prices == pytest.approx(prices)
    assert f"{tariff.edges[0]:%Y-%m-%d %H:%M}" == first
    assert set(np.diff(tariff.edges)) == {timedelta(minutes=minutes)}
