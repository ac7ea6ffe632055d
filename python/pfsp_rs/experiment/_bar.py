"""The progress bar of a study."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pfsp_rs.model import _text


@contextmanager
def study_bar(label: str, done: int, total: int, shown: bool) -> Iterator[Callable[..., None]]:
    """Gives a function to call for each run that ends."""
    if not shown:
        yield lambda failed: None
        return
    from rich import progress

    from pfsp_rs.writing._progress import progress_bar

    showing = progress_bar(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn("left{task.fields[note]}"),
        refresh_per_second=2,
        # Runs differ much in length, so the recent ones alone would mislead.
        speed_estimate_period=math.inf,
    )
    failures = 0

    def count(failed: bool) -> None:
        nonlocal failures
        failures += failed
        bar.update(task, advance=1, note=f", {failures} failed" if failures else "")

    with showing as bar:
        task = bar.add_task(_text.printable(label), total=total, completed=done, note="")
        yield count
