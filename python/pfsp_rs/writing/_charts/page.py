"""The Gantt chart as one HTML file that needs nothing else."""

from datetime import datetime
from importlib.resources import files
from typing import Any

import jinja2

from pfsp_rs.model import _clock, _text
from pfsp_rs.model._critical import critical_operations
from pfsp_rs.model._draw import Draw
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.writing import _records
from pfsp_rs.writing._charts.axis import time_range
from pfsp_rs.writing._charts.colours import (
    BLOCKED,
    BUSY,
    CLOSED,
    FIXED_SETUP,
    INK,
    LATE,
    OFF,
    POWER,
    PRICE,
    RESTART,
    SETUP,
    bar_colours,
    dividers,
    key,
)
from pfsp_rs.writing._summary import Lines, doubts_in, shown_without_doubts


def templates(*others: jinja2.BaseLoader) -> jinja2.Environment:
    """Any page among them can include `chart.html` and `chart.css`."""
    loader = jinja2.ChoiceLoader([*others, jinja2.PackageLoader(__package__, ".")])
    return jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)


def chart_script() -> str:
    """It defines `ganttChart`, which shows `chart_data`."""
    names = ("paint.js", "controls.js")
    return "\n".join(files(__package__).joinpath(name).read_text("utf-8") for name in names)


def page(timetable: Timetable, summary: Lines, critical_path: bool) -> str:
    template, jobs = templates().get_template("page.html"), _records.jobs(timetable)
    return template.render(
        title=_text.printable(timetable.title),
        doubts=map(_text.printable, doubts_in(summary)),
        summary=shown_without_doubts(summary),
        headings=[name.replace("_", " ") for name in jobs],
        rows=[map(cell_text, row) for row in zip(*jobs.values(), strict=True)],
        critical_path=critical_path,
        data=chart_data(timetable),
        script=chart_script(),
    )


def cell_text(value: Any) -> str:
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(":00")
    return _text.printable(value) if isinstance(value, str) else _text.number(value)


def _key(timetable: Timetable) -> list[tuple[str, str, str]]:
    """Names, colours and shapes."""
    switches, dated = bool(timetable.draw and timetable.draw.off), timetable.due_dates is not None
    others = (
        ("changeover", SETUP, "thin", timetable.setups is not None),
        ("setup (darker)", FIXED_SETUP, "", timetable.included_setups is not None),
        ("blocked", BLOCKED, "thin", timetable.flow == "blocking"),
        ("closed", CLOSED, "", bool(timetable.closed)),
        ("busy before", BUSY, "", timetable.busy_until.max() > timetable.begin),
        ("switched off", OFF, "thin", switches),
        ("restart", RESTART, "thin", switches),
        ("pinned", INK, "dot", timetable.kept.any()),
        ("due", SETUP, "hollow", dated),
        ("due, and late", LATE, "mark", dated),
    )
    shades = [(_text.printable(name), colour, "speed") for name, colour in key(timetable).items()]
    return shades + [(name, colour, shape) for name, colour, shape, applies in others if applies]


def _heights(timetable: Timetable, shades: int) -> list[float]:
    """Where colours stand for speeds, a faster bar is taller too."""
    by_speed = timetable.shades is not None and shades > 1
    return [0.55 + 0.45 * shade / (shades - 1) if by_speed else 1 for shade in range(shades)]


def chart_data(timetable: Timetable, with_path: bool = True) -> dict[str, object]:
    """What the script draws. Tables are by position and stage."""
    clock, (palette, shades) = None, bar_colours(timetable)
    begin, end = time_range(timetable)
    if timetable.clock is not None:
        clock = {
            "origin": (timetable.clock.at(0) - datetime(1970, 1, 1)).total_seconds(),
            "seconds": _clock.seconds_in(timetable.time_unit),
            "changes": timetable.clock.changes(end),
        }
    setups = timetable.included_setups
    optional = {
        "due": timetable.due_dates,
        "release": timetable.release_dates,
        "included": setups,
        "included_end": None
        if setups is None
        else timetable.after_open_time(timetable.start, setups),
        "setups": timetable.setups,
    }
    return {
        "jobs": list(map(_text.printable, timetable.jobs)),
        "machines": list(map(_text.printable, timetable.machines)),
        "rows": timetable.placing.machines.tolist() if timetable.has_choices else None,
        "lines": timetable.floor.line_count,
        "linked": timetable.floor.has_one_machine_in(-1),
        "dividers": list(dividers(timetable).items()),
        "unit": timetable.time_unit,
        "clock": clock,
        "range": (begin, end),
        "work": timetable.work.tolist(),
        "closed": [spans.tolist() for spans in timetable.closed],
        "busy": timetable.busy_until.tolist(),
        "pinned": timetable.kept.astype(int).tolist(),
        "now": timetable.changes and timetable.changes.now,
        **{name: times.tolist() for name, times in timetable.times().items()},
        **{name: d.tolist() for name, d in optional.items() if d is not None},
        "tardiness": None if timetable.tardiness is None else timetable.tardiness.tolist(),
        "details": {name: values.tolist() for name, values in timetable.details.items()},
        "off": [times.tolist() for times in timetable.draw.off] if timetable.draw else [],
        "curves": _curves(timetable.draw) if timetable.draw else [],
        "critical": critical_operations(timetable).astype(int).tolist() if with_path else None,
        "shades": shades.tolist(),
        "palette": palette,
        "heights": _heights(timetable, len(palette)),
        "key": _key(timetable),
        "colours": {
            "ink": INK,
            "setup": SETUP,
            "fixed": FIXED_SETUP,
            "blocked": BLOCKED,
            "late": LATE,
            "closed": CLOSED,
            "busy": BUSY,
            "off": OFF,
            "restart": RESTART,
        },
    }


def _curves(draw: Draw) -> list[dict[str, object]]:
    """Those under the chart."""
    curves = [("Power (kW)", draw.edges, draw.kilowatts, POWER, draw.cap)]
    if (prices := draw.prices) is not None:
        curves.append(
            (_text.printable(prices.label), prices.edges, prices.values, f"{PRICE}55", None)
        )
    return [
        {
            "name": name,
            "edges": edges.tolist(),
            "values": values.tolist(),
            "colour": colour,
            "cap": cap,
        }
        for name, edges, values, colour, cap in curves
    ]
