"""The critical-difference diagram."""

from matplotlib.axes import Axes

from pfsp_rs.errors import InputError
from pfsp_rs.plot import _style
from pfsp_rs.stats import Comparison
from pfsp_rs.stats._comparison import ranking
from pfsp_rs.writing._charts import ranks


@_style.literal_text
def critical_difference(comparison: Comparison, *, ax: Axes | None = None) -> Axes:
    """Mean ranks, with bars joining the algorithms that `stats.compare` could not tell apart.

    With a control there is one bar, over the control and all that do not differ from it.
    """
    if not isinstance(comparison, Comparison):
        raise InputError("critical_difference draws what stats.compare returns")
    ax = _style.axes(ax)
    ranks.draw(ranking(comparison), ax)
    return ax
