"""What the plots of a study share."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, ParamSpec

import polars as pl
import seaborn as sns
from matplotlib import pyplot
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.text import Text

from pfsp_rs.errors import InputError
from pfsp_rs.stats._summary import summarised
from pfsp_rs.writing._charts.lettering import literal
from pfsp_rs.writing._matplotlib import LITERAL_TEXT, drawing

_Arguments = ParamSpec("_Arguments")
_LEGEND_ROWS = 14


def literal_text(plot: Callable[_Arguments, Axes]) -> Callable[_Arguments, Axes]:
    """A plot follows the user's style, but no name in it goes to LaTeX."""

    @wraps(plot)
    def wrapped(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Axes:
        with drawing(LITERAL_TEXT):
            ax = plot(*arguments, **keywords)
            # An axis makes its ticks when they are first asked for, and later ones copy those.
            for each in ax.figure.axes:
                each.findobj(Text)
        return ax

    return wrapped


def axes(ax: Axes | None) -> Axes:
    if ax is None:
        return new_figure((8, 4)).add_subplot()
    for text in ax.findobj(Text):
        text.set_usetex(False)
    return ax


def new_figure(size: tuple[float, float]) -> Figure:
    return pyplot.figure(figsize=size, layout="constrained")


def distinct(table: pl.DataFrame, column: str) -> list[str]:
    return table[column].unique(maintain_order=True).to_list()


def measured(table: Any) -> pl.DataFrame:
    """The rows of the table's summary that have errors."""
    cells = summarised(table).drop_nulls("me")
    if cells.is_empty():
        raise InputError("there are no errors to plot: each instance's reference value is 0")
    return cells


def colours(names: Sequence[str]) -> dict[str, Any]:
    """Ten hues, then the same ten darker: on a wheel of eleven, neighbours look alike."""
    hues = sns.color_palette("colorblind")
    palette = [*hues, *(tuple(0.45 * part for part in hue) for hue in hues)]
    if len(names) > len(palette):
        palette = sns.color_palette("husl", len(names))
    return dict(zip(names, palette, strict=False))


def patches(palette: dict[str, Any]) -> dict[str, Artist]:
    return {name: Patch(color=colour) for name, colour in palette.items()}


def legend(ax: Axes, handles: dict[str, Artist]) -> None:
    """Beside the plot, where it hides nothing."""
    ax.legend(
        handles.values(),
        map(literal, handles),
        loc="upper left",
        bbox_to_anchor=(1, 1),
        frameon=False,
        fontsize="small",
        ncols=-(-len(handles) // _LEGEND_ROWS),
    )


def name_ticks(ax: Axes, names: Sequence[str], most: int = 30) -> None:
    """Labels the positions 0, 1, ... of the x axis, or as many as fit."""
    step = -(-len(names) // most)
    labels = [literal(name) for name in names[::step]]
    crowded = max(map(len, labels)) * len(labels) > 70
    slant: dict[str, Any] = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"}
    ax.set_xticks(range(0, len(names), step), labels, **(slant if crowded else {}))


def finish(ax: Axes, xlabel: str, ylabel: str) -> Axes:
    ax.set(xlabel=xlabel, ylabel=ylabel, axisbelow=True)
    ax.grid(axis="y", color="0.9")
    sns.despine(ax=ax)
    return ax
