"""How often each error occurs."""

from typing import Any

import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from pfsp_rs.plot import _style


@_style.literal_text
def error_histogram(table: Any, *, ax: Axes | None = None) -> Axes:
    """Instances by their best run's error. The table is a `stats.summary`, or what that takes."""
    cells = _style.measured(table)
    palette = _style.colours(_style.distinct(cells, "algorithm"))
    values = cells["me"].to_numpy()
    low = min(0.0, values.min())
    edges = MaxNLocator(9, steps=[1, 2, 5, 10]).tick_values(low, max(values.max(), low + 0.1))
    ax = _style.axes(ax)
    sns.histplot(
        x=values,
        hue=cells["algorithm"].to_list(),
        hue_order=list(palette),
        palette=palette,
        bins=list(edges),
        multiple="dodge",
        shrink=0.9,
        alpha=1,
        linewidth=0,
        legend=False,
        ax=ax,
    )
    ax.set_xticks(edges)
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    _style.legend(ax, _style.patches(palette))
    return _style.finish(ax, "ME (%)", "instances")
