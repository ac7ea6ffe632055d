"""The Gantt chart as a matplotlib figure."""

from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from pfsp_rs.model._clock import Clock
from pfsp_rs.model._critical import critical_operations
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Bools, Numbers
from pfsp_rs.writing._charts import draw as below
from pfsp_rs.writing._charts.axis import ticks, time_range
from pfsp_rs.writing._charts.colours import (
    BLOCKED,
    BUSY,
    CLOSED,
    FIXED_SETUP,
    INK,
    LATE,
    OFF,
    RESTART,
    SETUP,
    bar_colours,
    dividers,
    key,
)
from pfsp_rs.writing._charts.lettering import Lettering, width

_BAR = 0.74
_SMALL = 8
_FEW_JOBS = 60
_LINKED_JOBS = 30
"""With more, or from several rows, lines from the jobs to their due dates would only tangle."""


def size(timetable: Timetable) -> tuple[float, float]:
    """A figure's width and height in inches."""
    jobs, machines = len(timetable.jobs), len(timetable.machines)
    height = min(18, 2.6 + machines * (0.5 if machines < 12 else 0.38))
    return min(18, max(11, 8 + jobs / 8)), height + below.INCHES * below.count(timetable.draw)


def fill(
    timetable: Timetable, figure: Figure, critical_path: bool, any_script: bool = False
) -> Axes:
    """Draws the chart, with any power and price beneath, and returns the chart's axes."""
    if timetable.draw is None:
        return draw(timetable, figure.add_subplot(), critical_path, any_script)
    heights = [below.INCHES] * below.count(timetable.draw)
    heights.insert(0, figure.get_figheight() - sum(heights))
    bars, *others = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    below.fill(timetable.draw, others)
    label = draw(timetable, bars, critical_path, any_script).xaxis.label
    font = label.get_fontproperties()
    others[-1].set_xlabel(label.get_text(), fontproperties=font, parse_math=False)
    bars.set_xlabel("")
    return bars  # type: ignore[no-any-return]


def draw(timetable: Timetable, ax: Axes, critical_path: bool, any_script: bool = False) -> Axes:
    """`any_script` is for formats whose viewer, and not this machine, supplies the fonts."""
    drawing = _Drawing(timetable, ax, any_script)
    drawing.operations(critical_path)
    drawing.waits()
    drawing.switching()
    drawing.calendar()
    drawing.dates()
    drawing.frame()
    drawing.job_names()
    return ax


class _Drawing:
    def __init__(self, timetable: Timetable, ax: Axes, any_script: bool) -> None:
        self._timetable, self._ax = timetable, ax
        texts = (*timetable.jobs, *timetable.machines, timetable.title, *timetable.legend)
        self._lettering = lettering = Lettering(texts)
        self._jobs = [
            lettering.label(name, None if any_script else f"#{job + 1}")
            for job, name in zip(timetable.sequence, timetable.jobs, strict=True)
        ]
        longest = 24 if timetable.floor.line_count == 1 else 32
        self._rows = [
            lettering.label(name, None if any_script else f"#{number}", longest)
            for number, name in enumerate(timetable.machines, 1)
        ]
        self._begin, self._end = time_range(timetable)
        self._span = self._end - self._begin
        self._few = timetable.start.size <= _FEW_JOBS * len(timetable.machines)
        self._key: dict[str, Artist] = {name: Patch(color=c) for name, c in key(timetable).items()}

    def operations(self, critical_path: bool) -> None:
        start, end = self._timetable.start, self._timetable.end
        palette, shades = bar_colours(self._timetable)
        colours = mpl.colors.to_rgba_array(palette)[shades]
        edges: dict[str, Any] = {"edgecolor": "white", "linewidth": 0.5 if self._few else 0}
        critical = critical_operations(self._timetable) if critical_path else None
        if critical is not None:
            colours[~critical, :3] = 0.55 + 0.45 * colours[~critical, :3]
        self._bars(start, end, end > start, facecolors=colours[end > start], **edges)
        if (setups := self._timetable.included_setups) is not None:
            ready = self._timetable.after_open_time(start, setups)
            self._bars(start, ready, setups > 0, facecolor=FIXED_SETUP, linewidth=0)
            self._key["setup (darker)"] = Patch(facecolor=FIXED_SETUP)
        if critical is not None:
            outline: dict[str, Any] = {"edgecolor": INK, "facecolor": "none" if self._few else INK}
            self._bars(start, end, critical, linewidth=1.3 if self._few else 0.4, **outline)
            self._key["critical path"] = Patch(**outline)

    def waits(self) -> None:
        """Changeovers and blocked time, as thinner bars."""
        timetable = self._timetable
        for name, colour, begin, end in (
            ("changeover", SETUP, timetable.setup_start, timetable.setup_end),
            ("blocked", BLOCKED, timetable.end, timetable.leave),
        ):
            if (shown := end - begin > timetable.tolerance).any():
                self._bars(begin, end, shown, height=0.3, facecolor=colour, linewidth=0)
                self._key[name] = Patch(color=colour)

    def switching(self) -> None:
        """A line while a machine is off, and a thin bar over any closed time for its restart."""
        for row, times in enumerate(self._timetable.draw.off if self._timetable.draw else ()):
            for name, colour, height, spans in (
                ("switched off", OFF, 0.06, times[:, :2]),
                ("restart", RESTART, 0.3, times[:, 1:]),
            ):
                if ranges := [(start, end - start) for start, end in spans.tolist() if end > start]:
                    band = (row - height / 2, height)
                    self._ax.broken_barh(ranges, band, facecolor=colour, linewidth=0, zorder=2.6)
                    self._key[name] = Patch(color=colour)

    def calendar(self) -> None:
        """Closed time lies over the bars, so that work which pauses shows as pieces."""
        timetable, ax = self._timetable, self._ax
        busy = np.column_stack([np.zeros_like(timetable.busy_until), timetable.busy_until])
        for name, colour, rows in (
            ("closed", CLOSED, timetable.closed),
            ("busy before", BUSY, busy[:, None]),
        ):
            for row, spans in enumerate(rows):
                if len(spans := spans[spans[:, 1] > self._begin]):
                    ranges = [(start, end - start) for start, end in spans.tolist()]
                    ax.broken_barh(
                        ranges, (row - 0.5, 1), facecolor=colour, linewidth=0, zorder=2.5
                    )
                    self._key[name] = Patch(color=colour)
        if timetable.changes is not None:
            self._key["now"] = ax.axvline(
                timetable.changes.now, color=INK, linestyle="--", zorder=4
            )
        has_started = timetable.changes or timetable.placing.under_way.any()
        name = "started or pinned" if has_started else "pinned"
        self._marks(name, timetable.first_start[timetable.kept], -0.5, marker="o", color=INK)

    def dates(self) -> None:
        timetable = self._timetable
        if (dates := timetable.release_dates) is not None:
            self._marks("release date", dates[dates > self._begin], -0.5, marker="v", color=SETUP)
        if (dates := timetable.due_dates) is None or (tardiness := timetable.tardiness) is None:
            return
        row, late = len(timetable.machines), tardiness > 0
        self._rows.append("Due")
        due, beyond = dates.clip(self._begin, self._end), dates > self._end
        self._marks("due, on time", due[~late & ~beyond], row, marker="^", color=SETUP)
        self._marks("due after the end", due[beyond], row, marker=">", color=SETUP)
        self._marks("due, late", due[late], row, marker="D", color=LATE)
        starts, ends = timetable.start[:, -1], timetable.end[:, -1]
        below = timetable.placing.machines[:, -1] + _BAR / 2
        self._ax.hlines(below[late], starts[late], ends[late], LATE, linewidth=3, zorder=2)
        if len(timetable.jobs) <= _LINKED_JOBS and timetable.floor.has_one_machine_in(-1):
            links = [[(end, y), (date, row)] for end, y, date in zip(ends, below, due, strict=True)]
            colours = np.where(late, LATE, SETUP).tolist()
            self._ax.add_collection(LineCollection(links, colors=colours, linewidths=0.7))

    def frame(self) -> None:
        ax, style = self._ax, self._lettering.style
        ax.set(xlim=(self._begin, self._end), ylim=(len(self._rows) - 0.45, -0.65), axisbelow=True)
        step = -(-len(self._rows) // 70)
        ax.set_yticks(range(0, len(self._rows), step), self._rows[::step], **style)
        if all(name.isdecimal() for name in self._timetable.machines):
            ax.set_ylabel("Machine")
        if rules := dividers(self._timetable):
            edges, colours = np.array(list(rules)) - 0.5, list(rules.values())
            ax.hlines(edges, self._begin, self._end, colours, linewidth=0.8, zorder=2.7)
        ax.tick_params(axis="y", length=0)
        ax.grid(axis="x", color="0.9")
        ax.spines[["top", "right", "left"]].set_visible(False)
        ax.set_title(self._lettering.label(self._timetable.title, None, 120), loc="left", **style)
        if self._timetable.clock is None:
            unit = self._timetable.time_unit
            ax.set_xlabel(
                self._lettering.label(f"Time ({unit})" if unit else "Time", None), **style
            )
        else:
            self._clock_axis(self._timetable.clock)
        if self._key:
            ax.legend(
                self._key.values(),
                self._key,
                loc="upper left",
                bbox_to_anchor=(1, 1),
                frameon=False,
                fontsize=_SMALL + 1,
            )

    def job_names(self) -> None:
        """Names stand in the bars that have room. If many have not, they also head the chart."""
        ax, timetable = self._ax, self._timetable
        across, down = self._points_per_unit()
        start, end = timetable.longest_pieces()
        room = (end - start) * across
        needs = np.array([width(name, _SMALL) + 2 for name in self._jobs])[:, None]
        flat = (room >= needs) & (_BAR * down >= _SMALL)
        upright = ~flat & (room >= _SMALL + 2) & (_BAR * down >= needs)
        named = (flat | upright) & (
            (flat | upright)[timetable.visited].sum() > 0.25 * timetable.visited.sum()
        )
        middles = (start + end) / 2
        text = {"fontsize": _SMALL, **self._lettering.style}
        for at, stage in np.argwhere(named).tolist():
            ax.text(
                middles[at, stage],
                timetable.placing.machines[at, stage],
                self._jobs[at],
                rotation=90 * upright[at, stage],
                ha="center",
                va="center_baseline" if flat[at, stage] else "center",
                color=INK,
                clip_on=True,
                in_layout=False,
                **text,
            )
        # Names above the chart belong to its first row, which must then hold all jobs.
        heads_all = timetable.floor.has_one_machine_in(0)
        if heads_all and (not named.any(axis=1).all() or named.mean() < 0.5):
            shown = _spaced(middles[:, 0] * across, _SMALL + 1)
            top = ax.secondary_xaxis("top")
            top.set_ticks(middles[shown, 0], [self._jobs[at] for at in shown], rotation=90, **text)
            top.tick_params(length=2, color="0.6")
            top.spines["top"].set_visible(False)

    def _points_per_unit(self) -> tuple[float, float]:
        """The scale along the time axis and down the machines, once the margins are settled."""
        figure = self._ax.get_figure(root=True)
        if figure is not None and (engine := figure.get_layout_engine()) is not None:
            engine.execute(figure)
        box, points = self._ax.get_window_extent(), 72 / self._ax.figure.dpi
        return box.width * points / self._span, 0.85 * box.height * points / len(self._rows)

    def _bars(
        self, begin: Numbers, end: Numbers, shown: Bools, height: float = _BAR, **style: Any
    ) -> None:
        left, right, row = begin[shown], end[shown], self._timetable.placing.machines[shown]
        low, high = row - height / 2, row + height / 2
        corners = np.array([(left, low), (left, high), (right, high), (right, low)])
        self._ax.add_collection(
            PolyCollection(list(corners.transpose(2, 0, 1)), **style), autolim=False
        )

    def _marks(self, name: str, times: Numbers, row: float, **style: Any) -> None:
        if len(times):
            style |= {"linestyle": "none", "markersize": 5 if self._few else 3}
            self._ax.plot(times, np.full(len(times), row), clip_on=False, zorder=3, **style)
            self._key[name] = Line2D([], [], **style)

    def _clock_axis(self, clock: Clock) -> None:
        labels = ticks(clock, self._begin, self._end)
        self._ax.set_xticks(list(labels), list(labels.values()))


def _spaced(places: Numbers, gap: float) -> list[int]:
    """The indices of as many places as keep a gap between them."""
    ascending = places.argsort(kind="stable").tolist()
    kept: list[int] = ascending[:1]
    for index in ascending:
        if places[index] - places[kept[-1]] >= gap:
            kept.append(index)
    return kept
