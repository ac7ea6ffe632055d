"""Checks on arguments. Each returns the clean value or raises `InputError`."""

import difflib
import math
from collections.abc import Callable, Collection, Iterable, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from pfsp_rs.errors import InputError
from pfsp_rs.model._forks import check_polars
from pfsp_rs.model._types import Ints, Numbers

LARGEST_VALUE = 2**62

_Name = TypeVar("_Name", bound=str)


def choice(kind: str, name: object, known: Collection[_Name]) -> _Name:
    if isinstance(name, str) and name in known:
        return cast(_Name, name)
    close = difflib.get_close_matches(str(name).lower(), known, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    raise InputError(f"unknown {kind} {name!r}.{hint} Choose from: {', '.join(known)}")


def whole(name: str, value: object, least: int = 0, most: int = LARGEST_VALUE) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    if int(value) > most:
        raise InputError(f"{name} must be at most {most:,}, not {value!r}")
    return int(value)


def real(name: str, value: object, least: float = 0.0, most: float = math.inf) -> float:
    if not _is_number(value) or not math.isfinite(number := _float(value)):
        raise InputError(f"{name} must be a finite number, not {value!r}")
    if not least <= number <= most:
        span = f"at least {least:g}" if most == math.inf else f"between {least:g} and {most:g}"
        raise InputError(f"{name} must be {span}, not {value!r}")
    return number


def positive(name: str, value: object) -> float:
    if (number := real(name, value, -math.inf)) <= 0:
        raise InputError(f"{name} must be more than 0, not {value!r}")
    return number


def array(name: str, values: object) -> NDArray[Any]:
    """The values as an array of any type, provided that all rows are equally long."""
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked values")
    if type(values).__module__.startswith("polars.dataframe"):
        check_polars()
    try:
        found = np.asarray(values)
    except ValueError:
        rows = values if isinstance(values, Sequence) else []
        lengths = [len(row) if isinstance(row, Collection) else 1 for row in rows]
        for index, length in enumerate(lengths):
            if length != lengths[0]:
                raise InputError(
                    f"{name} is ragged: row {index + 1} has length {length},"
                    f" but row 1 has length {lengths[0]}"
                ) from None
        raise InputError(f"{name} is ragged: it must be a regular table of numbers") from None
    # One piece of text turns every cell into text, which would hide the culprit.
    return np.asarray(values, dtype=object) if found.dtype.kind in "US" else found


def numbers(values: NDArray[Any], place: Callable[..., str], signed: bool = False) -> Numbers:
    """A read-only copy, in integers if all are whole. `place(*index)` describes a cell."""
    if values.dtype.kind not in "iuf":
        for index, value in np.ndenumerate(values):
            if values.dtype.kind in "mM" or not _is_number(value):
                raise InputError(f"{place(*index)} is {value!r}; expected a number")
        if not all(isinstance(v, Integral) and abs(int(v)) < LARGEST_VALUE for v in values.flat):
            values = np.vectorize(_float, otypes=[np.float64])(values)
    elif values.dtype.kind == "f" and values.dtype.itemsize < 8:
        # The shortest decimal form is what was meant: float32's 0.1 is not float64's.
        values = values.astype(str).astype(np.float64)
    floats = values.astype(np.float64)
    for faulty, fault in (
        (np.isnan(floats), "missing (NaN)"),
        (np.isinf(floats), "infinite"),
        ((floats < 0) & (not signed), "negative"),
        (np.abs(floats) >= LARGEST_VALUE, "too large: it would overflow"),
    ):
        if faulty.any():
            index = tuple(np.argwhere(faulty)[0].tolist())
            shown = f" ({floats[index]:g})" if fault == "negative" else ""
            raise InputError(f"{place(*index)} is {fault}{shown}")
    is_whole = values.dtype.kind != "f" or bool((floats == np.floor(floats)).all())
    return frozen(values.astype(np.int64) if is_whole else floats)


def frozen(values: NDArray[Any]) -> NDArray[Any]:
    """A copy that cannot be made writeable again."""
    return np.frombuffer(values.tobytes(), values.dtype).reshape(values.shape)


def names(kind: str, given: object, count: int) -> tuple[str, ...]:
    """Distinct names, or the numbers from 1."""
    if given is None:
        return tuple(map(str, range(1, count + 1)))
    if isinstance(given, str) or not isinstance(given, Collection):
        raise InputError(f"{kind}_names must be a list of {count} names, not {given!r}")
    if len(given) != count:
        raise InputError(f"{kind}_names has {len(given)} names for {count} {kind}s")
    first: dict[str, int] = {}
    for number, name in enumerate(map(str, given), 1):
        if first.setdefault(name, number) != number:
            raise InputError(f"{kind}s {first[name]} and {number} are both named {name!r}")
    return tuple(first)


def indices(name: str, kind: str, given: object, known: Sequence[str]) -> list[int]:
    """Some jobs or machines, each given once: by its name as text, or by its index from 0."""
    if isinstance(given, str):
        given = [given]
    if not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list of {kind}s, by name or index, not {given!r}")
    if kind == "job" and isinstance(given, set | frozenset) and len(given) > 1:
        raise InputError(f"{name} must be a list of jobs in their order, which a set has not")
    places, found = {text: index for index, text in enumerate(known)}, dict[int, None]()
    for each in given:
        if isinstance(each, str) and each not in places:
            close = difflib.get_close_matches(each, known, n=1)
            hint = f". Did you mean {close[0]!r}?" if close else ""
            raise InputError(f"{name} holds {str(each)!r}, which is not a {kind}{hint}")
        index = places[each] if isinstance(each, str) else each
        if not _is_number(index) or not _float(index).is_integer() or not 0 <= index < len(known):
            raise InputError(
                f"{name} holds {each}, but {kind} indices run from 0 to {len(known) - 1}."
                " Give names as text"
            )
        if int(index) in found:
            raise InputError(f"{name} holds {kind} {known[int(index)]} twice")
        found[int(index)] = None
    return list(found)


def permutations(name: str, values: object, jobs: int) -> Ints:
    """One sequence of 0-based job indices, or a table with one in each row."""
    found = array(name, values)
    if found.ndim not in (1, 2):
        raise InputError(f"{name} must be a list of job indices, or a table of such lists")
    if found.shape[-1] != jobs:
        raise InputError(f"{name} has {found.shape[-1]} jobs, but the instance has {jobs}")
    if found.dtype.kind not in "iu":
        for value in found.flat:
            if not _is_number(value) or not _float(value).is_integer():
                raise InputError(f"{name} holds '{value}', which is not a job index")
    rows = found.reshape(-1, jobs)
    for row in np.flatnonzero((np.sort(rows) != np.arange(jobs)).any(axis=1))[:1]:
        place = name if found.ndim == 1 else f"row {row} of {name}"
        raise InputError(f"{place} is not a permutation: {_fault(rows[row].tolist())}")
    return np.ascontiguousarray(found, dtype=np.int64)


def permutation(name: str, values: object, jobs: int) -> Ints:
    if (found := permutations(name, values, jobs)).ndim != 1:
        raise InputError(f"{name} must be one list of job indices, not a table")
    return found


def _fault(sequence: list[int]) -> str:
    seen = set()
    missing = min(set(range(len(sequence))) - set(sequence))
    for job in sequence:
        if not 0 <= job < len(sequence):
            return f"it holds {job}, but job indices run from 0 to {len(sequence) - 1}"
        if job in seen:
            break
        seen.add(job)
    return f"job {job} appears twice and job {missing} is missing"


def _is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def _float(value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        return np.finfo(np.float64).max.item()
