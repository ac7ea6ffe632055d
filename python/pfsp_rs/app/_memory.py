"""What the user chose for a file, kept for the next one with the same headings.

A saved `Layout` confirms every role. This keeps only what was chosen, so that a doubt which nobody
settled is raised again.
"""

import hashlib
import json
from pathlib import Path

from pfsp_rs.app import _settings
from pfsp_rs.app._reading import Reading
from pfsp_rs.app._settings import Choices
from pfsp_rs.errors import InputError
from pfsp_rs.io._layout import LASTING
from pfsp_rs.reading import _formats, _json, _preview
from pfsp_rs.reading._options import ROLES
from pfsp_rs.reading._sources import naming
from pfsp_rs.writing._atomic import write_atomically
from pfsp_rs.writing._json import json_text

_FORMAT = "pfsp-choices"


def file_for(folder: Path, plain: Reading) -> Path | None:
    """By the headings of the table of times, as it is read without any choices."""
    times = [table for table in plain.tables if table.role == "times"]
    headings = [heading for table in times for heading in _preview.headings(plain.parts, table)]
    digest = hashlib.sha256(json.dumps(headings).encode()).hexdigest()
    return folder / f"{digest[:32]}.json" if any(headings) else None


def lasting(choices: Choices) -> Choices:
    """Next week's file has another start, and other rows in the same places."""
    return {
        (setting, key): text
        for (setting, key), text in _settings.among(choices, (*LASTING, *ROLES)).items()
        if setting != "rows" or not key.rpartition("!")[2].isdecimal()
    }


def fitting(choices: Choices, plain: Reading) -> Choices:
    """Without the roles for what this file lacks."""
    return {
        (setting, key): text
        for (setting, key), text in choices.items()
        if setting not in ROLES or _preview.has(plain.parts, setting, key)
    }


def keep(file: Path, choices: Choices) -> None:
    try:
        if not choices:
            return file.unlink(missing_ok=True)
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {file}: {error.strerror}") from None
    entries = [[*place, text] for place, text in choices.items()]
    return write_atomically(file, json_text(_FORMAT, {"choices": entries}, ["choices"]))


def recall(file: Path) -> Choices:
    choices: Choices = {}
    if not file.exists():
        return choices
    with naming(file):
        _json.check_format(document := _formats.document_in(file), _FORMAT)
        try:
            for entry in document["choices"]:
                choices = _settings.with_choice(choices, *entry)
        except (KeyError, TypeError):
            raise InputError('expected "choices", each with a setting, a key and a text') from None
    return lasting(choices)
