"""Tables of machines, with their power."""

import polars as pl
import pytest

import pfsp_rs as pf
from pfsp_rs.energy import EnergyModel, read_machines

JOBS = "Job,Cut (min),Oven (min)\nA,30,60\nB,20,90\nC,45,15"
LINE = pf.Instance([[30, 60]], machine_names=["Cut", "Oven"], time_unit="min")
SPEEDS = """Machine,Speed,Time factor,Power (kW),Idle (kW),Restart time (h),Restart (kWh)
Cut,,,12,1,,
Oven,Eco,1.5,20,8,0.5,15
,Normal,1,45,,,
Old saw,,,3,,,"""


def model_in(book, **options):
    return pf.energy.solve(pf.read(book, strict=True, **options), iterations=1).model


def test_a_machines_sheet_is_the_default_model(workbook):
    book = workbook(Machines="Machine,Working kW,Idle kW\nOven,45,8\nCut,12,1", Jobs=JOBS)
    plan = pf.energy.evaluate(instance := pf.read(book, strict=True), range(3), 1)
    assert instance.times.shape == (3, 2) and "power from sheet Machines" in instance.notes
    assert plan.energy_kwh == pytest.approx((95 * 12 + 100 * 1 + 165 * 45 + 30 * 8) / 60)
    assert "study's" not in str(plan)
    assert "the study's defaults" in str(pf.energy.evaluate(instance, range(3), 1, EnergyModel()))


def test_speeds_and_restarts(workbook):
    assert model_in(workbook(Jobs=JOBS, Machines=SPEEDS)) == EnergyModel(
        speeds=[1],
        base_power={"Cut": 12},
        idle_power={"Cut": 1, "Oven": 8},
        machine_speeds={"Oven": [("Eco", 1.5, 20), ("Normal", 1, 45)]},
        restart_time={"Oven": 30},
        restart_energy={"Oven": 15},
    )


def test_speeds_may_have_a_table_of_their_own(workbook):
    machines, speeds = "Machine,kW\nCut,12\nOven,45", "Machine,Speed,Time factor,kW\nOven,2,0.6,99"
    model = model_in(workbook(Jobs=JOBS, Machines=machines, Speeds=speeds))
    assert model.machine_speeds == {"Oven": ((2, 0.6, 99), (1, 1, 45))}


def test_the_sheet_still_gives_setups_and_counts(workbook):
    machines = "Machine,Setup (min),Power (kW),Count\nCut,5,12,1\nOven,10,45,2"
    path = workbook(Jobs=JOBS, Machines=machines)
    assert pf.read(path, strict=True).parallel == (1, 2)
    instance = pf.read(path, parallel=1, strict=True)
    assert instance.times[0].tolist() == [35, 70]
    assert pf.energy.evaluate(instance, range(3), 1).peak_kw == 57


@pytest.mark.parametrize(
    "text",
    [
        "Maschine,Leistung [kW],Leerlauf [kW]\nCut,1.5,0.2\nOven,45,8",
        "No,Equipment,Rated kW,Running (W),Stand-by (W)\n1,cut,9,1500,200\n2,OVEN,60,45000,8000",
        "Machine,Rated kW,Idle kW,Load factor,Warm-up\nCut,1.5,0.2,0.7,5\nOven,45,8,1,9",
        "Machine,Power,Idle\nCut,1.5 kW,200 W\nOven,45 kW,8 kW",
    ],
)
def test_units_and_words(workbook, text):
    model = read_machines(workbook(Sheet1=text), LINE)
    assert model.base_power == {"Cut": 1.5, "Oven": 45}
    assert model.idle_power == {"Cut": 0.2, "Oven": 8}


def test_a_frame_with_a_restart_s_power():
    columns = {"kW": [1, 2], "Warm-up (min)": [None, 30], "Warm-up kW": [None, 50]}
    model = read_machines(pl.DataFrame({"Machine": ["Cut", "Oven"], **columns}), LINE)
    assert (model.restart_time, model.restart_energy) == ({"Oven": 30}, {"Oven": 25})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Machine,kW\nCut,1\nSaw,2", "no working kW for Oven"),
        ("Machine,kW\nMill,1\nSaw,2", "names none of the machines Cut, Oven"),
        (
            "Machine,kW,Idle kW\nCut,1,0\nOven,high,0",
            "cell B3: expected a number for the working kW",
        ),
        ("Machine,kW\nCut,1\nOven,-2", "cell B3: the working kW cannot be -2"),
        ("Machine,Power\nCut,1\nOven,2", "cell B2: the unit is not clear"),
        ("Machine,Day kW,Night kW\nCut,1,1\nOven,2,2", "could both be the working kW"),
        ("Machine,kW\nCut,1\nOven,2\nOven,3", "row 4: machine Oven has a second working kW"),
        ("Machine,Speed,kW\nCut,a,1\nOven,a,2\nOven,b,3", "row 3: this speed of Oven has no time"),
        (
            "Machine,kW,Restart (min),Restart kWh\nCut,1,5,\nOven,2,3,4",
            "Cut needs a restart time and its kWh",
        ),
    ],
)
def test_a_fault_stops_an_energy_plan_and_no_other(workbook, text, message):
    book = workbook(Jobs=JOBS, Machines=text)
    assert pf.solve(pf.read(book, strict=True)).value == 185
    with pytest.raises(pf.InputError, match=f"sheet Machines.*{message}"):
        model_in(book)
    assert model_in(book, tables={"Machines": "ignore"}) == EnergyModel()
