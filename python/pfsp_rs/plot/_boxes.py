"""Box plots of errors."""

from typing import Any

import matplotlib as mpl
import seaborn as sns
from matplotlib.axes import Axes

from pfsp_rs.model import _checks
from pfsp_rs.plot import _style
from pfsp_rs.writing._charts.lettering import literal


@_style.literal_text
def boxes(table: Any, group: str | None = None, *, ax: Axes | None = None) -> Axes:
    """How each algorithm's mean error spreads over the instances of one group, or of each.

    The table is a `stats.summary`, or anything that it takes.
    """
    cells = _style.measured(table)
    palette, groups = (
        _style.colours(_style.distinct(cells, "algorithm")),
        _style.distinct(cells, "group"),
    )
    if group is not None:
        cells = cells.filter(group=_checks.choice("group", group, groups))
    by_group = group is None and len(groups) > 1
    places = groups if by_group else list(palette)
    ax = _style.axes(ax)
    sns.boxplot(
        x=[places.index(name) for name in cells["group" if by_group else "algorithm"]],
        y=cells["mean_error"].to_numpy(),
        hue=cells["algorithm"].to_list(),
        order=range(len(places)),
        hue_order=list(palette),
        palette=palette,
        dodge=by_group,
        saturation=1,
        fliersize=3,
        linecolor=mpl.rcParams["text.color"],
        legend=False,
        ax=ax,
    )
    _style.name_ticks(ax, places, most=len(places))
    if by_group:
        _style.legend(ax, _style.patches(palette))
    if group is not None:
        ax.set_title(literal(group))
    return _style.finish(ax, "", "mean error of the runs (%)")
