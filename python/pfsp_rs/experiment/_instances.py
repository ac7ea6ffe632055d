"""The instances of a study: their names and fingerprints."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.io import read_all
from pfsp_rs.taillard import NAME, taillard

Source: TypeAlias = Instance | str | os.PathLike[str]
Instances: TypeAlias = Source | Iterable[Source]


def taillard_names(source: str | os.PathLike[str]) -> list[str]:
    """What a name or a range such as `ta001-ta010` stands for. Nothing if it is a file."""
    ends = source.split("-") if isinstance(source, str) else []
    if len(ends) not in (1, 2) or not all(map(NAME.fullmatch, ends)) or Path(source).exists():
        return []
    first, last = (int(str(taillard(end).name)[2:]) for end in (ends[0], ends[-1]))
    if first > last:
        raise InputError(f"the range {source} runs backwards")
    return [f"ta{number:03}" for number in range(first, last + 1)]


def named(instances: Instances) -> dict[str, Instance]:
    """An instance with no name is named after its contents, so that order does not matter."""
    several = isinstance(instances, Iterable) and not isinstance(instances, str)
    sources: Any = instances if several else [instances]
    found: dict[str, Instance] = {}
    for instance in (each for source in sources for each in _expand(source)):
        name = (
            instance.name
            or f"{instance.num_jobs}x{instance.num_machines}-{fingerprint(instance)[:8]}"
        )
        if name in found:
            raise InputError(f"two instances are both called {name!r}: drop or rename one")
        found[name] = instance
    if not found:
        raise InputError("a study needs at least one instance")
    return found


def fingerprint(instance: Instance) -> str:
    """A digest of all that makes two instances equal, the same on every platform."""
    digest = hashlib.sha256()
    for field in sorted(fields(instance), key=lambda field: field.name):
        value = getattr(instance, field.name) if field.compare else None
        if isinstance(value, np.ndarray):
            digest.update(ascii((field.name, value.dtype.kind, value.shape)).encode())
            digest.update(value.astype(value.dtype.newbyteorder("<")).tobytes())
        # Stored studies have fingerprints from before there could be several lines.
        elif value is not None and value is not False and (field.name, value) != ("lines", 1):
            digest.update(ascii((field.name, value)).encode())
    return digest.hexdigest()[:32]


def _expand(source: Source) -> list[Instance]:
    if isinstance(source, Instance):
        return [source]
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"expected an Instance, a file or a Taillard name, not {type(source).__name__}"
        )
    return list(map(taillard, taillard_names(source))) or read_all(source)
