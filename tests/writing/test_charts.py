"""The Gantt chart, as pictures and as a page."""

import json
import re
from xml.etree import ElementTree

import pytest

import pfsp_rs as pf
from tests.strategies import solved

NAMES = ["$x$", r"$\oops$", "<b>", "</script>", "椅子"]


@pytest.fixture(scope="module")
def odd():
    return solved(pf.Instance([[9] * 5] * 5, NAMES, NAMES, name="$a_$ <i>", time_unit="$_$"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("extension", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF")])
def test_pictures(odd, tmp_path, extension, start):
    odd.save(path := tmp_path / f"plan.{extension}", critical_path=True)
    assert path.read_bytes().startswith(start)


def test_names_stay_text_in_svg(odd, tmp_path):
    odd.save(path := tmp_path / "plan.svg")
    assert {text.strip() for text in ElementTree.parse(path).getroot().itertext()} >= set(NAMES)


def test_the_clock_on_the_axis(tmp_path):
    solved(pf.taillard(1)).save(
        path := tmp_path / "a.svg", start="2027-01-04 06:10", time_unit="min"
    )
    assert {"08:00", "Mon 04 Jan", "Tue 05 Jan"} <= set(
        ElementTree.parse(path).getroot().itertext()
    )


def test_the_page_stands_alone_and_keeps_names_as_text(odd, tmp_path):
    odd.save(path := tmp_path / "plan.html")
    page = path.read_text(encoding="utf-8")
    data = json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])
    assert (data["jobs"], data["end"][-1][-1]) == (odd.jobs, odd.value)
    assert not re.search(r"<b>|<i>|https?:|src=", page)
