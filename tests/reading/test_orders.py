"""A sheet of orders joined to a sheet of routings, and sheets that belong to neither."""

import pytest

import pfsp_rs as pf

WIDE = "Recipe,Knead (min/pc),Fire (min/pc),Family\nRye,1,3,dark\nBun,2,4,light\nCob,5,#N/A,light"
LONG = (
    "Item,Step,Station,Run (min/pc)\nRye,1,Knead,1\nRye,2,Fire,3\nBun,1,Knead,2\nBun,2,Fire,4\n"
    "Cob,1,Fire,5\nCob,2,Knead,5"
)
ACROSS = "Station,Rye,Bun,Cob\nKnead (min/pc),1,2,5\nFire (min/pc),3,4,5"
ORDERS = "Order,Product,Qty,Due (h)\nT1,Bun,10,2\nT2,rye,5,1\nT3,Bun,1,3\nTotal,,16"
TIMES = [[20, 40], [5, 15], [2, 4]]
JOBS = "Order,Flense,Brine,Smoke\nK-1,14,31,9\nK-2,26,11,15\nK-3,7,23,28"


@pytest.mark.parametrize("routings", [WIDE, LONG, ACROSS])
@pytest.mark.parametrize("sheet", [None, "A", "B"])
def test_each_order_gets_its_product_s_times(workbook, routings, sheet):
    for path in (lambda: workbook(A=ORDERS, B=routings), lambda: workbook(A=routings, B=ORDERS)):
        instance = pf.read(path(), strict=True, sheet=sheet)
        assert (instance.times.tolist(), instance.due_dates.tolist()) == (TIMES, [120, 60, 180])
        assert (instance.job_names, instance.machine_names) == (
            ("T1", "T2", "T3"),
            ("Knead", "Fire"),
        )


def test_codes_match_without_their_zeros(read):
    text = "Order,Item,Qty\nT1,0071,2\nT2,0071,3\n\nItem,Knead (s/pc),Fire (s/pc)\n71,4,5\n72,1,1"
    assert read(text).times.tolist() == [[8, 10], [12, 15]]


def test_a_setup_beside_the_orders_is_not_lost_in_silence(workbook, doubted):
    doubted(
        workbook(A="Order,Product,Qty,Setup\nT1,Bun,10,5\nT2,Rye,5,9", B=WIDE), "Setup is left out"
    )


def test_both_may_stand_in_one_text_file(read):
    assert read(f"{ORDERS}\n\n{WIDE}").times.tolist() == TIMES


def test_a_product_s_family_and_setup_go_to_its_orders(workbook):
    changeovers, setups = ",dark,light\ndark,0,9\nlight,2,0", "Recipe,Fire\nRye,10\nBun,20"
    instance = pf.read(
        workbook(A=ORDERS, B=WIDE, Changeovers=changeovers, Setups=setups), strict=True
    )
    assert instance.times.tolist() == [[20, 60], [5, 25], [2, 24]]
    assert instance.setups[0, instance.families[1], instance.families[2]] == 9


def test_plain_times_by_product_are_likely_for_a_piece(workbook, doubted):
    orders = "Tilaus,Tuote,Lkm\nT1,Bun,10\nT2,Rye,5\nT3,Bun,1"
    path = workbook(Tilaukset=orders, Reseptit=WIDE.replace(" (min/pc)", ""))
    assert doubted(path, "Lkm multiplies the times").times.tolist() == TIMES
    options = {"columns": {"Lkm": "quantity"}, "strict": True}
    assert pf.read(path, per_piece=True, **options).times.tolist() == TIMES
    assert pf.read(path, per_piece=False, **options).times.tolist() == [[2, 4], [1, 3], [2, 4]]


@pytest.mark.parametrize(
    ("orders", "times"),
    [
        ("Product,Qty\nBun,10\nRye,5", TIMES[:2]),
        ("Order,Product\nT1,Bun\nT2,Rye\nT3,Bun", [[2, 4], [1, 3], [2, 4]]),
    ],
)
def test_orders_need_neither_names_nor_quantities(workbook, orders, times):
    plain = "Qty" not in orders
    routings = WIDE.replace("/pc", "") if plain else WIDE
    assert pf.read(workbook(Orders=orders, B=routings), strict=True).times.tolist() == times


@pytest.mark.parametrize(
    ("orders", "routings", "message"),
    [
        (
            ORDERS.replace("rye", "Pie"),
            WIDE,
            "sheet A, cell B3: sheet B.* has no routing for 'Pie'",
        ),
        (ORDERS.replace("rye", "Cob"), WIDE, "sheet B, cell C4 holds the error #N/A"),
        (ORDERS.replace("rye", ""), WIDE, "sheet A, cell B3: expected a product's name"),
        (ORDERS, f"{WIDE}\nBun,9,9,light", "sheet B, row 5: .*a routing already, in row 3"),
    ],
)
def test_an_order_without_one_routing_is_refused(workbook, orders, routings, message):
    with pytest.raises(pf.InputError, match=message):
        pf.read(workbook(A=orders, B=routings))


def test_times_without_a_unit_borrow_that_of_the_due_dates(read, doubted):
    text = "Job,Saw,Bore,Due (min)\nA,5,9,40\nB,8,3,20"
    assert doubted(text, "time_unit='min'") == read(text, time_unit="min")


@pytest.mark.parametrize(
    "other",
    [
        ",Hall,Yard,Dock\nHall,0,40,70\nYard,40,0,25\nDock,70,25,0",
        "From,To,Km\nHall,Yard,4\nYard,Dock,5",
        "Team,W1,W2,W3\nRed,1,2,3\nBlue,2,3,1\nGreen,3,1,2",
        "Name,Mon,Tue,Wed,Thu\nA,8,8,8,8\nB,8,8,0,8\nC,4,4,4,4\nD,8,8,8,0",
        "Order,Due\nK-1,5\nZ-9,5\nZ-8,6",
        "Machine,Cost per hour\nFlense,40\nBrine,50\nSmoke,60",
        "Month,Scrap\nMay,#DIV/0!\nJune,=1/0",
        [[1], *[[]] * 11_000, [*[None] * 999, 1]],
    ],
    ids=lambda other: str(other)[:12],
)
def test_an_unrelated_sheet_never_blocks_a_workbook(workbook, other):
    # One that is too large to look at is a doubt, until the right one is named.
    sheet = None if isinstance(other, str) else "Jobs"
    assert pf.read(workbook(Other=other, Jobs=JOBS), strict=True, sheet=sheet).times.sum() == 164


@pytest.mark.parametrize(
    ("name", "other", "doubt"),
    [
        ("Stock", "Order,Qty\nK-1,5\nK-2,9", "numbers for the same jobs"),
        ("Orders", "Order,Item,Qty\nT1,Pie,5\nT2,Tart,9", "none names a job or a product"),
        ("Prices", "Item,Small,Large\nPie,3,4\nTart,4,5", "may hold the processing times"),
        ("Changeovers", ",red,blue\nred,0,4\nblue,7,0", "names none of the jobs"),
        ("Machines", "Machine,Uuneja\nFlense,1\nBrine,2\nSmoke,1", "parallel machines"),
        ("June", JOBS.replace("K-", "L-"), "only sheet Jobs is planned, and not sheet June"),
    ],
)
def test_a_sheet_that_could_change_the_plan_is_a_doubt(workbook, doubted, name, other, doubt):
    path = workbook(Jobs=JOBS, **{name: other})
    settled = pf.read(path, tables={name: "ignore"}, strict=True)
    assert doubted(path, doubt).times.sum() == settled.times.sum() == 164
    with pytest.raises(pf.InputError, match="unknown table 'Stok'"):
        pf.read(path, tables={"Stok": "ignore"})


def test_a_role_may_be_for_a_place_in_one_table(workbook):
    path = workbook(A=ORDERS, B=WIDE)
    instance = pf.read(path, rows={"A!2": "ignore"}, columns={"b!c": "ignore"}, strict=True)
    assert (instance.job_names, instance.times.tolist()) == (("T2", "T3"), [[5], [2]])
    for option, key in (("rows", "A!9"), ("rows", "C!2"), ("columns", "A!F")):
        with pytest.raises(pf.InputError, match=key):
            pf.read(path, **{option: {key: "ignore"}})
