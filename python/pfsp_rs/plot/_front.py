"""The trade-off between makespan and energy."""

from matplotlib.axes import Axes

from pfsp_rs.energy import Front
from pfsp_rs.errors import InputError
from pfsp_rs.plot._style import axes, literal_text
from pfsp_rs.writing._charts import trade_off


@literal_text
def front(front: Front, ax: Axes | None = None) -> Axes:
    """Energy or cost against makespan, with the knee ringed. Several on one `ax` compare."""
    if not isinstance(front, Front):
        raise InputError(f"expected the Front of energy.front, not {type(front).__name__}")
    ax = axes(ax)
    trade_off.draw(front._subject(), ax)
    return ax
