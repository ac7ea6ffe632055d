"""Writes that happen whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pfsp_rs.errors import InputError


def check_writable(path: str | os.PathLike[str], inputs: Iterable[Path] = ()) -> Path:
    """Raises `InputError` unless the path can be written and is none of the `inputs`."""
    file = Path(path).expanduser()
    with _reporting(file):
        if file.exists():
            if not file.is_file():
                raise InputError(f"cannot write {file}: it is a folder or a device, not a file")
            if any(source.exists() and file.samefile(source) for source in inputs):
                raise InputError(f"cannot write {file}: it is the input. Choose another name")
            # This fails if the file is read-only or, on Windows, open in a spreadsheet.
            file.open("ab").close()
        elif not file.parent.is_dir():
            raise InputError(f"cannot write {file}: there is no folder {file.parent}")
        probe = _beside(file.resolve())
        probe.touch(exist_ok=False)
        probe.unlink()
    return file


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replaces the file in one step, so that a failure leaves the old one. Text is UTF-8."""
    file = Path(path).expanduser()
    with _reporting(file):
        target = file.resolve()
        draft = _beside(target)
        try:
            with draft.open("xb") as stream:
                stream.write(
                    content.encode(errors="replace") if isinstance(content, str) else content
                )
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    sync_folder(target.parent)


def sync_folder(folder: Path) -> None:
    """Makes the folder's new names outlast a power cut, where the system lets one ask."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _beside(file: Path) -> Path:
    return file.with_name(f".pfsp-{secrets.token_hex(6)}.tmp")


@contextmanager
def _reporting(file: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {file}: {(error.strerror or str(error)).lower()}") from None
