"""Mean ranks as a critical-difference diagram, on matplotlib axes."""

import textwrap

import matplotlib as mpl
import numpy as np
import pandas as pd
import scikit_posthocs
from matplotlib.axes import Axes

from pfsp_rs.model import _text
from pfsp_rs.model._ranking import Ranking
from pfsp_rs.writing._charts.lettering import literal


def draw(ranking: Ranking, ax: Axes) -> None:
    title, names, ranks, alike, control = ranking
    ink = mpl.rcParams["text.color"]
    # The library gets numbers for names, and reads 1 and 0 as p-values.
    drawn = scikit_posthocs.critical_difference_diagram(
        dict(enumerate(ranks)),
        pd.DataFrame(alike),
        ax=ax,
        label_fmt_left="{label}",
        label_fmt_right="{label}",
        text_h_margin=0.01 * max(1.0, np.ptp(ranks)),
        elbow_props={"color": "0.45", "linewidth": 1},
        crossbar_props={"color": ink, "linewidth": 3, "marker": "o", "markersize": 3},
    )
    for label in drawn["labels"]:
        index = int(label.get_text())
        weight = "bold" if names[index] == control else "normal"
        text = f"\xa0{literal(names[index])} ({ranks[index]:.2f})\xa0"
        label.set(text=text, color=ink, fontweight=weight)
    title = textwrap.fill(_text.printable(title), 80)
    ax.set_title(title.replace("$", r"\$"), fontsize="medium", pad=22)
    ax.grid(False)
