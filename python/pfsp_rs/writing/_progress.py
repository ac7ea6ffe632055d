"""Progress bars, in a terminal or under a notebook's cell."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rich.console import Console
from rich.progress import Progress, ProgressColumn

_CELL_SECONDS = 0.25


@contextmanager
def progress_bar(*columns: ProgressColumn, **options: Any) -> Iterator[Progress]:
    console = Console(stderr=True)
    # Rich's own display needs ipywidgets in a notebook, and is not stored with it.
    bar = Progress(
        *columns, console=console, redirect_stdout=False, disable=console.is_jupyter, **options
    )
    with _under_the_cell(bar) if console.is_jupyter else bar:
        yield bar


@contextmanager
def _under_the_cell(bar: Progress) -> Iterator[None]:
    from IPython.display import DisplayHandle

    output, ended = DisplayHandle(), threading.Event()

    def redraw() -> None:
        while not ended.wait(_CELL_SECONDS):
            output.update(bar.make_tasks_table(bar.tasks))

    output.display(bar.make_tasks_table(bar.tasks))
    (thread := threading.Thread(target=redraw, daemon=True)).start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
        output.update(bar.make_tasks_table(bar.tasks))
