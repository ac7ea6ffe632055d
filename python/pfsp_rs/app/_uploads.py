"""Files that the user hands over. Their names are labels, and never part of a path."""

import re
import secrets
import weakref
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path, PurePosixPath

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.reading import _limits

EXAMPLE = ("orders.xlsx", "prices.csv")
_LONGEST_NAME = 120


class Upload:
    """Its file goes when nothing refers to it any more."""

    def __init__(self, folder: Path, name: str) -> None:
        self.name = _text.printable(re.split(r"[/\\]", name)[-1])[-_LONGEST_NAME:] or "file"
        self.path = folder / secrets.token_hex(16)
        weakref.finalize(self, self.path.unlink, missing_ok=True)

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    def named(self, text: str) -> str:
        """A text of the library's, with the user's name for the file."""
        return text.removeprefix(f"{self.path}: ").replace(self.path.name, self.name)

    @contextmanager
    def naming(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"“{self.name}” cannot be used: {self.named(str(error))}") from None


async def receive(folder: Path, name: str, size: int, chunks: AsyncIterator[bytes]) -> Upload:
    """Goes straight to disk, and no further than the limit, whatever `size` was declared."""
    upload, received = Upload(folder, name), 0
    try:
        with upload.naming():
            _limits.check_bytes(size)
            with upload.path.open("xb") as file:
                async for chunk in chunks:
                    _limits.check_bytes(received := received + len(chunk))
                    file.write(chunk)
    except BaseException as error:
        upload.path.unlink(missing_ok=True)
        if isinstance(error, OSError):
            raise InputError(f"there is no room for “{upload.name}”: {error.strerror}") from None
        raise
    return upload


def example_bytes(name: str) -> bytes:
    return files(__package__).joinpath("example", name).read_bytes()


def example(folder: Path, name: str) -> Upload:
    upload = Upload(folder, name)
    upload.path.write_bytes(example_bytes(name))
    return upload
