"""How an object shows in a notebook: a few labelled lines, a short table and a chart."""

import base64
from abc import ABC, abstractmethod
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from pfsp_rs.model import _text
from pfsp_rs.model._ranking import Ranking
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._trade_off import TradeOff
from pfsp_rs.writing._summary import CHECK, Lines, as_table, as_text, doubts_in

_LONGEST_LINE, _LONGEST_DOUBT, _LONGEST_CELL = 400, 1000, 80
_MOST_ROWS, _MOST_DOUBTS = 24, 12
_MOST_DRAWN_JOBS, _MOST_DRAWN_OPERATIONS = 200, 2000
_CELL = "text-align:left;vertical-align:top;padding:0.2em 0.6em"
_DOUBTED = "background:#ffe9a8;color:#1c2733"
# Without these, a notebook would typeset whatever stands between two dollar signs.
_NOT_MATHEMATICS = "tex2jax_ignore mathjax_ignore"


class Card(NamedTuple):
    lines: Lines
    table: Sequence[Sequence[str]] = ()
    """The first row holds the headings."""
    chart: Timetable | TradeOff | Ranking | None = None


class Displayed(ABC):
    """Stays small however large the object is, since a notebook stores what it shows."""

    @abstractmethod
    def _card(self) -> Card: ...

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """For IPython in a terminal, which must not wait for a chart that it cannot show."""
        lines, table, _chart = _shortened(self._card())
        return {"text/plain": "\n\n".join(filter(None, (as_text(lines), as_table(table))))}

    def _repr_html_(self) -> str:
        lines, table, chart = _shortened(self._card())
        parts = [_lines_html(lines)]
        if table:
            parts.append(_table_html(table))
        if chart is not None:
            parts.append(_chart_html(chart))
        return f'<div class="{_NOT_MATHEMATICS}">\n' + "\n".join(parts) + "\n</div>"


def _shortened(card: Card) -> Card:
    lines, doubts = [], 0
    for label, text in card.lines:
        doubts += label == CHECK
        if label != CHECK or doubts <= _MOST_DOUBTS:
            lines.append((label, _cut(text, _LONGEST_DOUBT if label == CHECK else _LONGEST_LINE)))
        elif doubts == _MOST_DOUBTS + 1:
            lines.append((label, f"… {len(doubts_in(card.lines)) - _MOST_DOUBTS} more"))
    table = [[_cut(cell, _LONGEST_CELL) for cell in row] for row in card.table[: _MOST_ROWS + 1]]
    if more := len(card.table) - len(table):
        table.append([f"… {more} more", *[""] * (len(table[0]) - 1)])
    return Card(lines, table, card.chart)


def _cut(text: str, longest: int) -> str:
    """Between two items of a list, if it is one."""
    if len(text := _text.printable(text)) <= longest:
        return text
    end = text.rfind(", ", longest // 2, longest)
    return text[: longest if end < 0 else end + 2] + "…"


def _lines_html(lines: Lines) -> str:
    rows = (
        _cells("th", [label], f"{style};white-space:nowrap") + _cells("td", [text], style)
        for label, text in lines
        for style in [f"{_CELL};{_DOUBTED}" if label == CHECK else _CELL]
    )
    return _table("".join(f"<tr>{row}</tr>" for row in rows))


def _table_html(table: Sequence[Sequence[str]]) -> str:
    headings, *rows = table
    body = "".join(f"<tr>{_cells('td', row, _CELL)}</tr>" for row in rows)
    return _table(f"<thead><tr>{_cells('th', headings, _CELL)}</tr></thead><tbody>{body}</tbody>")


def _table(content: str) -> str:
    return f'<table style="margin:0 0 1em;table-layout:auto">{content}</table>'


def _cells(tag: str, texts: Sequence[str], style: str) -> str:
    return "".join(f'<{tag} style="{style}">{escape(text)}</{tag}>' for text in texts)


def _chart_html(subject: Timetable | TradeOff | Ranking) -> str:
    if isinstance(subject, Timetable):
        if len(subject.jobs) > _MOST_DRAWN_JOBS or subject.start.size > _MOST_DRAWN_OPERATIONS:
            return '<p>Too large to draw here: <code>save("plan.html")</code> can zoom.</p>'
    elif isinstance(subject, Ranking) and len(subject.names) > _MOST_ROWS:
        return "<p>Too large to draw here: see <code>pf.plot.critical_difference</code>.</p>"
    try:
        from pfsp_rs.writing._charts.picture import picture

        image = base64.b64encode(picture(subject, False, "png", [], dpi=90)).decode()
    except Exception as error:
        return f"<p>No chart: {escape(_cut(repr(error), _LONGEST_LINE))}</p>"
    title = escape(_cut(subject.title, _LONGEST_LINE))
    return f'<img src="data:image/png;base64,{image}" alt="{title}" style="max-width:100%">'
