"""The algorithms of a study: parameter grids, labels, and settings as they are stored."""

import itertools
import json
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any, TypeAlias

import numpy as np

from pfsp_rs._registry import resolve
from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks
from pfsp_rs.search._algorithm import Algorithm

Algorithms: TypeAlias = str | Algorithm | Iterable[str | Algorithm] | Mapping[str, str | Algorithm]


def grid(algorithm: str | Algorithm, /, **values: Iterable[object]) -> list[Algorithm]:
    """The algorithm with every combination of parameters: `grid("troa", er=[0.3, 0.6])`."""
    base = resolve(algorithm)
    choices: list[list[Any]] = []
    for name, given in values.items():
        _checks.choice(f"parameter of {base.name}", name, base._settings())
        if isinstance(given, str) or not isinstance(given, Iterable):
            raise InputError(f"{name} must be a list of values to try, not {given!r}")
        choices.append([each.item() if isinstance(each, np.generic) else each for each in given])
        if not choices[-1]:
            raise InputError(f"{name} has no values to try")
    return [
        replace(base, **dict(zip(values, combination, strict=True)))
        for combination in itertools.product(*choices)
    ]


def labelled(algorithms: Algorithms) -> dict[str, Algorithm]:
    if isinstance(algorithms, Mapping):
        pairs = [(str(label), resolve(each)) for label, each in algorithms.items()]
    else:
        several = isinstance(algorithms, Iterable) and not isinstance(algorithms, str)
        given: Any = algorithms if several else [algorithms]
        pairs = [(_label(method), method) for method in map(resolve, given)]
    found: dict[str, Algorithm] = {}
    for label, method in pairs:
        if label in found:
            raise InputError(
                f"two algorithms are both called {label!r}."
                " Drop one, or pass a dict from your own labels to the algorithms"
            )
        found[label] = method
    if not found:
        raise InputError("a study needs at least one algorithm")
    return found


def stored_settings(algorithm: Algorithm) -> dict[str, Any]:
    """The parameters as they come back from JSON."""
    try:
        text = json.dumps(algorithm._settings(), default=_plain, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"the parameters of {algorithm.name} cannot be stored: {error}") from None
    settings: dict[str, Any] = json.loads(text)
    return settings


def _label(algorithm: Algorithm) -> str:
    """The name, and the parameters that are not at their defaults: `troa(er=0.5)`."""
    settings = stored_settings(algorithm)
    changed = [
        f"{field.name}={f'{value:.12g}' if isinstance(value, float) else value}"
        for field in fields(algorithm)
        for value in [settings[field.name]]
        if not np.array_equal(getattr(algorithm, field.name), field.default)  # type: ignore[arg-type]
    ]
    return f"{algorithm.name}({', '.join(changed)})" if changed else algorithm.name


def _plain(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    # The repr of a function holds an address, which would differ when the study resumes.
    return getattr(value, "__qualname__", None) or repr(value)
