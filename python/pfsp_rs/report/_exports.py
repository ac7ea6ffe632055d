"""Tables as CSV, Markdown and LaTeX. Names stay text in each."""

import re

from pfsp_rs.model import _text
from pfsp_rs.report._document import Table
from pfsp_rs.writing._csv import csv_rows

_LATEX = str.maketrans(
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[*"}  # After a row's end these would be arguments.
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)
_ROWS_ON_A_PAGE = 40


def as_csv(table: Table) -> str:
    """Numbers keep all their digits."""
    return csv_rows(table.header, table.rows)


def as_markdown(table: Table) -> str:
    rule = ["---" if show is None else "---:" for _, show in table.columns]
    body = [
        [
            f"**{_markdown(text)}**" if (r, c) in table.bold else _markdown(text)
            for c, text in enumerate(row)
        ]
        for r, row in enumerate(table.shown())
    ]
    rows = [list(map(_markdown, table.header)), rule, *body]
    return f"{_markdown(table.caption)}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)


def as_latex(table: Table) -> str:
    """A long table breaks over pages, and a wide one shrinks to the line."""
    alignment = "".join("l" if show is None else "r" for _, show in table.columns)
    caption = rf"\caption{{{_latex(table.caption)}}}\label{{tab:{table.name}}}"
    head = [r"\toprule", " & ".join(map(_latex, table.header)) + r" \\", r"\midrule"]
    body = [
        " & ".join(
            rf"\textbf{{{_latex(text)}}}" if (r, c) in table.bold else _latex(text)
            for c, text in enumerate(row)
        )
        + r" \\"
        for r, row in enumerate(table.shown())
    ]
    if len(body) > _ROWS_ON_A_PAGE:
        lines = [
            r"% Needs \usepackage{booktabs,longtable}",
            r"\begingroup\scriptsize\setlength{\tabcolsep}{3pt}",
            *(rf"\begin{{longtable}}{{{alignment}}}", caption + r" \\"),
            *(*head, r"\endfirsthead", *head, r"\endhead", *body, r"\bottomrule"),
            *(r"\end{longtable}", r"\endgroup"),
        ]
    else:
        lines = [
            r"% Needs \usepackage{booktabs,graphicx}",
            *(r"\begin{table}", r"\centering", caption),
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            *(rf"\begin{{tabular}}{{{alignment}}}", *head, *body, r"\bottomrule"),
            *(r"\end{tabular}}", r"\end{table}"),
        ]
    return "\n".join(lines) + "\n"


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&$~#]", r"\\\g<0>", _text.printable(text))


def _latex(text: str) -> str:
    return _text.printable(text).translate(_LATEX)
