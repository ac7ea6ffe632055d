"""The commands that do what the page did."""

import os
import shlex
import subprocess
from collections.abc import Mapping, Sequence
from typing import Any

from pfsp_rs.app import _settings
from pfsp_rs.app._uploads import Upload
from pfsp_rs.app._work import Work
from pfsp_rs.instance import Instance
from pfsp_rs.model import _text
from pfsp_rs.reading._options import Flags


def command(name: str, work: Work, options: Mapping[str, Any]) -> list[str]:
    """For the folder that holds the user's files. A list of texts repeats its flag."""
    given = _settings.values(_settings.among(work.choices, _settings.READING)) | dict(options)
    words = ["pfsp", name, path_of(work.source)]
    for option, value in given.items():
        for each in value if isinstance(value, list) else [value] * (value is not None):
            words += Flags().words(option, _text.number(each) if type(each) is float else each)
    return words


def path_of(upload: Upload) -> str:
    return "./" * upload.name.startswith("-") + upload.name


def jobs_text(instance: Instance, jobs: Sequence[int]) -> str:
    """By name, unless a flag could not hold the names as they are."""
    names = [instance.job_names[job] for job in jobs]
    if not all(name.isprintable() and name == name.strip() for name in names):
        return ",".join(str(job + 1) for job in jobs)
    quoted = ('"{}"'.format(n.replace('"', '""')) if {*n} & {*',"'} else n for n in names)
    return ",".join(quoted)


def pins_text(work: Work) -> str | None:
    """None where they are the file's own."""
    pins = work.shown.sequence[: work.pinned]
    return None if pins == work.instance._pins(None) else jobs_text(work.instance, pins)


def as_typed(words: Sequence[str]) -> str:
    words = list(map(_text.printable, words))
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
