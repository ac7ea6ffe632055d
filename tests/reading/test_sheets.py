"""Small sheets from outside the project, whose index gives each one's right size and sum."""

import csv
import re

import pfsp_rs as pf
from tests.reading.conftest import quietly


def test_none_is_misread_in_silence(outside):
    with outside("sheets/INDEX.csv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file))
    right = 0
    for case in cases:
        try:
            instance = quietly(outside("sheets") / case["file"])
        except pf.InputError:
            assert re.search("refusal|message", case["right result"]), case["file"]
            continue
        if "parallel machines" in case["right result"]:
            assert instance.parallel is not None, case["file"]
            continue
        sized = re.search(
            r"(\d+) x (\d+)(?:.*?sum ([\d.]*\d)(?: plus setups (\d+))?)?", case["right result"]
        )
        if sized and instance.times.shape == (int(sized[1]), int(sized[2])):
            total = float(sized[3] or instance.times.sum()) + int(sized[4] or 0)
            assert instance.times.sum() == total, case["file"]
            right += 1
        else:
            assert instance.doubts, case["file"]
    assert 2 * right > len(cases)
