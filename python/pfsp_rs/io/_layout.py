"""A file's layout: to look at, to save, to edit, and to read the next such file by."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _text
from pfsp_rs.reading import _formats, _json
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._parts import COLUMN_ROLES, FOUND_ROLES, ROW_ROLES, TABLE_ROLES, Part
from pfsp_rs.reading._sources import naming
from pfsp_rs.writing._atomic import check_writable, write_atomically
from pfsp_rs.writing._json import json_text
from pfsp_rs.writing._notebook import Card, Displayed
from pfsp_rs.writing._summary import CHECK, Lines, as_table, as_text

LASTING = (
    *("per_piece", "hidden", "jobs_in", "header", "decimal", "date_order", "empty", "encoding"),
    *("time_unit", "flow", "setups", "timezone", "skip_zeros", "parallel", "lines"),
)
"""The options that hold for next week's file too. Its start and its sheet will be others."""
_OF_ROWS_AND_COLUMNS = tuple(dict.fromkeys((*COLUMN_ROLES, *ROW_ROLES, *FOUND_ROLES)))


@dataclass
class Layout(Displayed):
    """What the reader takes each part of a file for. Print it for a table."""

    parts: list[Part]
    options: dict[str, Any]
    """The arguments of `read` that go with it."""
    doubts: list[str] = field(default_factory=list)
    error: str | None = None
    """Why the file cannot be read as it is."""
    _instance: Instance | None = field(default=None, repr=False, compare=False)
    _files: tuple[Path, ...] = field(default=(), repr=False)

    @classmethod
    def _of(
        cls,
        source: object,
        options: Options,
        parts: list[Part],
        doubts: list[str],
        instance: Instance | None = None,
        error: str | None = None,
    ) -> "Layout":
        kept = {name: getattr(options, name) for name in LASTING}
        files = (
            [source, options.setups] if isinstance(source, str | os.PathLike) else [options.setups]
        )
        paths = tuple(Path(file).expanduser().absolute() for file in files if file is not None)
        kept["timezone"] = options.zone
        kept["setups"] = None if options.setups is None else str(paths[-1])
        return cls(parts, kept, doubts, error, instance, paths)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes JSON with a line for each part, for `read` to take as its `layout`."""
        file = check_writable(path, self._files)
        if file.suffix.lower() != ".json":
            raise InputError(f"cannot write {file}: a layout's name ends with .json")
        write_atomically(file, self._document())

    def _document(self) -> str:
        content = {"check": self.doubts, "error": self.error, "options": self.options}
        parts = [{key: v for key, v in vars(part).items() if key[0] != "_"} for part in self.parts]
        return json_text(_json.LAYOUT, content | {"parts": parts}, ("check", "parts"))

    def _rows(self) -> list[tuple[str, str, str, str]]:
        rows = [("Part", "Name", "Role", "Evidence")] if self.parts else []
        for part in self.parts:
            place = f"table {part.table}" if part.kind == "table" else f"  {part.place}"
            name = part.place if part.kind == "table" else part.name
            rows.append((place, name, part.role + " ?" * bool(part.doubt), part.evidence))
        return rows

    def _lines(self) -> Lines:
        summary = str(self._instance or "").partition("\n")[0]
        outcome = ("Refused", self.error) if self.error else ("Read as", summary)
        return [outcome, *((CHECK, doubt) for doubt in self.doubts)]

    def _card(self) -> Card:
        return Card(self._lines(), self._rows())

    def __str__(self) -> str:
        return "\n\n".join(filter(None, (as_table(self._rows()), as_text(self._lines()))))


def options_of(arguments: dict[str, Any], kind: type[Options] = Options) -> Options:
    """The arguments of `read`, with what their layout adds."""
    if (layout := arguments.pop("layout", None)) is None:
        return kind(**arguments)
    if isinstance(layout, Layout):
        return _merged(layout, arguments, kind)
    if not isinstance(layout, str | os.PathLike):
        raise InputError(f"layout must be a Layout or a path, not {type(layout).__name__}")
    kind(**arguments)  # So that a fault in these is not blamed on the layout.
    with naming(file := Path(layout).expanduser()):
        return _merged(_loaded(_formats.document_in(file)), arguments, kind)


def _merged(layout: Layout, arguments: dict[str, Any], kind: type[Options]) -> Options:
    for name in layout.options:
        _checks.choice("option", name, LASTING)
    for name in ("time_unit", "setups"):
        if not isinstance(layout.options.get(name), str | None):
            raise InputError(f"the option {name} must be a text")
    for part in layout.parts:
        roles = TABLE_ROLES if part.kind == "table" else _OF_ROWS_AND_COLUMNS
        try:
            _checks.choice("kind", part.kind, ("table", "row", "column"))
            _checks.choice("role", part.role, roles)
        except InputError as error:
            raise InputError(f"{part.place} ({part.name}): {error}") from None
    given = {name: value for name, value in arguments.items() if value is not None}
    return kind(**layout.options | given, layout=layout.parts)


def _loaded(document: Any) -> Layout:
    _json.check_format(document, _json.LAYOUT)
    options, entries = document.get("options", {}), document.get("parts", [])
    if not isinstance(options, dict) or not isinstance(entries, list):
        raise InputError('expected "options" to be an object, and "parts" a list')
    keys, parts = ("table", "kind", "place", "name", "role"), []
    for number, entry in enumerate(entries, 1):
        if not isinstance(entry, dict) or not all(isinstance(entry.get(key), str) for key in keys):
            raise InputError(f"part {number}: expected a text for each of {_text.listed(keys)}")
        parts.append(Part(**{key: entry[key] for key in keys}, evidence=str(entry.get("evidence"))))
    return Layout(parts, options)
