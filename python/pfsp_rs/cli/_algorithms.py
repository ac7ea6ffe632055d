"""The algorithms of `pfsp bench`, from its `--algorithm` and `--grid` flags."""

import json
import runpy
from pathlib import Path

from pfsp_rs._registry import resolve
from pfsp_rs.errors import InputError
from pfsp_rs.experiment import grid
from pfsp_rs.model import _checks
from pfsp_rs.search._algorithm import Algorithm


def parse_algorithms(flags: list[str], grids: list[str]) -> list[Algorithm]:
    """Each parameter of the grid varies in the algorithms that have it."""
    names = [name.strip() for flag in flags for name in flag.split(",")]
    methods = [_from_file(name) if ".py" in name else resolve(name) for name in names]
    known = {name: None for method in methods for name in method._settings()}
    values: dict[str, list[object]] = {}
    for text in grids:
        name, _, listed = text.partition("=")
        if not listed:
            raise InputError(
                f"--grid takes a parameter and its values, as in er=0.3,0.6: not {text!r}"
            )
        name = _checks.choice("parameter", name.strip().replace("-", "_"), known)
        values.setdefault(name, []).extend(map(_value, listed.split(",")))
    return [
        varied
        for method in methods
        for varied in grid(method, **{k: v for k, v in values.items() if k in method._settings()})
    ]


def _value(text: str) -> object:
    word = text.strip()
    for parse in (int, float, lambda word: json.loads(word.lower().replace("none", "null"))):
        try:
            return parse(word)
        except ValueError:
            continue
    return word


def _from_file(text: str) -> Algorithm:
    file, _, name = text.rpartition(":")
    if not file.endswith(".py"):
        raise InputError(f"name the class in the file, as in {text}:MyAlgorithm")
    if not Path(file).is_file():
        raise InputError(f"there is no file {file}")
    try:
        found = runpy.run_path(file, run_name=f"pfsp_plugin_{Path(file).stem}").get(name)
        method = found() if isinstance(found, type) else found
    except Exception as error:
        raise InputError(f"{text}: {type(error).__name__}: {error}") from None
    if not isinstance(method, Algorithm):
        raise InputError(f"{file} has no algorithm {name!r}: expected a subclass of Hybrid")
    return method
