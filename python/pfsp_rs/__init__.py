"""Sequence jobs through a line of machines: the permutation flow shop."""

import importlib as _importlib
import typing as _typing

from pfsp_rs import _core, algorithms, reference
from pfsp_rs import energy as energy
from pfsp_rs import io as io
from pfsp_rs._what_if import what_if
from pfsp_rs.errors import InputError, ReadWarning
from pfsp_rs.evaluate import evaluate
from pfsp_rs.instance import Instance
from pfsp_rs.io import load_result, read, read_all
from pfsp_rs.model._types import Flow, Objective
from pfsp_rs.result import Result
from pfsp_rs.search._monitor import Progress
from pfsp_rs.solve import solve
from pfsp_rs.taillard import best_known, taillard

__version__ = _core.VERSION

__all__ = [
    "Flow",
    "InputError",
    "Instance",
    "Objective",
    "Progress",
    "ReadWarning",
    "Result",
    "algorithms",
    "best_known",
    "evaluate",
    "load_result",
    "read",
    "read_all",
    "reference",
    "solve",
    "taillard",
    "what_if",
]

# These load plotting or statistics libraries, which `solve` should not wait for.
_LAZY_MODULES = ("experiment", "plot", "report", "stats")

if _typing.TYPE_CHECKING:
    from pfsp_rs import experiment as experiment
    from pfsp_rs import plot as plot
    from pfsp_rs import report as report
    from pfsp_rs import stats as stats
else:
    # A type checker that saw this would accept any misspelt name.
    def __getattr__(name: str) -> object:
        if name in _LAZY_MODULES:
            return _importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_LAZY_MODULES})
