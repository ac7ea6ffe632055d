"""A table's cells with their roles, and the keys that change those."""

import pytest

import pfsp_rs as pf
from pfsp_rs.reading._preview import preview


def shown(path, table=0, page=0, **options):
    parts = pf.io.inspect(path, **options).parts
    return preview(parts, [part for part in parts if part.kind == "table"][table], page)


def roles(strips):
    return [strip.part and strip.part.role for strip in strips]


def test_what_was_cut_off_is_shown_in_its_place(write):
    found = shown(write("Week 2,,\nOrder,Cut,Weld\nA-1,4,5\nA-2,6,7\nTotal,10,12\n"))
    assert [row[0] for row in found.cells] == ["Week 2", "Order", "A-1", "A-2", "Total"]
    assert roles(found.rows) == ["headings", "headings", "job", "job", "total"]
    assert [(each.option, each.key) for each in found.rows[1:3]] == [(None, ""), ("rows", "A-1")]
    assert [each.key for each in found.columns] == ["Order", "Cut", "Weld"]


def test_a_turned_table_is_shown_as_the_file_has_it(write):
    found = shown(write("Machine,Job 1,Job 2,Job 3\nCut,4,5,1\nWeld,6,7,2\n"))
    assert found.cells[1:] == [["Cut", "4", "5", "1"], ["Weld", "6", "7", "2"]]
    assert [(each.option, each.key) for each in (found.rows[2], found.columns[3])] == [
        ("columns", "Weld"),
        ("rows", "Job 3"),
    ]


def test_each_page_has_the_headings(write):
    path = write("Order,Cut,Weld\n" + "".join(f"A-{n},{n % 7 + 1},{n % 5}\n" for n in range(230)))
    last = shown(path, page=9)
    assert (last.pages, len(last.cells), last.cells[0][0]) == (3, 31, "Order")
    assert (last.cells[1][0], last.rows[1].key, last.rows[1].part.role) == ("A-200", "A-200", "job")


@pytest.mark.parametrize("table", [0, 1])
def test_a_key_changes_its_own_row_or_column_and_no_other(workbook, table):
    path = workbook(
        Orders="Order,Product,Qty,Note\n3,Bun,10,a\n2,Rye,5,b\nT,Bun,1,c\nT,Rye,2,d",
        Routing="Product,Mix (min/pc),Mix (s),Fire (min/pc),Note\nRye,1,30,3,e\nBun,2,40,4,f",
    )
    before = shown(path, table)
    for side in ("columns", "rows"):
        for at, strip in enumerate(getattr(before, side)):
            if strip.option is None:
                continue
            parts = pf.io.inspect(path, **{strip.option: {strip.key: "ignore"}}).parts
            given = [p for p in parts if p.evidence == "given as an option"]
            assert [(p.table, p.place) for p in given] in ([], [(strip.part.table, strip.place)])
            assert given or strip.part.role in ("job", "product"), (side, at)
