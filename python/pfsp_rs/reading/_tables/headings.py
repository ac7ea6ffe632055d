"""Tells a table's title, its headings and its body apart."""

from collections import Counter

import numpy as np

from pfsp_rs.reading import _labels, _units
from pfsp_rs.reading._cells import Kind
from pfsp_rs.reading._grid import Grid, any_across, any_down
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.power import is_power, role_of
from pfsp_rs.reading._tables.table import Table


def table_in(region: Grid, options: Options) -> Table | None:
    """The table in a region, unless the region holds only words."""
    if listing := _list_of_machines(region, options):
        return listing
    values = any_across(region.valued)
    if not values.any():
        return _worded_table(region, options)
    counts = region.filled.sum(axis=1)
    first = int((values & (2 * counts > np.median(counts[values]))).argmax())
    top, ambiguity = _row_of_headings(region, first), None
    if options.header is False:
        top = None
    elif top is None and first + 1 < region.height:
        heads = options.header or _numbers_are_headings(region.take(slice(first, None)))
        if heads is None:
            ambiguity = (
                f"{region.row_place(first)} is ambiguous: it may number the columns or hold times."
                f" {options.either('header', True, False)}"
            )
        top = first if heads else None
    start = first if top is None else top + 1 + holds_units(region, top + 1)
    headings, above = None, range(start if top is None else top)
    if top is not None:
        headings, joined = _two_rows(region, top)
        above = above[:-1] if joined else above
        if start > top + 1:
            ambiguity = _contradiction(region, top + 1, headings)
            headings = with_units(headings, region.row_text(top + 1))
    title = "\n".join(" ".join(filter(None, region.row_text(row))) for row in above)
    body = region.take(slice(start, None))
    used = any_down(body.filled) | np.array([bool(text) for text in headings or [""]])
    body = body.take(columns=used)
    if headings is not None:
        headings = _aligned([h for h, kept in zip(headings, used, strict=True) if kept], body)
    header_row = 0 if top is None else int(region.rows[top])
    table = Table(body, headings, options, title, header_row, ambiguity=ambiguity)
    for row in (*above[-10:], *range(len(above), start)):
        evidence = "above the headings" if row in above else "words above the numbers"
        label = next(filter(None, region.row_text(row)), "")
        table.marked.append(table.part(region.row_place(row), label, "headings", evidence))
    return table


def lists_machines(headings: list[str]) -> bool:
    """Whether they are only such as Stage, Machine, Count and Speed, which few rows need fill."""

    def kind(heading: str) -> str | None:
        words = set(_labels.name_words(heading))
        counts = words & _labels.COUNTS and words <= _labels.COUNTING
        if counts or role_of(heading) in ("speed", "factor"):
            return "fact"
        return "stage" if _labels.is_stage(heading) else _labels.role(heading)

    telling = set(map(kind, headings)) - {"other"}
    return len(telling) > 1 and telling <= {"stage", "machine", "fact"}


def _list_of_machines(region: Grid, options: Options) -> Table | None:
    for row in range(min(region.height - 1, 3)) if region.width < 10 else ():
        if not region.valued[: row + 1].any() and lists_machines(headings := region.row_text(row)):
            title = "\n".join(" ".join(filter(None, region.row_text(at))) for at in range(row))
            body = region.take(slice(row + 1, None))
            return Table(body, headings, options, title, int(region.rows[row]))
    return None


def _worded_table(region: Grid, options: Options) -> Table | None:
    """A list of jobs with their families or products has no number in it, nor has "1.5 kW"."""
    for row in range(min(region.height - 1, 10)):
        roles = list(map(_labels.role, headings := region.row_text(row)))
        table = Table(region.take(slice(row + 1, None)), headings, options)
        listed = "job" in roles and sum(role in ("job", "family", "priority") for role in roles) > 1
        if listed or is_power(table):
            return table
    return None


def _row_of_headings(region: Grid, first: int) -> int | None:
    """The last row above the data that has words over most of its values."""
    valued = region.valued[first : first + 20].any(axis=0)
    found = None
    for row in range(max(0, first - 5), first):
        filled, known = region.filled[row], any(map(_labels.role, region.row_text(row)))
        covered = (filled if known else region.worded[row] | region.valued[row]) & valued
        if (
            filled.sum() < min(2, valued.sum())
            or region.valued[row].all()
            or holds_units(region, row)
        ):
            continue
        if 2 * covered.sum() + known > valued.sum() and not _is_job(region, row, found):
            found = row
    return found


def _is_job(region: Grid, row: int, header: int | None) -> bool:
    """Whether a row without times stands under a whole header, with a name under "Job"."""
    if header is None or (region.filled[row] & ~region.filled[header]).any():
        return False
    pairs = zip(region.row_text(header), region.row_text(row), strict=True)
    names = (name for heading, name in pairs if _labels.role(heading) == "job")
    return any(
        name and _labels.role(name) is None and not name.startswith(("(", "[")) for name in names
    )


def _numbers_are_headings(grid: Grid) -> bool | None:
    """Whether the first row heads the others although it holds numbers. None if nothing tells."""
    corner, *rest = grid.row_text(0)
    labels = grid.column_text(0)[1:]
    roles = set(map(_labels.role, rest))
    if _labels.role(corner) in ("job", "machine", "id") or roles & {
        "due",
        "weight",
        "priority",
        "release",
    }:
        return not roles & {"job", "id"} or grid.kinds[0, 0] != Kind.VALUE
    if _labels.words(corner)[:1] == ["from"] or (not corner and rest == labels):
        return True
    numbers = [text for text in rest if _labels.role(text) != "total"]
    if not corner:
        return bool(grid.kinds[1, 0] == Kind.TEXT) or (
            len(numbers) > 1 and _labels.counts_up(numbers)
        )
    if grid.kinds[0, 0] == Kind.VALUE:
        return None if grid.width > 3 and _labels.counts_up([corner, *numbers]) else False
    if len(numbers) < 3 or not _labels.counts_up(numbers) or _labels.in_series(corner, labels):
        return False
    return True if _labels.in_series(labels[0], labels[1:]) else None


def _two_rows(region: Grid, top: int) -> tuple[list[str], bool]:
    """The headings, and whether they took words from the row above: "Cut" over "Setup", "Run"."""
    lower = [" ".join(text.split()) for text in region.row_text(top)]
    if top == 0 or not region.filled[top - 1, 1:].any():
        return lower, False
    upper = [" ".join(text.split()) for text in region.row_text(top - 1)]
    spread, repeats = _labels.filled_down(upper), Counter(lower)
    groups, pairs = Counter(spread), Counter(zip(spread, lower, strict=True))
    is_preamble = any(text.endswith(":") for text in upper)
    adjoins = region.rows[top] == region.rows[top - 1] + 1 and not is_preamble
    worded, headings, joined = not region.valued[top - 1].any(), [], False
    for own, over, group in zip(lower, upper, spread, strict=True):
        if adjoins and own and group not in ("", own) and pairs[group, own] == 1:
            figure = _is_qualifier(own) or (
                _is_qualifier(group, run=False) and not _labels.role(own)
            )
            if repeats[own] > 1 or (figure and worded and groups[group] > 1):
                own, joined = f"{group} {own}", True
            elif not _labels.role(own) and not _units.split(own)[1].unit:
                own = with_units([own], [_unit_of(group)])[0]
        headings.append(own or (over if _labels.role(over) else ""))
    return [own or over * joined for own, over in zip(headings, upper, strict=True)], joined


def _is_qualifier(label: str, run: bool = True) -> bool:
    """Whether a heading says which of a machine's figures this is, and not which machine's."""
    words = set(_labels.name_words(label))
    kinds = ("setup", "time") if run else ("setup",)
    return _labels.role(label) in kinds or (bool(words) and words <= _labels.NOT_PLANNED)


def _unit_of(label: str) -> str:
    """What a heading such as "Times (min/pc)" has in brackets, if that is a measure."""
    inside = (found[1] for found in _units.BRACKETS.finditer(label))
    return next((text for text in inside if _units.measure(text)), "")


def _contradiction(region: Grid, row: int, headings: list[str]) -> str | None:
    for column, (heading, cell) in enumerate(zip(headings, region.row_text(row), strict=True)):
        own, below = _units.split(heading)[1].unit, _units.split(f"({cell.strip('()[]')})")[1].unit
        if own and below and own != below:
            return f"{region.place(row, column)} says {below}, but the heading above it says {own}"
    return None


def with_units(headings: list[str], units: list[str]) -> list[str]:
    """The headings with a row of units joined on, where they do not say the same already."""
    joined = []
    for own, spread, cell in zip(headings, _labels.filled_down(headings), units, strict=True):
        unit = cell.strip("()[]-–")
        name = spread if _units.is_unit(unit) else own
        said = unit == name or _units.split(name)[1] == _units.measure(unit)
        joined.append(f"{name} ({unit})" if _units.is_unit(unit) and not said else name)
    return joined


def holds_units(region: Grid, row: int) -> bool:
    """Whether a row says only what the columns count, as in "-, min, min, kg"."""
    if not 0 < row < region.height - 1 or region.valued[row].any():
        return False
    # A heading that is merged over both rows stands in both.
    pairs = zip(region.row_text(row), region.row_text(row - 1), strict=True)
    texts = [text for text, over in pairs if text.strip("()[]-–") and text != over]
    units = [text for text in texts if text[0] in "([" or _units.is_unit(text)]
    return region.filled[row - 1].sum() > 1 and (not texts or 2 * len(units) > len(texts))


def _aligned(headings: list[str], body: Grid) -> list[str]:
    """Moves the headings right where their writer left out the corner, as R does."""
    lacks_corner = len(headings) > 2 and not headings[-1] and body.filled[:, -1].all()
    if lacks_corner and body.medium == "text" and _labels.role(headings[0]) is None:
        named = body.worded[:, 0].all()
        machine_first = _labels.is_machine(headings[0]) or _labels.in_series(
            headings[0], headings[1:]
        )
        if machine_first and (named or _labels.counts_up(body.column_text(0))):
            return ["", *headings[:-1]]
    return headings
