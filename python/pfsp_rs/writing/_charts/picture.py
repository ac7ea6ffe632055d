"""Figures as PNG, SVG or PDF."""

import io
import warnings
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._trade_off import TradeOff
from pfsp_rs.writing._charts import gantt, trade_off


def picture(subject: Timetable | TradeOff, critical_path: bool, file_format: str) -> bytes:
    if isinstance(subject, TradeOff):
        figure = Figure(figsize=trade_off.SIZE, layout="constrained")
        trade_off.draw(subject, figure.add_subplot())
    else:
        figure = Figure(figsize=gantt.size(subject), layout="constrained")
        gantt.fill(subject, figure, critical_path, any_script=file_format == "svg")
    return figure_bytes(figure, file_format)


def figure_bytes(figure: Figure, file_format: str) -> bytes:
    buffer = io.BytesIO()
    settings: Any = {"svg.fonttype": "none", "svg.hashsalt": "gantt", "pdf.fonttype": 42}
    with mpl.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(buffer, format=file_format, dpi=150)
    return buffer.getvalue()
