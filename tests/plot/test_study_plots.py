"""Each plot draws the numbers that the statistics give."""

import io

import numpy as np
import polars as pl
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import pfsp_rs as pf
from pfsp_rs import plot, stats

TABLE = {
    "instance": ["w", "x", "y", "z"],
    "group": ["small", "small", "large", "large"],
    "best_known": [100] * 4,
    "_$a^$": [100, 102, 104, 106],
    "b": [101, 101, 110, 120],
}


@pytest.fixture
def ax():
    axes = Figure(layout="constrained").add_subplot()
    yield axes
    # Drawing fails if a name is read as mathematics.
    axes.figure.savefig(io.BytesIO(), format="svg")


@pytest.fixture(scope="module")
def grid_study():
    rules = pf.experiment.grid(
        pf.algorithms.TROAClassic(population=5), er=[0.1, 0.9], pr=[0.2, 0.5]
    )
    return pf.experiment.run("ta001-ta002", rules, 2, iterations=6, workers=1)


def heights(ax):
    return [[bar.get_height() for bar in bars] for bars in ax.containers]


def test_ame_bars(ax):
    assert heights(plot.ame_bars(TABLE, ax=ax)) == [[1, 5, 3], [1, 15, 8]]
    assert [text.get_text() for text in ax.get_legend().get_texts()] == [r"_\$a^\$", "b"]


def test_errors(ax):
    lines = plot.errors(TABLE, ax=ax).lines
    assert [list(line.get_ydata()) for line in lines] == [[0, 2, 4, 6], [1, 1, 10, 20]]


def test_the_histogram_counts_every_instance(ax):
    assert [sum(counts) for counts in heights(plot.error_histogram(TABLE, ax=ax))] == [4, 4]


@pytest.mark.parametrize(("group", "medians"), [("large", [5, 15]), (None, [1, 5, 1, 15])])
def test_boxes(group, medians, ax):
    drawn = plot.boxes(TABLE, group, ax=ax).containers
    assert [line.get_ydata()[0] for each in drawn for line in each.medians] == medians


def test_the_heat_map_puts_each_pair_in_its_cell(grid_study, ax):
    worse = pl.col("algorithm").str.contains("er=0.9, pr=0.2")
    plot.heatmap(grid_study.with_columns(value=worse + 2000), ax=ax)
    assert ax.collections[0].get_array().tolist() == [[0, 0], [1, 0]]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["0.1", "0.9"]


def test_the_heat_map_refuses_to_hide_a_parameter(grid_study):
    with pytest.raises(pf.InputError, match="have the same sr and er"):
        plot.heatmap(grid_study, "sr", "er")


@pytest.mark.parametrize("x", ["iteration", "elapsed"])
def test_convergence_falls_to_the_mean_error(grid_study, x, ax):
    # An iteration takes a second here: one stalled run would move the axis past the others.
    steady = pl.element().struct.with_fields(elapsed=pl.field("iteration") + 1.0)
    study = grid_study.with_columns(pl.col("history").list.eval(steady), runtime=7.0)
    curves = [line.get_ydata() for line in plot.convergence(study, x=x, ax=ax).lines]
    expected = stats.ame(grid_study).filter(group="all")["mean_error"]
    assert_allclose([curve[-1] for curve in curves], expected)
    assert all((np.diff(curve) <= 0).all() and curve[0] > curve[-1] for curve in curves)


def test_convergence_shows_a_descent_that_is_over_in_a_thousandth_of_the_time(ax):
    def run(name, pace):
        steps = [(0, 1200.0), (1, 1010.0), (5, 1000.5)]
        history = [{"iteration": i, "elapsed": (1 + i) * pace, "value": v} for i, v in steps]
        timing = {"runtime": 8 * pace, "iterations": 8, "history": history}
        return {"instance": "x", "algorithm": name, "value": 1000.5, "best_known": 1000, **timing}

    plot.convergence(pl.DataFrame([run("fast", 0.001), run("slow", 1.0)]), x="elapsed", ax=ax)
    for line, end in zip(ax.lines, (0.008, 8), strict=True):
        assert_allclose(np.unique(line.get_ydata().round(6)), [0.05, 1, 20])
        assert line.get_xdata()[line.get_markevery()] == pytest.approx([end], rel=0.05)
    assert (ax.get_yscale(), ax.get_ylim()[0] > -0.01) == ("symlog", True)


def test_convergence_needs_a_study():
    with pytest.raises(pf.InputError, match="needs each run's history"):
        plot.convergence(TABLE)


@pytest.mark.parametrize(
    ("control", "expected"), [(None, [{"a", "b"}, {"$c^$", "d"}]), ("d", [{"$c^$", "d"}])]
)
def test_the_diagram_joins_exactly_the_pairs_with_no_winner(control, expected, ax):
    noise = np.random.default_rng(1).random((4, 20))
    table = {"a": noise[0], "b": noise[1], "$c^$": noise[2] + 1, "d": noise[3] + 1}
    result = stats.compare(table, control, correction="sidak")
    plot.critical_difference(result, ax=ax)
    names = dict(result.ranks["friedman", "algorithm"].rows())
    bars = [{names[x] for x in line.get_xdata()} for line in ax.lines if line.get_linewidth() == 3]
    undecided = result.posthoc.filter(pl.col("winner").is_null(), test="friedman")
    assert bars == expected == [set(pair) for pair in undecided["first", "second"].rows()]
    assert "Sidak correction" in ax.get_title().replace("\n", " ")


@pytest.mark.parametrize("count", [11, 20, 25])
def test_each_algorithm_has_a_colour_of_its_own(count, ax):
    table = {"instance": ["x"], **{f"a{number}": [100 + number] for number in range(count)}}
    bars = plot.ame_bars(table, ax=ax).containers
    colours = np.array([each[0].get_facecolor()[:3] for each in bars])
    assert len(np.unique(colours, axis=0)) == count
    if count <= 20:
        assert np.abs(colours[1:] - colours[0]).sum(axis=1).min() > 0.4
