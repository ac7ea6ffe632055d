"""Writes the files that `--out` names, without losing a result to one that fails."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.writing._save import check_output


def check_outputs(paths: Sequence[Path] | None, instance: Instance) -> list[Path]:
    return [check_output(path, instance) for path in dict.fromkeys(paths or [])]


@contextmanager
def saving(paths: Sequence[Path], save: Callable[[Path], None]) -> Iterator[list[Path]]:
    """Writes each file and yields those written. A failure is raised only after the block."""
    written, failures = [], []
    for path in paths:
        try:
            save(path)
            written.append(path)
        except InputError as error:
            failures.append(str(error))
    if failures:
        with suppress(InputError, OSError):
            rescue = Path(tempfile.mkdtemp(prefix="pfsp-")) / "result.json"
            save(rescue)
            failures.append(f"The result is kept in {rescue}")
    yield written
    if failures:
        raise InputError(". ".join(failures))
