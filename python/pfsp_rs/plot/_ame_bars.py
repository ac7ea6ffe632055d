"""Average errors as bars."""

from typing import Any

import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.container import BarContainer

from pfsp_rs.plot import _style
from pfsp_rs.stats import ame

_MOST_NUMBERED_BARS = 16


@_style.literal_text
def ame_bars(table: Any, *, ax: Axes | None = None) -> Axes:
    """Each algorithm's AME in each group. The table is a `stats.summary`, or what that takes."""
    averages = ame(_style.measured(table))
    palette = _style.colours(_style.distinct(averages, "algorithm"))
    groups = _style.distinct(averages, "group")
    ax = _style.axes(ax)
    sns.barplot(
        x=[groups.index(name) for name in averages["group"]],
        y=averages["ame"].to_numpy(),
        hue=averages["algorithm"].to_list(),
        hue_order=list(palette),
        palette=palette,
        errorbar=None,
        saturation=1,
        legend=False,
        ax=ax,
    )
    for bars in ax.containers:
        if averages.height <= _MOST_NUMBERED_BARS and isinstance(bars, BarContainer):
            ax.bar_label(bars, fmt="%.2f", fontsize="small")
    _style.name_ticks(ax, groups)
    _style.legend(ax, _style.patches(palette))
    return _style.finish(ax, "group", "AME (%)")
