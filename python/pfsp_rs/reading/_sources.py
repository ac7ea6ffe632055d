"""A file or a frame, as the arguments of each instance in it."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from pfsp_rs.errors import InputError, ReadWarning
from pfsp_rs.model import _clock, _text
from pfsp_rs.model._arguments import Arguments
from pfsp_rs.reading import _formats, _frame, _labels
from pfsp_rs.reading._draft import Draft, Entry
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._parallel import add_machines
from pfsp_rs.reading._parts import Part
from pfsp_rs.reading._rules import add_rules, never
from pfsp_rs.reading._tables.assembly import Source, assemble
from pfsp_rs.reading._tables.changeovers import add_changeovers

_MOST_DOUBTS = 12
MORE = "doubts, which pfsp inspect shows"


def from_frame(frame: object, options: Options, layout: list[Part] | None = None) -> Arguments:
    if not _frame.is_frame(frame):
        raise InputError(f"expected a path or a data frame, not {type(frame).__name__}")
    table = _frame.frame_table(frame, options)
    if not table.body.height or not table.body.width:
        raise InputError("the frame is empty: expected a row for each job")
    return finish(assemble(Source(table), {}, [] if layout is None else layout), options)


def from_file(
    file: Path, options: Options, every: bool, layout: list[Part] | None = None
) -> Iterator[Arguments]:
    """Adds the parts of the file to the layout, if there is one, as far as the reading comes."""
    entries, remarks = _formats.entries_in(_formats.load(file), options)
    names = _names(entries, file)
    chosen = range(len(entries) if every else 1)
    if options.instance is not None:
        first = _formats.position(names, options.instance, "instance")
        chosen = range(first, first + 1)
    for index in chosen:
        draft = entries[index].read([] if layout is None else layout)
        draft.name = names[index]
        draft.notes = [*_origin(entries, index, options, every), *draft.notes, *remarks.notes]
        draft.doubts += remarks.doubts + ([] if every else _passed_over(entries, options))
        yield finish(draft, options, (file.absolute(),))


def warn_of(doubts: Iterable[str], stacklevel: int = 3) -> None:
    for doubt in doubts:
        warnings.warn(_text.printable(doubt), ReadWarning, stacklevel=stacklevel)


@contextmanager
def naming(file: Path) -> Iterator[None]:
    """Puts the file's name before the message of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def finish(draft: Draft, options: Options, files: tuple[Path, ...] = ()) -> Arguments:
    """Applies the options that hold for every kind of source."""
    draft.time_unit = _clock.agreed_unit(draft.time_unit, options.time_unit)
    draft.start = options.start or draft.start or options.otherwise.get("start")
    draft.flow = options.flow or draft.flow
    add_machines(draft, options)
    add_rules(draft, options)
    if options.setups is not None:
        with naming(file := Path(options.setups).expanduser()):
            tables = _formats.changeover_tables(_formats.load(file), options)
            add_changeovers(draft, tables, options, origin=file.name)
        files = (*files, file.absolute())
    if unused := [part + remark for part, remark in draft.unused.items()]:
        draft.notes.append(f"left out {_text.listed(unused, most=12)}")
    draft.doubts = list(dict.fromkeys(draft.doubts))
    if options.strict and draft.doubts:
        raise InputError(". ".join(draft.doubts[:_MOST_DOUBTS]))
    if (more := len(draft.doubts) - _MOST_DOUBTS) > 1:
        draft.doubts[_MOST_DOUBTS:] = [f"there are {more} more {MORE}"]
    arguments = draft.arguments()
    arguments.update(notes=list(dict.fromkeys(draft.notes)), _files=files, _power=draft.power)
    if draft.due_dates is not None and np.isnan(due := np.asarray(draft.due_dates, float)).any():
        arguments["due_dates"] = np.nan_to_num(due, nan=never(arguments))
    return arguments


def _names(entries: list[Entry], file: Path) -> list[str]:
    if len(entries) == 1:
        return [file.stem if entries[0].sheet or not entries[0].name else entries[0].name]
    numbered = (entry.name or f"{file.stem}-{number}" for number, entry in enumerate(entries, 1))
    return _labels.distinct(numbered)


def _origin(entries: list[Entry], index: int, options: Options, every: bool) -> list[str]:
    sheets = list(dict.fromkeys(entry.sheet for entry in entries if entry.sheet))
    notes = [f"sheet {entries[index].sheet}"] if sheets else []
    if len(entries) > 1 and not every and options.instance is None:
        if len(sheets) == len(entries):
            return [f"{notes[0]} (for {_text.listed(sheets[1:])}, give {options.name('sheet')})"]
        notes.append(
            f"the first of {len(entries)} instances (choose with {options.name('instance')})"
        )
    return notes


def _passed_over(entries: list[Entry], options: Options) -> list[str]:
    """A benchmark file is known to hold many instances. A second table may be more of the plan."""
    tables = [entry.table for entry in entries if entry.table]
    if len(tables) < 2 or options.instance is not None:
        return []
    option = "sheet" if len({entry.sheet for entry in entries}) == len(entries) else "instance"
    return [
        f"only {tables[0]} is planned, and not {_text.listed(tables[1:])}."
        f" Choose one with {options.name(option)}"
    ]
