"""Where runs take place: in this process, in local worker processes, or on any executor."""

import itertools
import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeAlias

from pfsp_rs.errors import InputError
from pfsp_rs.experiment._dask import Cluster, is_dask
from pfsp_rs.experiment._trial import Record, Trial, perform

Records: TypeAlias = Generator[Record, None, None]

# Enough to feed a large cluster, without holding a whole study in its scheduler.
_MOST_SUBMITTED = 4096
_POLL_SECONDS = 0.2


def in_processes(trials: Iterable[Trial], workers: int) -> Records:
    """Each worker is a pool of one, so that a crash fails the run that caused it and no other."""
    if workers == 1:
        yield from map(perform, trials)
        return
    # Unlike the standard pool, this one can send classes that were defined in a notebook.
    from loky import ProcessPoolExecutor

    pools: dict[int, Executor] = {}

    def submit(slot: int, trial: Trial) -> Future[Record]:
        if slot in pools:
            try:
                return pools[slot].submit(perform, trial)
            except BrokenExecutor:
                pools[slot].shutdown()
        pools[slot] = ProcessPoolExecutor(1, initializer=_serve, initargs=(os.getpid(),))
        return pools[slot].submit(perform, trial)

    busy = True
    try:
        for trial, future in _as_finished(trials, submit, workers):
            if isinstance(error := future.exception(), BrokenExecutor):
                error = BrokenExecutor("the worker process died during this run")
            yield future.result() if error is None else trial.failure(error)
        busy = False
    finally:
        # An idle worker ends by itself. No waiting, or a second Ctrl-C would spare the rest.
        for pool in pools.values():
            pool.shutdown(wait=False, kill_workers=busy)  # type: ignore[call-arg]


def on_executor(trials: Iterable[Trial], executor: Executor) -> Records:
    unfinished: dict[int, Future[Record]] = {}
    cluster = Cluster(executor) if is_dask(executor) else None

    def look(at_once: bool = False) -> None:
        if cluster is not None:
            cluster.look(at_once)

    def submit(slot: int, trial: Trial) -> Future[Record]:
        look()
        try:
            unfinished[slot] = cluster.submit(trial) if cluster else executor.submit(perform, trial)
        except (RuntimeError, OSError) as error:
            raise _lost_executor(error) from error
        return unfinished[slot]

    try:
        for trial, future in _as_finished(trials, submit, _MOST_SUBMITTED, look):
            if future.cancelled():
                raise _lost_executor("it cancelled a run")
            if isinstance(error := future.exception(), BrokenExecutor):
                raise _lost_executor(error) from error
            if isinstance(error, KeyboardInterrupt):
                raise error
            look(at_once=error is not None)
            yield future.result() if error is None else trial.failure(error)
    finally:
        for future in unfinished.values():
            future.cancel()


def _as_finished(
    trials: Iterable[Trial],
    submit: Callable[[int, Trial], Future[Record]],
    slots: int,
    while_waiting: Callable[[], None] = lambda: None,
) -> Generator[tuple[Trial, Future[Record]], None, None]:
    """Keeps one trial in each slot."""
    waiting, running = iter(trials), 0
    finished: SimpleQueue[tuple[int, Trial, Future[Record]]] = SimpleQueue()

    def fill(slot: int, trial: Trial) -> None:
        submit(slot, trial).add_done_callback(lambda future: finished.put((slot, trial, future)))

    for slot, trial in enumerate(itertools.islice(waiting, slots)):
        fill(slot, trial)
        running += 1
    while running:
        try:
            # On Windows, Ctrl-C cannot break into a wait, so each one is short.
            slot, trial, future = finished.get(timeout=_POLL_SECONDS)
        except Empty:
            while_waiting()
            continue
        yield trial, future
        if (following := next(waiting, None)) is None:
            running -= 1
        else:
            fill(slot, following)


def _lost_executor(cause: object) -> InputError:
    return InputError(
        f"the executor stopped working: {cause}."
        " Stored runs are safe, and the same command resumes the study"
    )


def _serve(parent: int) -> None:
    """Leaves Ctrl-C to the parent, and ends with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        (_until_orphaned if os.name == "posix" else _until_ended)(parent)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _until_orphaned(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(_POLL_SECONDS)


def _until_ended(process: int) -> None:
    """For Windows, where an orphan keeps the id of its dead parent."""
    import psutil

    with suppress(psutil.NoSuchProcess):
        psutil.Process(process).wait()
