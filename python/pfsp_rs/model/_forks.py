"""Polars waits for ever in a process that was forked after its threads had started."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

_THREADS = Path("/proc/self/task")
_IMPORTED_IN = os.getpid()


def check_polars() -> None:
    """Raises where polars would deadlock. Only Linux, where forks are usual, lets one tell."""
    if "polars" not in sys.modules or not _is_a_child() or not _THREADS.is_dir():
        return
    before = _threads()
    if any(re.fullmatch(r"polars-\d+", name) for name in before.values()):
        return
    # This starts the threads, unless polars believes that it has them.
    sys.modules["polars"].thread_pool_size()
    if _threads().keys() <= before.keys():
        raise RuntimeError(
            "this process was forked from one that had used polars, which would now wait for ever."
            ' Start it with multiprocessing.get_context("spawn") or "forkserver",'
            " or let experiment.run(workers=...) start the processes"
        )


def _is_a_child() -> bool:
    multiprocessing = sys.modules.get("multiprocessing")
    return os.getpid() != _IMPORTED_IN or bool(multiprocessing and multiprocessing.parent_process())


def _threads() -> dict[str, str]:
    """Names by id."""
    names = {}
    for thread in _THREADS.iterdir():
        with suppress(OSError):
            names[thread.name] = (thread / "comm").read_text(errors="replace").strip()
    return names
