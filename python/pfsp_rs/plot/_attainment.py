"""Which trade-offs the runs of each algorithm reach."""

from typing import Any

import moocore
import numpy as np
import polars as pl
from matplotlib.axes import Axes

from pfsp_rs.energy._model import KJ_IN_A_KWH
from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats
from pfsp_rs.plot import _style
from pfsp_rs.stats._fronts import AXES, points
from pfsp_rs.writing._charts.lettering import literal


@_style.literal_text
def attainment(study: Any, instance: str | None = None, *, ax: Axes | None = None) -> Axes:
    """A line for what half of an algorithm's runs attain, in a band from what one does to all.

    Args:
        study: Anything that `stats.indicators` takes.
        instance: Its name, unless there is only one.
        ax: Where to draw.
    """
    found = points(study)
    names, palette = (
        _style.distinct(found, "instance"),
        _style.colours(_style.distinct(found, "algorithm")),
    )
    if instance is None and len(names) > 1:
        raise InputError(f"an attainment plot is of one instance: name one, such as {names[0]!r}")
    name = _checks.choice("instance", names[0] if instance is None else instance, names)
    found = found.filter(instance=name).with_columns(pl.col("energy_kj") / KJ_IN_A_KWH)
    right, top = found.select(AXES).max().row(0)
    present = {each: palette[each] for each in _style.distinct(found, "algorithm")}

    ax = _style.axes(ax)
    for algorithm, colour in present.items():
        own = found.filter(algorithm=algorithm)
        x = np.unique([*own["makespan"], right])
        one, half, every = (_heights(surface, x) for surface in _surfaces(own))
        ax.fill_between(x, one, every.clip(max=top), step="post", color=colour, alpha=0.25, lw=0)
        ax.step(x, half, where="post", color=colour, linewidth=1, marker="o" * (len(x) == 1))
    ax.set_title(literal(name))
    _style.legend(ax, _style.patches(present))
    return _style.finish(ax, "makespan", "energy (kWh)")


def _surfaces(own: pl.DataFrame) -> list[Floats]:
    """The corners of what at least one run attains, at least half, and all."""
    runs = own["run"].rank("dense").cast(pl.Int32).to_numpy()
    corners = moocore.eaf(own.select(AXES).to_numpy(), runs, percentiles=[0, 50, 100])
    return [corners[corners[:, 2] == level, :2] for level in (0, 50, 100)]


def _heights(corners: Floats, x: Floats) -> Floats:
    """Left of its first corner a surface is infinitely high."""
    corners = corners[np.argsort(corners[:, 0])]
    heights: Floats = np.append(np.inf, corners[:, 1])[np.searchsorted(corners[:, 0], x, "right")]
    return heights
