"""A file or a frame, as the arguments of each instance in it."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock, _text
from pfsp_rs.model._arguments import Arguments, checked, horizon
from pfsp_rs.reading import _formats, _frame, _labels
from pfsp_rs.reading._draft import Draft, Entry
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.attributes import UNUSED_DUE_DATES
from pfsp_rs.reading._tables.changeovers import add_changeovers
from pfsp_rs.reading._tables.sheets import Contents


def from_frame(frame: object, options: Options) -> Arguments:
    if not _frame.is_frame(frame):
        raise InputError(f"expected a path or a data frame, not {type(frame).__name__}")
    table = _frame.frame_table(frame)
    if not table.body.height or not table.body.width:
        raise InputError("the frame is empty: expected a row for each job")
    return finish(Contents(options, jobs=[table]).entries()[0].read(), options)


def from_file(file: Path, options: Options, every: bool) -> Iterator[Arguments]:
    entries, notes = _formats.entries_in(_formats.load(file), options)
    names = _names(entries, file)
    chosen = range(len(entries) if every else 1)
    if options.instance is not None:
        first = _formats.position(names, options.instance, "instance")
        chosen = range(first, first + 1)
    for index in chosen:
        draft = entries[index].read()
        draft.name = names[index]
        draft.notes = [*_origin(entries, index, options, every), *draft.notes, *notes]
        yield finish(draft, options, (file.absolute(),))


def warn_of(notes: Iterable[str]) -> None:
    for note in notes:
        if note.startswith(UNUSED_DUE_DATES):
            warnings.warn(note, stacklevel=3)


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
    draft.start = options.start or draft.start
    draft.flow = options.flow or draft.flow
    if options.setups is not None:
        with naming(file := Path(options.setups).expanduser()):
            tables = _formats.changeover_tables(_formats.load(file), options)
            add_changeovers(draft, tables, options, origin=file.name)
        files = (*files, file.absolute())
    if unused := [part + remark for part, remark in draft.unused.items()]:
        draft.notes.append(f"left out {_text.listed(unused, most=12)}")
    arguments = draft.arguments()
    arguments.update(notes=list(dict.fromkeys(draft.notes)), _files=files)
    if draft.due_dates is not None and np.isnan(due := np.asarray(draft.due_dates, float)).any():
        # A job with no due date gets one that no schedule can miss.
        never = np.ceil(horizon(checked(arguments | {"due_dates": None})))
        arguments["due_dates"] = np.nan_to_num(due, nan=never)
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
