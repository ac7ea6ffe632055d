"""Writes a report: one HTML page that needs no other file, and its tables and figures apart."""

import base64
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

import jinja2
import matplotlib.figure

from pfsp_rs import _core
from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.report import _exports
from pfsp_rs.report._document import Figure, Section, Table
from pfsp_rs.writing._atomic import write_atomically
from pfsp_rs.writing._charts.lettering import Lettering
from pfsp_rs.writing._charts.picture import figure_bytes
from pfsp_rs.writing._matplotlib import drawing, file_settings

_TABLE_FORMATS = {"csv": _exports.as_csv, "md": _exports.as_markdown, "tex": _exports.as_latex}


def write_page(page: Path, title: str, sections: Sequence[Section]) -> Path:
    tables, figures = (page.with_name(f"{page.stem}-{kind}") for kind in ("tables", "figures"))
    blocks = [block for section in sections for block in section.blocks]
    cells = (
        cell for each in blocks if isinstance(each, Table) for row in each.rows for cell in row
    )
    fonts = Lettering({cell for cell in cells if isinstance(cell, str)}).style["fontfamily"]
    images = {}
    for block in blocks:
        if isinstance(block, Table):
            for suffix, export in _TABLE_FORMATS.items():
                _write(tables / f"{block.name}.{suffix}", export(block))
        elif isinstance(block, Figure):
            svg, pdf = _drawn(block, fonts)
            images[block.name] = base64.b64encode(svg).decode()
            _write(figures / f"{block.name}.pdf", pdf)

    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["printable"] = _text.printable
    environment.tests["a"] = isinstance
    template = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    html = environment.from_string(template).render(
        title=title,
        sections=sections,
        images=images,
        version=_core.VERSION,
        Table=Table,
        Figure=Figure,
    )
    _write(page, html)
    return page


def _drawn(figure: Figure, fonts: list[str]) -> tuple[bytes, bytes]:
    """As SVG and as PDF."""
    with drawing(file_settings() | {"font.family": fonts}):
        canvas = matplotlib.figure.Figure(figure.size, layout="constrained")
        figure.draw(canvas.add_subplot())
        svg = figure_bytes(canvas, "svg")
        canvas.set_layout_engine("none")
        return svg, figure_bytes(canvas, "pdf")


def _write(file: Path, content: str | bytes) -> None:
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {file.parent}: {error.strerror}") from None
    write_atomically(file, content)
