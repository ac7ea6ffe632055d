"""Parallel machines and several lines never pass for one plain line."""

import pytest

import pfsp_rs as pf

WIDE = "Job,Mixer,{},{},Pack\nA,5,30,,4\nB,6,,20,3\nC,7,25,,2"
LONG = "Job,{0},Machine,Time\nA,{1},Mixer,5\nA,{2},Deck,30\nB,{1},Mixer,6\nB,{2},Rack,20"


@pytest.mark.parametrize("empty", [None, 0])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WIDE.format("Kiln 1", "Kiln 2"), r"parallel machines \(Kiln 1, Kiln 2\)"),
        (LONG.format("Step", 1, 2), r"line 5: step 2 has parallel machines \(Deck, Rack\)"),
        (LONG.format("Operation", "Mix", "Bake"), "step Bake has parallel machines"),
        ("Job,Line,Saw,Bore\nA,North,5,9\nB,South,8,3", r"several lines .* \(North, South\)"),
        ("Job,Line 1,,Line 2,\n,Saw,Bore,Saw,Bore\nA,5,9,6,7\nB,8,3,9,4", "several lines"),
        ("3 2\n1 2\n5 8 7\n9 3 4", "line 2 seems to count parallel machines"),
        ("3 2\n2\n0 5 1 9\n0 8 1 3\n0 7 1 4", "line 2 seems to count several lines"),
    ],
)
def test_they_are_refused_by_name(read, text, message, empty):
    with pytest.raises(pf.InputError, match=message):
        read(text, strict=False, empty=empty)


@pytest.mark.parametrize(
    ("text", "settled", "jobs"),
    [
        ("Job,Mix,Kiln\nNo. of machines,1,2\nA,5,30\nB,6,20", {"rows": {2: "ignore"}}, 2),
        ("Job,Mix,Kiln (x2)\nA,5,30\nB,6,20", {"columns": {3: "machine"}}, 2),
        ("Job,Mix,Kiln 1,Kiln 2\nA,5,30,30\nB,6,20,20\nC,9,7,7", {"columns": {4: "machine"}}, 3),
        (WIDE.format("Deck", "Rack").replace(",,", ",0,"), {"columns": {"Deck": "machine"}}, 3),
        ("Job,Line,Saw,Bore\nA,1,25,19\nB,2,18,30\nC,1,9,9", {"columns": {"Line": "ignore"}}, 3),
    ],
)
def test_where_one_line_can_be_planned_all_the_same_it_is_a_doubt(
    read, doubted, text, settled, jobs
):
    assert doubted(text, "not supported") == read(text, **settled)
    assert read(text, **settled).num_jobs == jobs


def test_the_advice_for_empty_cells_names_the_risk(read):
    with pytest.raises(pf.InputError, match=r"only one of Deck, Rack, as with parallel.*empty=0"):
        read(WIDE.format("Deck", "Rack"))


def test_machines_that_jobs_pass_by_can_be_named_as_such(read):
    assert (
        read(WIDE.format("Coat 1", "Coat 2"), empty=0, columns={"Coat 1": "machine"}).num_machines
        == 4
    )
    assert (
        read(LONG.format("Step", 1, 2), empty=0, columns={"Machine": "machine"}).num_machines == 3
    )
