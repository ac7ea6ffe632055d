"""The Gantt chart, on axes."""

from itertools import combinations

import pytest
from matplotlib.figure import Figure

import pfsp_rs as pf
from tests.strategies import solved


def drawn(result, **options):
    ax = Figure(figsize=(12, 5), layout="constrained").add_subplot()
    assert pf.plot.gantt(result, ax, **options) is ax
    return ax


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
