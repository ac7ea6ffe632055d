"""A grid of two parameters."""

import json
from typing import Any

import numpy as np
import polars as pl
import seaborn as sns
from matplotlib.axes import Axes

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks
from pfsp_rs.plot import _style
from pfsp_rs.plot._runs import finished_runs
from pfsp_rs.stats import summary
from pfsp_rs.writing._charts.lettering import literal


@_style.literal_text
def heatmap(study: Any, x: str = "pr", y: str = "er", *, ax: Axes | None = None) -> Axes:
    """The best value of each pair of parameters, normalised and averaged over the instances.

    On each instance, the best pair has 0 and the worst has 1.
    """
    runs = finished_runs(study, "settings")
    settings = parameters(runs)
    for name in (x, y):
        _checks.choice("parameter", name, {key: 0 for each in settings.values() for key in each})
    labels: dict[tuple[Any, Any], str] = {}
    for label, each in settings.items():
        if x in each and y in each:
            first = labels.setdefault((_axis_value(each[x]), _axis_value(each[y])), label)
            if first != label:
                raise InputError(f"{first} and {label} have the same {x} and {y}: filter one out")
    if not labels:
        raise InputError(f"no algorithm of the study has both {x} and {y}")

    best = pl.col("best")
    share = ((best - best.min()) / (best.max() - best.min())).fill_nan(0).over("instance")
    cells = summary(runs.filter(pl.col("algorithm").is_in(list(labels.values()))))
    means = dict(cells.with_columns(share).group_by("algorithm").agg(best.mean()).rows())
    columns, rows = (sorted(set(values), key=_order) for values in zip(*labels, strict=True))
    grid = [[means.get(labels.get((a, b)), np.nan) for a in columns] for b in rows]

    ax = _style.axes(ax)
    sns.heatmap(
        np.array(grid),
        xticklabels=[_tick(value) for value in columns],
        yticklabels=[_tick(value) for value in rows],
        annot=max(len(columns), len(rows)) <= 12,
        annot_kws={"fontsize": "small"},
        fmt=".2f",
        cmap="mako_r",
        cbar_kws={"label": "normalised best value (lower is better)"},
        ax=ax,
    )
    ax.invert_yaxis()
    ax.tick_params(axis="y", rotation=0)
    ax.set(xlabel=literal(x), ylabel=literal(y))
    return ax


def parameters(runs: pl.DataFrame) -> dict[str, dict[str, Any]]:
    """Each algorithm's settings."""
    pairs = runs.select("algorithm", "settings").unique(maintain_order=True).rows()
    return {label: json.loads(text) for label, text in pairs}


def _axis_value(value: object) -> float | str:
    return value if isinstance(value, int | float) else str(value)


def _order(value: float | str) -> tuple[bool, float | str]:
    return isinstance(value, str), value


def _tick(value: float | str) -> str:
    return f"{value:.4g}" if isinstance(value, float) else literal(str(value))
