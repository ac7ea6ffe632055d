"""The desks of all tabs. Those of a few closed tabs stay, since a browser can open them again."""

import logging
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager

from pfsp_rs.app._desk import Desk, Folders, Notice
from pfsp_rs.errors import InputError

_CLOSED_TABS = 8


class Desks:
    def __init__(self, folders: Folders) -> None:
        self.folders, self.by_name = folders, dict[str, Desk]()

    @contextmanager
    def attended(self, name: str, is_copy: bool) -> Iterator[tuple[str, Desk]]:
        """A tab that was duplicated goes on from its original's work, at a desk of its own."""
        if is_copy or name not in self.by_name:
            like, name = self.by_name.get(name), secrets.token_hex(8)
            self.by_name[name] = Desk(self.folders, like)
        desk = self.by_name[name]
        desk.tabs += 1
        try:
            yield name, desk
        finally:
            desk.left_at = time.monotonic()
            desk.tabs -= 1
            closed = sorted((d.left_at, key) for key, d in self.by_name.items() if not d.tabs)
            for _, key in closed[:-_CLOSED_TABS]:
                del self.by_name[key]

    def stop(self) -> None:
        for desk in list(self.by_name.values()):
            if (search := desk.search) is not None:
                search.stop()


@contextmanager
def using(desk: Desk) -> Iterator[None]:
    """Whatever goes wrong becomes the desk's notice, and its work stays as it was."""
    with desk.lock:
        try:
            yield
        except InputError as error:
            desk.notice = Notice(str(error), failed=True)
        except Exception as error:
            logging.getLogger(__name__).exception("An action of the page failed")
            text = f"That failed, through a fault in this program ({type(error).__name__})"
            desk.notice = Notice(f"{text}. Your work is as it was", failed=True)
