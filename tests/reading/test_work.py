"""Quantities, rates, setups and units."""

import pytest

import pfsp_rs as pf

PLAIN = "Job,Qty,Saw,Bore\nA,10,1.5,2\nB,4,3,8"
WHOLE, EACH = [[15, 20], [12, 32]], [[1.5, 2], [3, 8]]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("Saw,Bore", "Saw (min/pc),Bore [min per piece]"),
        PLAIN.replace("Saw,Bore", "Saw min/unit,Bore (min each)"),
        PLAIN.replace("Qty,Saw,Bore", "Kpl,Saw (min/kpl),Bore (min/kpl)"),
        PLAIN.replace("\n", "\n,pcs,min/pc,min/pc\n", 1),
        f"Minutes per piece\n{PLAIN}",
        "Job,Loaves,Saw (min/loaf),Bore (min/batch)\nA,10,1.5,20\nB,4,3,32",
        "Job,Qty,Saw (min/pc),Bore (min)\nA,10 pcs,1.5,20\nB,4 pcs,3,32",
        "Job,Qty,Saw (min/100),Bore (min per 1,000)\nA,10,150,2000\nB,4,300,8000".replace(
            ",", ";"
        ).replace("1;000", "1,000"),
        "Job,Qty,Saw (min/Stk),Bore (Stück/Stunde)\nA,10,1.5,30\nB,4,3,7.5",
        "Job,Qty,Saw (min/pc),Bore UPH\nA,10,1.5,30\nB,4,3,7.5",
        "Job,Qty,Saw (min/pc),Bore (pcs/h)\nA,10,1.5,30\nB,4,3,7.5",
        "Job,Area (m²),Parts,Saw (min/m2),Bore (min/part)\nA,5,2,3,10\nB,3,8,4,4",
        "Job,Qty,Base qty,Saw (min),Bore (min)\nA,10,100,150,200\nB,4,2,6,16",
        "Job,Qty,Machine,Time,Unit\nA,10,Saw,1.5,min/pc\nA,10,Bore,30,pcs/h\nB,4,Saw,3,min/pc\n"
        "B,4,Bore,32,min/order",
        "Job,Saw,Bore,Unit\nA,15,20,min\nB,0.2,0.5333333333333333,h",
    ],
)
def test_a_measure_says_what_to_multiply(read, text):
    instance = read(text)
    assert (instance.times.tolist(), instance.time_unit) == (WHOLE, "min")
    assert instance.machine_names == ("Saw", "Bore")


def test_a_quantity_beside_plain_times_is_a_doubt(read, doubted):
    assert doubted(PLAIN, "column Qty .* per_piece=True or per_piece=False").times.tolist() == EACH
    assert read(PLAIN, per_piece=True).times.tolist() == WHOLE
    assert "column Qty (times are for the whole job)" in str(read(PLAIN, per_piece=False))
    assert read("Job,Qty,Saw,Bore\nA,1,1.5,2\nB,1,3,8").times.tolist() == EACH
    assert (
        doubted(PLAIN.replace("Saw,Bore", "Saw cycle,Bore cycle"), "multiplies").times.tolist()
        == WHOLE
    )


@pytest.mark.parametrize(
    ("text", "doubt", "times", "options"),
    [
        ("Job,Lkm,Saw (s/pc),Bore (s/pc)\nA,10,1.5,2\nB,4,3,8", "read as the quantity", WHOLE,
         {"columns": {"Lkm": "quantity"}}),
        ("Job,Saw (s/pc),Bore (s/pc)\nA,1.5,2\nB,3,8", "none were found", EACH,
         {"per_piece": False}),
        ("Job,Open qty,Order qty,Saw (s/pc),Bore (s/pc)\nA,10,20,1.5,2\nB,4,4,3,8",
         "Order qty is left out", WHOLE, {"columns": {"Open qty": "quantity"}}),
        ("Job,Qty,Saw (s/kg),Bore (s/kg)\nA,10,1.5,2\nB,4,3,8", "taken to count kg", WHOLE,
         {"columns": {"Qty": "quantity"}}),
    ],
)  # fmt: skip
def test_so_is_a_quantity_that_had_to_be_guessed(read, doubted, text, doubt, times, options):
    assert doubted(text, doubt).times.tolist() == read(text, **options).times.tolist() == times


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Job,Saw (pcs/h),Bore (pcs/h)\nA,15,20", {}, "holds rates, which need quantities"),
        ("Job,Saw,Bore\nA,15,20", {"per_piece": True}, "need quantities, and none were found"),
        (PLAIN.replace(",4,", ",,"), {"per_piece": True}, "line 3, column 2: expected a quantity"),
        (PLAIN.replace(",4,", ",4 kg,"), {"per_piece": True}, "expected a quantity, found '4 kg'"),
        ("Job,Qty,Saw (kpl/tunti)\nA,5,20", {"per_piece": True}, "may hold rates"),
        ("Job,Qty,Saw speed,Bore speed\nA,90,15,20", {}, r"Write it as \(pcs/h\)"),
        ("Job,Qty,Saw (pcs/h)\nA,5,0", {}, "line 2, column 3: .* is empty"),
        ("Job,Saw,Bore,Unit\nA,1,2,min\nB,1,2,kg", {}, "line 3, column 4: expected a unit of time"),
        ("Job,Saw,Bore,Unit\nA,1,2,min\nB,1,2,h\nC,1,2,", {}, "line 4, column 2: '1' has no unit"),
    ],
)
def test_refusals(read, text, options, message):
    with pytest.raises(pf.InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        "Job,Qty,Saw setup,Saw run,Bore set-up,Bore run\nA,10,5,1.5,7,2\nB,4,6,3,,8",
        "Job,Qty,Setup Saw,Setup Bore,Run Saw,Run Bore\nA,10,5,7,1.5,2\nB,4,6,0,3,8",
        "Job,Qty,Setup,Saw,Setup,Bore\nA,10,5,1.5,7,2\nB,4,6,3,0,8",
        "Job,Qty,Saw,,Bore,\n,,Setup,Run,Setup,Run\nA,10,5,1.5,7,2\nB,4,6,3,0,8",
        "Job,Qty,Setup,,Run,\n,,Saw,Bore,Saw,Bore\nA,10,5,7,1.5,2\nB,4,6,0,3,8",
        "PRODID,OPRNUM,WRKCTRID,SETUPTIME,PROCESSTIME,QTY\nA,10,Saw,5,1.5,10\nA,20,Bore,7,2,10\n"
        "B,10,Saw,6,3,4\nB,20,Bore,0,8,4",
        "Job,Op,Work centre,Setup time,Run time,Qty\nA,10,Saw,5,1.5,10\nA,20,Bore,7,2,10\n"
        "B,10,Saw,6,3,4\nB,20,Bore,0,8,4",
    ],
)
def test_a_setup_is_added_once(read, text):
    instance = read(text, per_piece=True)
    assert (instance.times.tolist(), instance.machine_names) == (
        [[20, 27], [18, 32]],
        ("Saw", "Bore"),
    )
    assert instance.included_setups.tolist() == [[5, 7], [6, 0]]


def test_setups_and_runs_may_differ_in_unit(read):
    instance = read("Job,Qty,Saw setup (min),Saw (s/pc),Total (min)\nA,60,5,10,15\nB,30,1,20,11")
    assert (instance.times.tolist(), instance.included_setups.tolist()) == (
        [[900], [660]],
        [[300], [60]],
    )


def test_a_machine_s_own_setup_is_for_the_jobs_that_use_it(read, workbook):
    jobs = "Job,Saw,Bore\nA,10,0\nB,4,3"
    for instance in (
        read(f"{jobs}\nSetup,5,7"),
        pf.read(workbook(Jobs=jobs, Machines="Machine,Setup time\nBore,7\nSaw,5"), strict=True),
        pf.read(workbook(Jobs=jobs, Setup_times="Job,Bore,Saw\nB,7,5\nA,7,5"), strict=True),
    ):
        assert instance.times.tolist() == [[15, 0], [9, 10]]


def test_a_setup_that_names_no_machine_is_a_doubt(read, doubted):
    text = "Job,Setup,Saw,Bore\nA,5,10,20\nB,3,12,15"
    assert doubted(text, "added to column Saw").times.tolist() == [[15, 20], [15, 15]]
    assert read(text, columns={"Setup": "machine"}).num_machines == 3


def test_a_setup_in_unknown_words_can_be_named(read):
    text = "Job,Saha,,Pora,\n,Asetus,Ajo,Asetus,Ajo\nA,5,30,10,20\nB,5,25,20,40"
    roles = {"Saha Asetus": "setup", "Pora Asetus": "setup"}
    instance = read(text, columns=roles)
    assert (instance.times.tolist(), instance.machine_names) == (
        [[35, 30], [30, 60]],
        ("Saha", "Pora"),
    )


@pytest.mark.parametrize("extension", ["csv", "xlsx", "json"])
def test_a_saved_plan_reads_back_without_a_second_setup(read, tmp_path, extension):
    instance = read("Job,Saw setup,Saw,Bore setup,Bore,Due\nA,5,10,7,20,50\nB,6,30,1,8,99")
    result = pf.solve(instance)
    result.save(path := tmp_path / f"plan.{extension}")
    found = pf.read(path, strict=True)
    assert sorted(found.times.tolist()) == [[15, 27], [36, 9]]
