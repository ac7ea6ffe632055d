"""How errors fall as the runs go on."""

from typing import Any

import numpy as np
import polars as pl
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats
from pfsp_rs.plot import _style
from pfsp_rs.plot._runs import finished_runs
from pfsp_rs.writing._charts.lettering import literal

_POINTS = 200


@_style.literal_text
def convergence(
    study: Any, instance: str | None = None, x: str = "iteration", *, ax: Axes | None = None
) -> Axes:
    """The error of the best so far, averaged over the runs on one instance or on all.

    Args:
        study: A study folder, or the table of `experiment.run` or `experiment.load`.
        instance: Its name. The default is all.
        x: "iteration", or "elapsed" for seconds.
        ax: Where to draw.
    """
    _checks.choice("x", x, ("iteration", "elapsed"))
    runs = finished_runs(study, "history")
    if instance is not None:
        name = _checks.choice("instance", instance, _style.distinct(runs, "instance"))
        runs = runs.filter(instance=name)
    references = _style.measured(runs).select("instance", "reference").unique()
    runs = runs.join(references, on="instance", maintain_order="left")
    steps = _steps(runs, x)
    if x == "iteration":
        end = max(1, runs["iterations"].to_numpy().max())
        moments = np.unique(np.linspace(1, end, _POINTS).round())
    else:
        end = runs["runtime"].to_numpy().max()
        moments = np.geomspace(end / 100, end, _POINTS)

    palette = _style.colours(_style.distinct(runs, "algorithm"))
    ax = _style.axes(ax)
    for name, colour in palette.items():
        curve = _mean_curve(steps.filter(algorithm=name), moments)
        marker = "o" if len(moments) == 1 else None
        sns.lineplot(x=moments, y=curve, estimator=None, color=colour, marker=marker, ax=ax)
    if x == "iteration":
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    else:
        ax.set_xscale("log")
    if instance is not None:
        ax.set_title(literal(instance))
    _style.legend(ax, _style.patches(palette))
    label = "iterations done" if x == "iteration" else "seconds"
    return _style.finish(ax, label, "mean error of the best so far (%)")


def _steps(runs: pl.DataFrame, x: str) -> pl.DataFrame:
    """When each run's error changed, and by how much. Its first step is the whole error."""
    step, reference = pl.col("history").struct, pl.col("reference")
    error = pl.when(reference != 0).then(100 * (step["value"] - reference) / reference.abs())
    first = pl.col("index").is_first_distinct()
    # What is found during an iteration counts once that iteration is done.
    moment = step[x] + 1 if x == "iteration" else step[x]
    return (
        runs.select("algorithm", "reference", "history")
        .with_row_index()
        .explode("history")
        .with_columns(error=error.fill_null(0))
        .select(
            "algorithm",
            first=first,
            moment=pl.when(first).then(0).otherwise(moment),
            change=pl.when(first).then("error").otherwise(pl.col("error").diff()),
        )
    )


def _mean_curve(steps: pl.DataFrame, moments: Floats) -> Floats:
    slots = np.searchsorted(moments, steps["moment"].to_numpy()).clip(max=len(moments) - 1)
    changes = np.bincount(slots, steps["change"].to_numpy(), len(moments))
    return np.asarray(changes.cumsum() / steps["first"].sum())
