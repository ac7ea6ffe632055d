"""Errors instance by instance."""

from typing import Any

import seaborn as sns
from matplotlib.axes import Axes

from pfsp_rs.plot import _style


@_style.literal_text
def errors(table: Any, *, ax: Axes | None = None) -> Axes:
    """The best run's error on each instance. The table is a `stats.summary`, or what that takes."""
    cells = _style.measured(table)
    places = {name: place for place, name in enumerate(_style.distinct(cells, "instance"))}
    palette = _style.colours(_style.distinct(cells, "algorithm"))
    ax = _style.axes(ax)
    for name, colour in palette.items():
        own = cells.filter(algorithm=name)
        x = [places[instance] for instance in own["instance"]]
        sns.lineplot(
            x=x, y=own["me"].to_numpy(), estimator=None, color=colour, marker="o", ms=4, lw=1, ax=ax
        )
    _style.name_ticks(ax, list(places))
    _style.legend(ax, _style.patches(palette))
    return _style.finish(ax, "instance", "ME (%)")
