"""The progress bar of a search."""

from collections.abc import Callable

from rich.console import Console
from rich.progress import BarColumn, Progress, Task, TextColumn, TimeElapsedColumn
from rich.progress_bar import ProgressBar

from pfsp_rs.model import _text


class _BudgetColumn(BarColumn):
    """Asks for the share used at each redraw, so that it moves during a long call to the core."""

    def __init__(self, share_used: Callable[[], float]) -> None:
        super().__init__()
        self._share_used = share_used

    def render(self, task: Task) -> ProgressBar:
        return ProgressBar(total=1, completed=self._share_used(), width=self.bar_width)


def search_bar(label: str, share_used: Callable[[], float]) -> Progress:
    """A bar on stderr, with one task whose field `best` is the best value."""
    bar = Progress(
        TextColumn("{task.description}", markup=False),
        _BudgetColumn(share_used),
        TimeElapsedColumn(),
        TextColumn("best {task.fields[best]}", markup=False),
        console=Console(stderr=True),
        redirect_stdout=False,
    )
    bar.add_task(_text.printable(label), total=None, best="")
    return bar
