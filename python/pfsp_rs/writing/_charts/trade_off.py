"""Energy or cost against makespan, on matplotlib axes."""

from matplotlib.axes import Axes

from pfsp_rs.model._trade_off import TradeOff
from pfsp_rs.writing._charts.colours import LATE
from pfsp_rs.writing._charts.lettering import Lettering

SIZE = (7, 4.5)


def draw(front: TradeOff, ax: Axes) -> None:
    title, label, unit, makespans, axis, bills, knee, _ = front
    lettering, size = Lettering([title, unit or "", axis]), 4 if len(bills) < 100 else 1.5
    ax.step(makespans, bills, "o-", where="post", markersize=size, linewidth=0.9, label=label)
    named = "knee" if "knee" not in ax.get_legend_handles_labels()[1] else None
    ax.plot(
        makespans[knee], bills[knee], "o", markersize=10, color=LATE, fillstyle="none", label=named
    )
    ax.set_title(lettering.label(title, None, 80), loc="left", **lettering.style)
    ax.set_xlabel(
        lettering.label(f"Makespan ({unit})" if unit else "Makespan", None), **lettering.style
    )
    ax.set_ylabel(lettering.label(axis, None), **lettering.style)
    ax.set_axisbelow(True)
    ax.grid(color="0.9")
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False)
