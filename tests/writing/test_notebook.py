"""What a notebook shows of each object."""

import base64
from xml.etree import ElementTree

import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter

import pfsp_rs as pf
from tests.strategies import solved

NAMES = ["<script>alert(1)</script>", '"><img src=x>', "$x$ & $y$", "a\x1b[2Jb"]
OUR_TAGS = {"div", "table", "thead", "tbody", "tr", "th", "td", "img"}


def shown(value):
    """The plain text, the HTML's tree, and its pictures."""
    bundle = DisplayFormatter().format(value)[0]
    html = bundle["text/html"].replace('max-width:100%">', 'max-width:100%"/>')
    tree = ElementTree.fromstring(html)
    images = [base64.b64decode(image.get("src").partition(",")[2]) for image in tree.iter("img")]
    return bundle["text/plain"], tree, images


def rows(tree):
    return [[cell.text or "" for cell in row] for row in tree.iter("tr")]


def odd_line():
    return pf.Instance(np.arange(1, 17).reshape(4, 4), NAMES, NAMES, NAMES[1], time_unit="min")


@pytest.mark.parametrize(
    ("make", "pictures"),
    [
        (odd_line, 0),
        (lambda: solved(odd_line()), 1),
        (lambda: pf.energy.evaluate(odd_line(), range(4), 2), 1),
        (lambda: pf.energy.solve(odd_line(), iterations=1), 1),
        (lambda: pf.energy.front(odd_line(), iterations=1), 1),
        (lambda: pf.stats.compare({name: [k, k + 1, k] for k, name in enumerate(NAMES)}), 1),
    ],
    ids=["instance", "result", "plan", "energy result", "front", "comparison"],
)
def test_each_shows_as_tables_in_which_names_stay_text(make, pictures):
    text, tree, images = shown(make())
    assert NAMES[1] in text and NAMES[1] in "".join(tree.itertext())
    assert "\x1b" not in text and "instance=" not in text
    assert {each.tag for each in tree.iter()} <= OUR_TAGS
    assert {"tex2jax_ignore", "mathjax_ignore"} <= {*tree.get("class").split()}
    assert [image[:4] for image in images] == [b"\x89PNG"] * pictures


def test_an_instance_shows_a_corner_of_its_table():
    line = pf.Instance(
        np.full((9, 12), 1 / 3), due_dates=[1.5] * 9, time_unit="h", start="2027-01-04 06:00"
    )
    _, headings, first, *_, last = rows(shown(line)[1])
    assert headings[-3:] == ["10 (h)", "… 2 more", "due"]
    assert (first[:2], first[-1], last[0]) == (
        ["1", "0.333333"],
        "Mon 2027-01-04 07:30",
        "… 1 more",
    )


def test_a_result_shows_its_summary_with_the_doubts():
    result = solved(pf.Instance([[3, 4], [5, 1]], doubts=["Is row 2 a job?"]))
    found = rows(shown(result)[1])
    assert found == [[label, text] for label, text in result._lines()]
    assert ["Check", "Is row 2 a job?"] in found


def test_a_comparison_says_who_beats_whom():
    table = {"good": range(12), "bad": range(5, 17)}
    assert rows(shown(pf.stats.compare(table))[1])[-2:] == [
        ["good", "1.00", "bad"],
        ["bad", "2.00", ""],
    ]
    tie = rows(shown(pf.stats.compare({"a": [1, 2], "b": [2, 1]}))[1])
    assert ["Finding", "No difference is significant."] in tie


def test_a_layout_shows_its_parts(write):
    found = rows(shown(pf.io.inspect(write("Job,Cut\nA,1\nB,2\n", "a.csv")))[1])
    assert ["Cut", "machine"] in [row[1:3] for row in found]


def test_thousands_of_jobs_stay_small():
    line = pf.Instance(np.ones((5000, 20)), due_dates=[0] * 5000, name="n" * 50_000)
    many = pf.stats.compare({f"rule {k}": [k, k, k] for k in range(60)})
    plan = pf.energy.evaluate(line, range(5000), [1] * 5000)
    doubted = pf.Instance([[1]], doubts=[f"doubt {k}" for k in range(2000)])
    assert ["Check", "… 1988 more"] in rows(shown(doubted)[1])
    for value in (line, solved(line), plan, many, doubted):
        bundle = DisplayFormatter().format(value)[0]
        assert len(bundle["text/html"]) < 15_000 and len(bundle["text/plain"]) < 5000


def test_a_chart_that_fails_leaves_the_summary(monkeypatch):
    monkeypatch.setattr("pfsp_rs.writing._charts.picture.picture", lambda *_, **__: 1 / 0)
    text = "".join(shown(solved(pf.taillard(1)))[1].itertext())
    assert "Makespan" in text and "ZeroDivisionError" in text
