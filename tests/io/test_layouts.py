"""A layout shows how a file is read, and reads the next one the same way."""

import json
from pathlib import Path

import pytest

import pfsp_rs as pf

SAMPLE = Path(__file__).with_name("layout-v1.json")
WEEK_1 = """Order,Hooks,Qty,Flense,Brine,Rank
K-1,1,10,14,31,2
K-2,1,5,26,,1
K-3,2,2,17,23,3
Vapaana,,,480,960,
"""
WEEK_2 = """Week 2
Order,Qty,Hooks,Flense,Brine,Rank
K-7,3,4,10,,1
K-8,2,1,20,15,2
Vapaana,,,450,900,
Total,5,5,30,15,
"""
SETTLED = {"columns": {"Hooks": "ignore"}, "rows": {5: "ignore"}, "per_piece": True, "empty": 0}


def roles(layout):
    return {part.name: part.role for part in layout.parts if part.role != "headings"}


def test_each_part_has_a_role_its_evidence_and_any_doubt(write):
    layout = pf.io.inspect(write(WEEK_1), empty=0)
    assert roles(layout) == {
        **{"1": "times", "Order": "job", "Hooks": "machine", "Qty": "quantity", "Rank": "rank"},
        **{"Flense": "machine", "Brine": "machine", "Vapaana": "job"},
        **dict.fromkeys(("K-1", "K-2", "K-3"), "job"),
    }
    assert [part.name for part in layout.parts if part.doubt] == ["Hooks", "Qty", "Vapaana"]
    assert layout.doubts == [part.doubt for part in layout.parts if part.doubt]
    assert all(part.evidence for part in layout.parts)
    assert "Vapaana" in str(layout)


def test_a_refused_file_still_shows_its_layout(write):
    layout = pf.io.inspect(write(WEEK_1))
    assert "line 3, column 5" in layout.error
    assert roles(layout)["Brine"] == "machine"


def test_next_week_s_export_needs_no_options(write, tmp_path):
    pf.io.inspect(write(WEEK_1), **SETTLED).save(path := tmp_path / "layout.json")
    for layout in (path, SAMPLE):
        instance = pf.read(write(WEEK_2), layout=layout, strict=True)
        assert (instance.times.tolist(), instance.weights.tolist()) == ([[30, 0], [40, 30]], [2, 1])
    assert pf.read(write(WEEK_2), layout=path, per_piece=False).times.tolist() == [
        [10, 0],
        [20, 15],
    ]


def test_a_layout_can_be_edited_as_a_file_or_as_an_object(write, tmp_path):
    layout = pf.io.inspect(write(WEEK_1), **SETTLED)
    layout.save(path := tmp_path / "layout.json")
    path.write_text(
        path.read_text().replace('"Hooks", "role": "ignore"', '"Hooks", "role": "machine"')
    )
    assert pf.read(write(WEEK_1), layout=path).machine_names == ("Hooks", "Flense", "Brine")
    next(part for part in layout.parts if part.name == "K-2").role = "ignore"
    assert pf.read(write(WEEK_1), layout=layout).job_names == ("K-1", "K-3")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (WEEK_2.replace("Hooks", "Smoke (min)"), "column Smoke .* the layout does not have it"),
        ("Order,Qty,Flense,Rank\nK-7,3,10,1", "lacks what the layout has: Brine"),
        (WEEK_2.replace("Flense,Brine", "Brine,Flense"), "another order than the layout"),
        ("Job,Pieces,Saw,Bore\nA,1,5,9", "not like any table in the layout"),
    ],
)
def test_a_file_that_has_changed_is_a_doubt(write, text, doubt):
    with pytest.raises(pf.InputError, match=doubt):
        pf.read(write(text), layout=SAMPLE, strict=True)


def test_a_row_s_number_is_not_remembered_for_a_total(write):
    layout = pf.io.inspect(write("5,9,8\n9,3,10\n9,4,5\n23,16,23"))
    assert pf.read(write("5,9,8\n9,3,10\n9,4,5\n4,8,8"), layout=layout).num_jobs == 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "Upgrade"),
        ({"format": "pfsp-result"}, "expected JSON with the format 'pfsp-layout'"),
        ({"options": {"start": "2027-01-04"}}, "unknown option 'start'"),
        ({"options": {"per_piece": "yes"}}, "must be true or false"),
        ({"options": {"time_unit": 5}}, "time_unit"),
        ({"parts": [{"role": "job"}]}, "part 1: expected a text"),
        ({"parts": [{"table": "1", "kind": "column", "place": "column 2", "name": "A",
                     "role": "mashine"}]},
         r"column 2 \(A\): unknown role 'mashine'. Did you mean 'machine'"),
    ],
)  # fmt: skip
def test_a_damaged_layout_is_refused(write, change, message):
    path = write(json.dumps(json.loads(SAMPLE.read_text()) | change), "layout.json")
    with pytest.raises(pf.InputError, match=f"layout.json: .*{message}"):
        pf.read(write(WEEK_1), layout=path)


def test_a_layout_never_replaces_its_file(write):
    path = write('[{"job": "A", "M1": 5}]', "jobs.json")
    with pytest.raises(pf.InputError, match="it is the input"):
        pf.io.inspect(path).save(path)
