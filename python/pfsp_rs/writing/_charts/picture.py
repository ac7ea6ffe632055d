"""Figures as PNG, SVG or PDF."""

import io
from textwrap import wrap

from pfsp_rs.writing._matplotlib import drawing, file_settings

# isort: split
from matplotlib.figure import Figure

from pfsp_rs.model import _text
from pfsp_rs.model._ranking import Ranking
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._trade_off import TradeOff
from pfsp_rs.writing._charts import gantt, trade_off
from pfsp_rs.writing._charts.lettering import Lettering
from pfsp_rs.writing._summary import CHECK

_DPI = 150
_LETTERS_AN_INCH, _INCHES_A_LINE, _LINES_A_DOUBT = 13, 0.16, 4


def picture(
    subject: Timetable | TradeOff | Ranking,
    critical_path: bool,
    file_format: str,
    doubts: list[str],
    dpi: int = _DPI,
) -> bytes:
    with drawing(file_settings()):
        if isinstance(subject, TradeOff):
            figure = _figure(*trade_off.SIZE, doubts)
            trade_off.draw(subject, figure.add_subplot())
        elif isinstance(subject, Ranking):
            from pfsp_rs.writing._charts import ranks

            figure = _figure(*subject.size, doubts)
            ranks.draw(subject, figure.add_subplot())
        else:
            figure = _figure(*gantt.size(subject), doubts)
            gantt.fill(subject, figure, critical_path, any_script=file_format == "svg")
        return figure_bytes(figure, file_format, dpi)


def _figure(width: float, height: float, doubts: list[str]) -> Figure:
    """A figure of that size, with any doubts in a band above."""
    room, texts = int(width * _LETTERS_AN_INCH), [f"{CHECK}: {_text.printable(d)}" for d in doubts]
    lines = [
        line
        for text in texts
        for line in wrap(text, room, max_lines=_LINES_A_DOUBT, break_on_hyphens=False)
    ]
    figure = Figure(figsize=(width, height + _INCHES_A_LINE * len(lines)), layout="constrained")
    if lines:
        band = {"facecolor": "#ffe9a8", "edgecolor": "none", "pad": 3}
        style = {"x": 0.01, "ha": "left", "fontsize": 9, "bbox": band, **Lettering(lines).style}
        figure.suptitle("\n".join(lines), **style)
    return figure


def figure_bytes(figure: Figure, file_format: str, dpi: int = _DPI) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=file_format, dpi=dpi)
    return buffer.getvalue()
