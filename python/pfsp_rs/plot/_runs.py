"""A study's runs, for the plots that need more than their values."""

from typing import Any

import polars as pl

from pfsp_rs.errors import InputError
from pfsp_rs.stats._source import as_frame


def finished_runs(study: Any, needed: str) -> pl.DataFrame:
    runs = as_frame(study)
    if not {"instance", "algorithm", "value", needed}.issubset(runs.columns):
        raise InputError(
            f"this plot needs each run's {needed}: give it a study folder,"
            " or the table of experiment.run or experiment.load"
        )
    return runs.drop_nulls("value")
