"""An order of jobs, as a person types it."""

import csv
import difflib
import re

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _text


def parse_sequence(text: str, instance: Instance) -> list[int]:
    """All jobs, as 0-based indices."""
    jobs = parse_jobs(text, instance)
    if missing := [
        instance.job_names[job] for job in sorted({*range(instance.num_jobs)} - {*jobs})
    ]:
        raise InputError(
            f"the sequence lacks {_text.counted(len(missing), 'job')}: {_text.listed(missing)}"
        )
    return jobs


def parse_jobs(text: str, instance: Instance, what: str = "the sequence") -> list[int]:
    """Job names, or numbers from 1, as 0-based indices. Where both would do, names count."""
    names = {name: job for job, name in enumerate(instance.job_names)}
    numbers = {str(job + 1): job for job in range(instance.num_jobs)}
    folded = {name.casefold(): job for name, job in names.items()}
    readings = _splits(text)
    for known, spell in ((names, str), (numbers, str), (folded, str.casefold)):
        for words in ([*map(spell, each)] for each in readings):
            # Among jobs that are named by numbers, a few other numbers are more likely a slip.
            unclear = (
                known is numbers and len(words) < len(names) and any(map(str.isdecimal, names))
            )
            if (
                len(known) == len(names)
                and len({*words} & known.keys()) == len(words)
                and not unclear
            ):
                return [known[word] for word in words]
    attempts = [(known, words) for known in (names, numbers) for words in readings]
    known, words = max(attempts, key=lambda pair: sum(word in pair[0] for word in pair[1]))
    raise InputError(_fault(words, known, what))


def _splits(text: str) -> list[list[str]]:
    """The ways to cut the text into jobs, whose names may hold spaces or, in quotes, commas."""
    line = re.sub(r"\s*[\r\n]+\s*", ",", text.strip())
    quoted = (next(csv.reader([line], delimiter=mark, skipinitialspace=True), []) for mark in ",;")
    loose = re.split(r"[\s,;]+", line.strip("[]()"))
    return [[word.strip() for word in words if word.strip()] for words in (*quoted, loose)]


def _fault(words: list[str], known: dict[str, int], what: str) -> str:
    seen = set()
    for word in words:
        if word not in known:
            close = [] if word.isdecimal() else difflib.get_close_matches(word, known, n=1)
            hint = (
                f"Did you mean {close[0]!r}?"
                if close
                else f"Give names, or numbers from 1 to {len(known)}"
            )
            return f"{what} holds {word!r}, which is not a job. {hint}"
        if word in seen:
            return f"{what} holds job {word} twice"
        seen.add(word)
    return "the jobs are named by numbers, so give some of them by their names"
