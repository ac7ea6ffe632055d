"""What a report says of how a study was run."""

import polars as pl

from pfsp_rs.model import _text
from pfsp_rs.plot._heatmap import parameters
from pfsp_rs.report._document import Block, Table, decimals, plain

_MOST_FAILURES_SHOWN = 100
_STUDY_COLUMNS = {
    *("instance", "algorithm", "run", "value", "runtime", "iterations", "history", "error"),
    *("version", "objective", "time_limit", "settings"),
}


def is_study(table: pl.DataFrame) -> bool:
    """Whether the table came from `experiment.load`."""
    return _STUDY_COLUMNS.issubset(table.columns) and table["history"].dtype == pl.List


def setup(runs: pl.DataFrame) -> list[Block]:
    objectives, versions = (
        ", ".join(runs[key].unique().sort()) for key in ("objective", "version")
    )
    settings = parameters(runs)
    efforts = runs.group_by("algorithm", maintain_order=True).agg(
        pl.col("value").count(), pl.col("iterations", "runtime").mean()
    )
    limits = sorted(set(runs["time_limit"].drop_nulls()))
    span = " to ".join(dict.fromkeys(map(_text.duration, limits[:1] + limits[-1:])))
    return [
        f"The objective is {objectives}. The runs were made with pfsp-rs {versions}."
        + (f" Their time limit was {span}." if limits else ""),
        Table(
            name="algorithms",
            caption="The algorithms, and what a run took on average.",
            columns=[
                *(("algorithm", None), ("runs", plain), ("iterations", decimals)),
                *(("seconds", decimals), ("parameters", None)),
            ],
            rows=[
                [
                    name,
                    *effort,
                    ", ".join(f"{key}={value}" for key, value in settings[name].items()),
                ]
                for name, *effort in efforts.rows()
            ],
        ),
    ]


def failures(runs: pl.DataFrame) -> list[Block]:
    failed = runs.drop_nulls("error")
    if failed.is_empty():
        return []
    shown = failed.head(_MOST_FAILURES_SHOWN)
    extent = f" These are the first {shown.height}." if shown.height < failed.height else ""
    return [
        Table(
            name="failures",
            caption=f"{_text.counted(failed.height, 'run')} failed. Failures count nowhere else in"
            f" this report, and resuming the study tries them again.{extent}",
            columns=[("instance", None), ("algorithm", None), ("run", plain), ("error", None)],
            rows=shown.select("instance", "algorithm", "run", "error").rows(),
        )
    ]
