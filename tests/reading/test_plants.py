"""Fifty sheets as plants keep them: each is read rightly, and the clean ones in silence."""

import numpy as np
import openpyxl
import pytest

import pfsp_rs as pf
from tests.reading.conftest import quietly
from tests.reading.plants import bakery, erp, paint_line, print_shop

CASES = {
    f"{plant.__name__.rpartition('.')[2]}: {name}": case
    for plant in (erp, bakery, print_shop, paint_line)
    for name, case in plant.CASES.items()
}
ANSWERS = {
    "bakery: german baking slip with temperatures": {"columns": {"TA": "ignore"}},
    "bakery: van departures as due times": {"columns": {"Van leaves": "due"}},
    "print_shop: german run lengths and speeds": {"decimal": ","},
    "print_shop: job board with stock and sizes": {"columns": {"Ups": "ignore"}},
    "print_shop: mailing house with ranks and collections": {"columns": {"Collection": "due"}},
    "paint_line: orders that name a paint system": {"columns": {"Rush": "weight"}},
}
"""What a planner answers, where the reader asks and its guess is wrong."""
SECONDS = {None: 1, "s": 1, "min": 60, "h": 3600}


def saved(case, path):
    if isinstance(case.content, str):
        path.write_bytes(case.content.encode(case.encoding))
        return path
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in case.content.items():
        sheet = book.create_sheet(name)
        for row in content.rows:
            sheet.append(row)
        for cells in content.merged:
            sheet.merge_cells(cells)
        for key in content.hidden:
            (sheet.row_dimensions if isinstance(key, int) else sheet.column_dimensions)[
                key
            ].hidden = True
    book.save(path)
    return path


def faults(instance, case):
    """What differs from the right reading."""
    scale = SECONDS[instance.time_unit] / SECONDS[case.unit]

    def differs(found, right):
        return np.shape(found) != np.shape(right) or not np.allclose(
            found * scale, right, rtol=1e-4
        )

    found = ["times"] if case.times is None or differs(instance.times, case.times) else []
    if case.due is not None and differs(instance.due_dates, case.due):
        found.append("due dates")
    if case.most_urgent is not None:
        weights = np.zeros(1) if instance.weights is None else instance.weights
        found += ["weights"] * (
            np.flatnonzero(weights == weights.max()).tolist() != [case.most_urgent]
            or instance.weights is None
        )
    return found


@pytest.mark.parametrize("name", CASES)
def test_the_reading_is_right_or_asks_what_makes_it_so(name, tmp_path):
    case = CASES[name]
    path, options = saved(case, tmp_path / "sheet.xlsx"), {"start": case.start}
    if case.times is None:
        with pytest.raises(pf.InputError, match=case.refusal):
            pf.read(path, **options)
        return
    for option, value in ANSWERS.get(name, {}).items():
        asked = next(iter(value)) if option == "columns" else option
        with pytest.raises(pf.InputError, match=asked):
            pf.read(path, strict=True, **options)
        options[option] = value
    instance = quietly(path, strict=case.clean, **options)
    assert faults(instance, case) == []
    pf.io.inspect(path, **options).save(layout := tmp_path / "layout.json")
    assert quietly(path, start=case.start, layout=layout) == instance
