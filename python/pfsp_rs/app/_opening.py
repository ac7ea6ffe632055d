"""The first work that a file of jobs, or a saved plan, makes."""

from dataclasses import replace
from pathlib import Path

from pfsp_rs.app import _memory
from pfsp_rs.app._reading import read
from pfsp_rs.app._uploads import Upload
from pfsp_rs.app._words import message
from pfsp_rs.app._work import Work
from pfsp_rs.energy import Front
from pfsp_rs.errors import InputError
from pfsp_rs.io import load_result
from pfsp_rs.io._load import is_saved_plan
from pfsp_rs.result import Result


def opened(source: Upload, memories: Path) -> Work:
    """Raises only for a file that no choice could make readable."""
    with source.naming():
        plain = read(source, {})
        pieces = message(plain.error or "", plain.offers)
        if plain.error and not plain.parts and not any("setting" in each for each in pieces):
            raise InputError(plain.error)
        work = Work(deed=f"Opened {source.name}", source=source, choices={}, reading=plain)
        if not plain.parts and is_saved_plan(source.path):
            return _with_saved_plan(work)
        work = _as_last_time(replace(work, memory=_memory.file_for(memories, plain)))
        return work if work.reading.instance is None else work.in_the_file_s_order(work.deed)


def _with_saved_plan(work: Work) -> Work:
    saved = load_result(work.source.path)
    work = replace(work, keeps_its_start=saved.instance.start is not None)
    if isinstance(saved, Front):
        return replace(work, front=saved).at_point(work.deed, saved._knee_index)
    if isinstance(saved, Result):
        work = replace(work, choices={("objective", ""): saved.objective})
    return work.with_plan(work.deed, saved)


def _as_last_time(work: Work) -> Work:
    try:
        choices = {} if work.memory is None else _memory.recall(work.memory)
    except InputError as error:
        # The file may be a newer release's, so it is left as it is.
        return replace(work, deed=f"{work.deed}, without your last choices: {error}", memory=None)
    if not choices:
        return work
    reading = read(work.source, choices)
    if reading.error and (fitting := _memory.fitting(choices, work.reading)) != choices:
        choices, reading = fitting, read(work.source, fitting)
    return replace(work, choices=choices, recalled=choices, reading=reading)
