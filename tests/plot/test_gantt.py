"""The Gantt chart, as axes, as pictures and as a page."""

import json
import re
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import pfsp_rs as pf
from pfsp_rs._schedule import timetable_of
from pfsp_rs.model._critical import critical_operations

NAMES = ["$x$", r"$\oops$", "<b>", "</script>", "椅子"]


def solved(instance):
    return pf.solve(instance, algorithm="neh", threads=1)


def drawn(result, **options):
    ax = Figure(figsize=(12, 5), layout="constrained").add_subplot()
    assert pf.plot.gantt(result, ax, **options) is ax
    return ax


@pytest.fixture(scope="module")
def odd():
    return solved(pf.Instance([[9] * 5] * 5, NAMES, NAMES, name="$a_$ <i>", time_unit="$_$"))


def test_a_bar_for_each_operation():
    result = solved(pf.taillard(1))
    boxes = [path.get_extents() for path in drawn(result).collections[0].get_paths()]
    assert [(box.x0, box.x1) for box in boxes] == result.schedule.select("start", "end").rows()


def test_the_legend_names_what_the_line_has():
    details = {"due_dates": [1, 99], "release_dates": [0, 1], "setups": [[0, 1], [1, 0]]}
    result = solved(pf.Instance([[1, 9], [1, 9]], flow="blocking", **details))
    texts = {text.get_text() for text in drawn(result, critical_path=True).get_legend().texts}
    assert texts >= {"critical path", "changeover", "blocked", "release date", "due, late"}


@pytest.mark.parametrize("name", ["ta001", "ta061", "ta111"])
def test_job_names_do_not_overlap(name):
    ax = drawn(solved(pf.taillard(name)))
    ax.figure.draw_without_rendering()
    labels = [*ax.texts[:150], *(t for top in ax.child_axes for t in top.get_xticklabels())]
    boxes = [label.get_window_extent().padded(-1) for label in labels]
    assert len(boxes) >= 20
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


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
    assert (data["jobs"], data["makespan"]) == (odd.jobs, odd.value)
    assert not re.search(r"<b>|<i>|https?:|src=", page)


@given(st.integers(0, 10**6), st.sampled_from(["buffered", "blocking", "no-wait", "no-idle"]))
def test_any_delay_on_the_critical_path_delays_the_end(seed, flow):
    rng = np.random.default_rng(seed)
    jobs, machines = rng.integers(1, 6, 2)
    setups = None if flow == "no-idle" or seed % 2 else rng.integers(0, 9, (machines, jobs, jobs))
    releases = rng.integers(0, 30, jobs) if seed % 3 == 0 else None
    times = rng.integers(1, 20, (jobs, machines))
    instance = pf.Instance(times, flow=flow, setups=setups, release_dates=releases)
    timetable = timetable_of(instance, range(jobs), "")
    critical = critical_operations(timetable)
    for job, machine in np.argwhere(critical):
        longer = times.copy()
        longer[job, machine] += 1
        assert pf.evaluate(replace(instance, times=longer), range(jobs)) > timetable.makespan
    if flow in ("buffered", "blocking") and setups is None and releases is None:
        assert times[critical].sum() == timetable.makespan
