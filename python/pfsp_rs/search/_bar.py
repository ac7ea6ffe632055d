"""The progress bar of a search."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.progress import BarColumn, Task, TextColumn, TimeElapsedColumn
from rich.progress_bar import ProgressBar

from pfsp_rs.model import _text
from pfsp_rs.writing._progress import progress_bar


class _BudgetColumn(BarColumn):
    """Asks for the share used at each redraw, so that it moves during a long call to the core."""

    def __init__(self, share_used: Callable[[], float]) -> None:
        super().__init__()
        self._share_used = share_used

    def render(self, task: Task) -> ProgressBar:
        return ProgressBar(total=1, completed=self._share_used(), width=self.bar_width)


@contextmanager
def search_bar(label: str, share_used: Callable[[], float]) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the best value."""
    with progress_bar(
        TextColumn("{task.description}", markup=False),
        _BudgetColumn(share_used),
        TimeElapsedColumn(),
        TextColumn("best {task.fields[best]}", markup=False),
    ) as bar:
        task = bar.add_task(_text.printable(label), total=None, best="")
        yield lambda value: bar.update(task, best=_text.number(value))
