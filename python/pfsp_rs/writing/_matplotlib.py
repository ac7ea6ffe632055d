"""Loads matplotlib whatever the environment says, and keeps the user's settings out of charts.

Import this before any library that imports matplotlib.
"""

import os
import sys
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

# A notebook hands its backend down to programs that may lack it, and the import then fails.
_backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
try:
    import matplotlib
finally:
    if _backend:
        os.environ["MPLBACKEND"] = _backend
if _backend:
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend

LITERAL_TEXT = {"text.usetex": False, "text.parse_math": True}
"""What our escaping of users' names relies on."""

_FILES = {"svg.fonttype": "none", "svg.hashsalt": "gantt", "pdf.fonttype": 42}
_NOT_STYLE = ("backend", "interactive", "toolbar", "webagg", "tk", "macosx")
# Settings and warning filters belong to the whole process.
_LOCK = threading.RLock()


def file_settings() -> dict[str, Any]:
    """Matplotlib's own defaults, so that a saved chart is the same for everybody."""
    defaults = matplotlib.rcParamsDefault
    return {key: defaults[key] for key in defaults if not key.startswith(_NOT_STYLE)} | _FILES


@contextmanager
def drawing(settings: Mapping[str, Any]) -> Iterator[None]:
    """One thread at a time draws with these settings.

    Unlike `rc_context`, this puts back only what it changed. The rest may be another thread's
    doing, or that of a notebook's backend as it starts.
    """
    with _LOCK, warnings.catch_warnings():
        # Lettering has a stand-in for such names, or the viewer supplies the font.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        current: Any = matplotlib.rcParams
        before = {key: current[key] for key in settings if current[key] != settings[key]}
        try:
            current.update({key: settings[key] for key in before})
            yield
        finally:
            current.update(before)
