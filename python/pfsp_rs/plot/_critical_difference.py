"""The critical-difference diagram."""

import textwrap

import numpy as np
import pandas as pd
import scikit_posthocs
from matplotlib.axes import Axes

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.plot import _style
from pfsp_rs.stats import Comparison
from pfsp_rs.stats._comparison import chosen_pairs, procedure


@_style.literal_text
def critical_difference(comparison: Comparison, *, ax: Axes | None = None) -> Axes:
    """Mean ranks, with bars joining the algorithms that `stats.compare` could not tell apart.

    With a control there is one bar, over the control and all that do not differ from it.
    """
    if not isinstance(comparison, Comparison):
        raise InputError("critical_difference draws what stats.compare returns")
    names, ranks = comparison.ranks["algorithm"].to_list(), comparison.ranks[comparison.test]
    alike = np.eye(len(names))
    for first, second, winner in chosen_pairs(comparison)["first", "second", "winner"].rows():
        a, b = names.index(first), names.index(second)
        alike[a, b] = alike[b, a] = winner is None
    if comparison.control is not None:
        like_control = alike[names.index(comparison.control)]
        alike = np.maximum(alike, np.outer(like_control, like_control))

    ax = _style.axes(ax)
    # The library gets numbers for names, and reads 1 and 0 as p-values.
    drawn = scikit_posthocs.critical_difference_diagram(
        dict(enumerate(ranks)),
        pd.DataFrame(alike),
        ax=ax,
        label_fmt_left="{label}",
        label_fmt_right="{label}",
        text_h_margin=0.01 * max(1.0, np.ptp(ranks.to_numpy())),
        elbow_props={"color": "0.45", "linewidth": 1},
        crossbar_props={"linewidth": 3, "marker": "o", "markersize": 3},
    )
    for label in drawn["labels"]:
        index = int(label.get_text())
        weight = "bold" if names[index] == comparison.control else "normal"
        text = f"\xa0{_style.literal(names[index])} ({ranks[index]:.2f})\xa0"
        label.set(text=text, color="black", fontweight=weight)
    title = textwrap.fill(_text.printable(f"Mean ranks. {procedure(comparison)}"), 80)
    ax.set_title(title.replace("$", r"\$"), fontsize="medium", pad=22)
    ax.grid(False)
    return ax
