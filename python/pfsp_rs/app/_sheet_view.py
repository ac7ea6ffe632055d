"""What the page shows of how the file was read."""

from functools import partial
from typing import Any

from pfsp_rs.app import _settings
from pfsp_rs.app._reading import Reading
from pfsp_rs.app._words import Message, choice_label, message, role_label
from pfsp_rs.app._work import Work
from pfsp_rs.model import _text
from pfsp_rs.reading._parts import GIVEN
from pfsp_rs.reading._preview import Strip, preview

_MOST_DOUBTS, _MOST_SHEETS, _LONGEST_CELL = 50, 12, 60


def file(work: Work) -> dict[str, Any]:
    reading, instance = work.reading, work.reading.instance
    doubts = reading.doubts[:_MOST_DOUBTS]
    if (more := len(reading.doubts) - len(doubts)) > 0:
        doubts.append(f"there are {more} more, which show as you settle these")
    return {
        "name": work.source.name,
        "identity": work.source.path.name,
        "title": instance and _text.printable(instance._title().rpartition(": ")[2]),
        "notes": [message(note, reading.offers) for note in (instance.notes if instance else ())],
        "error": reading.error and message(reading.error, reading.offers),
        "doubts": [_with_sheets(message(doubt, reading.offers), reading) for doubt in doubts],
        "choices": [
            {
                "setting": setting,
                "key": key,
                "text": text,
                "label": _text.printable(choice_label(setting, key, text)),
                "recalled": work.recalled.get((setting, key)) == text,
            }
            for (setting, key), text in _settings.among(work.choices, _settings.READING).items()
        ],
    }


def _with_sheets(pieces: Message, reading: Reading) -> Message:
    """A button for each sheet, in place of one that leads to the field for its name."""
    names = dict.fromkeys(table._cut.body.sheet for table in reading.tables if table._cut)
    buttons = [
        {"words": _text.printable(name), "setting": "sheet", "key": "", "text": name}
        for name in names
        if name
    ]
    usable = 1 < len(buttons) <= _MOST_SHEETS
    return [
        each
        for piece in pieces
        for each in (buttons if usable and piece.get("setting") == "sheet" else [piece])
    ]


def sheet(work: Work, name: str, page: int) -> dict[str, Any] | None:
    """The table of that name, or else the first."""
    reading, strip = work.reading, partial(_strip, work)
    if not (tables := reading.tables):
        return None
    table = next((each for each in tables if each.table == name), tables[0])
    found, doubted = (
        preview(reading.parts, table, page),
        {p.table for p in reading.parts if p.doubt},
    )
    return found and {
        "tables": [
            strip(Strip(each.place, each, "tables", each.table)) | {"doubt": each.table in doubted}
            for each in tables
        ],
        "shown": tables.index(table),
        "page": min(page, found.pages - 1),
        "pages": found.pages,
        "columns": list(map(strip, found.columns)),
        "rows": list(map(strip, found.rows)),
        "cells": [[_text.printable(cell[:_LONGEST_CELL]) for cell in row] for row in found.cells],
    }


def _strip(work: Work, strip: Strip) -> dict[str, Any]:
    found = {"place": strip.place, "setting": strip.option, "key": strip.key}
    if (part := strip.part) is None:
        return found
    evidence = "your choice" if part.evidence == GIVEN else part.evidence
    chosen = work.choices.get((strip.option or "", strip.key)) if work.reading.error else None
    return found | {
        "name": _text.printable(part.name),
        "role": chosen or part.role,
        "label": role_label(chosen or part.role),
        "evidence": _text.printable(evidence),
        "doubt": part.doubt is not None,
    }
