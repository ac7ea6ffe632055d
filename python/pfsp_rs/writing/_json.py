"""Stored JSON, in an envelope that names its format and version."""

import json
from collections.abc import Mapping

import numpy as np

from pfsp_rs import _core
from pfsp_rs.model._types import VERSIONS


def json_text(kind: str, content: Mapping[str, object]) -> str:
    """A document with one key on each line, which keeps it both readable and short."""
    document = {"format": kind, "version": VERSIONS[kind], "pfsp_rs": _core.VERSION, **content}
    lines = (
        f"  {json.dumps(key)}: {json.dumps(value, default=_plain)}"
        for key, value in document.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)
