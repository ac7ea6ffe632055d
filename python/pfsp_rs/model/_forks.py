"""Polars waits for ever in a process that was forked after its threads had started."""

import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

_PROCESS = Path("/proc/self")
_IMPORTED_IN = os.getpid()
_FORKED_WITHOUT_EXEC = 0x40


def check_polars() -> None:
    """Raises where polars would deadlock. Only Linux, where forks are usual, lets one tell."""
    if "polars" in sys.modules and _has_lost_its_threads(os.getpid()):
        raise RuntimeError(
            "this process was forked from one that had used polars, which would now wait for ever."
            ' Start it with multiprocessing.get_context("spawn") or "forkserver",'
            " or let experiment.run(workers=...) start the processes"
        )


@cache
def _has_lost_its_threads(process: int) -> bool:
    try:
        flags = int((_PROCESS / "stat").read_bytes().rpartition(b")")[2].split()[6])
    except OSError:
        return False
    if process == _IMPORTED_IN and not flags & _FORKED_WITHOUT_EXEC:
        return False
    before, first = _threads(), f"{os.environ.get('POLARS_THREAD_NAME', 'polars')}-0"
    if first[:15] in before.values():
        return False
    # This starts the threads, unless polars believes that it has them.
    sys.modules["polars"].thread_pool_size()
    return _threads().keys() <= before.keys()


def _threads() -> dict[str, str]:
    """The first 15 letters of each name, by id."""
    names = {}
    for thread in (_PROCESS / "task").iterdir():
        with suppress(OSError):
            names[thread.name] = (thread / "comm").read_text(errors="replace").strip()
    return names
