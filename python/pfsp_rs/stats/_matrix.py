"""One value for each instance and algorithm, which is what the tests compare."""

from typing import NamedTuple

import numpy as np
import polars as pl

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.model._types import Floats


class Matrix(NamedTuple):
    algorithms: list[str]
    values: Floats
    """A row for each instance. Lower is better."""
    notes: list[str]


def matrix(results: pl.DataFrame, aggregate: str, higher_is_better: bool, missing: str) -> Matrix:
    instances = results["instance"].unique(maintain_order=True).to_list()
    algorithms = results["algorithm"].unique(maintain_order=True).to_list()
    if len(algorithms) < 2:
        raise InputError(f"a comparison needs two algorithms, but there is only {algorithms[0]}")

    cost = -pl.col("value") if higher_is_better else pl.col("value")
    combined = {"mean": cost.mean(), "median": cost.median(), "best": cost.min()}[aggregate]
    cells = results.group_by(
        pl.col("instance").cast(pl.Enum(instances)).to_physical(),
        pl.col("algorithm").cast(pl.Enum(algorithms)).to_physical(),
    ).agg(combined, runs=cost.count())
    values = np.full((len(instances), len(algorithms)), np.nan)
    values[cells["instance"].to_numpy(), cells["algorithm"].to_numpy()] = cells["value"].to_numpy()

    notes, gaps = [], np.isnan(values)
    counts = cells["runs"].filter(cells["runs"] > 0).unique().sort().to_list()
    if counts and counts[-1] > 1:
        runs = f"{counts[0]} to {counts[-1]}" if counts[1:] else counts[0]
        notes.append(f"Each value is the {aggregate} of {runs} runs.")
    if gaps.any():
        row, column = np.argwhere(gaps)[0]
        gap = f"{algorithms[column]} has no value for instance {instances[row]}"
        incomplete = _text.counted(int(gaps.any(axis=1).sum()), "incomplete instance")
        if missing == "error":
            raise InputError(f"{gap}. Pass missing='drop' to leave out the {incomplete}")
        notes.append(f"{incomplete} left out: for one, {gap}.")
        values = values[~gaps.any(axis=1)]
    if len(values) < 2:
        raise InputError(
            "a comparison needs two instances with a value for every algorithm,"
            f" but there {'is only one' if len(values) else 'are none'}"
        )
    return Matrix(algorithms, values, notes)
