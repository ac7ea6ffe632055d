"""The power and the price under a Gantt chart."""

from matplotlib.axes import Axes

from pfsp_rs.model._draw import Draw, Prices
from pfsp_rs.writing._charts.colours import INK, LATE, POWER, PRICE
from pfsp_rs.writing._charts.lettering import Lettering

INCHES = 1.5
"""The height of each."""


def count(draw: Draw | None) -> int:
    return 0 if draw is None else 1 + (draw.prices is not None)


def fill(draw: Draw, axes: list[Axes]) -> None:
    _power(draw, axes[0])
    if draw.prices is not None:
        _prices(draw.prices, axes[1])
    for ax in axes:
        ax.set_axisbelow(True)
        ax.grid(color="0.9")
        ax.spines[["top", "right"]].set_visible(False)


def _power(draw: Draw, ax: Axes) -> None:
    ax.stairs(draw.kilowatts, draw.edges, fill=True, color=POWER)
    ax.stairs(draw.kilowatts, draw.edges, color=INK, linewidth=0.6)
    if draw.cap is not None:
        ax.axhline(draw.cap, color=LATE, linestyle="--", linewidth=1, label="cap")
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)
    ax.set(ylabel="Power (kW)", ylim=(0, None))


def _prices(prices: Prices, ax: Axes) -> None:
    ax.stairs(prices.values, prices.edges, fill=True, color=PRICE, alpha=0.15)
    ax.stairs(prices.values, prices.edges, baseline=None, color=PRICE, linewidth=1.2)
    lettering = Lettering([prices.label])
    ax.set_ylabel(lettering.label(prices.label, None, 30).replace(" (", "\n("), **lettering.style)
