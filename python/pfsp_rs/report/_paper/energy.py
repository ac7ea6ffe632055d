"""Section 5 of the paper: Table 12 and Figures 21 to 23."""

from functools import partial

import polars as pl
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from pfsp_rs import stats
from pfsp_rs.energy import EnergyModel
from pfsp_rs.energy._model import KJ_IN_A_KWH
from pfsp_rs.plot import _style
from pfsp_rs.report._document import Block, Figure, Format, Section, Table, hundredths, plain
from pfsp_rs.report._paper import published
from pfsp_rs.stats._comparison import conclusions, procedure

_ALGORITHMS = ("troa", "gwo")
_MEASURES: dict[str, tuple[str, Format]] = {
    "makespan": ("makespan (s)", plain),
    "energy_kj": ("energy (kJ)", hundredths),
    "z": ("Z", "{:.4f}".format),
    "energy_kwh": ("energy (kWh)", hundredths),
}
_FIGURES = {21: "energy_kj", 22: "makespan", 23: "z"}


def findings(runs: pl.DataFrame) -> list[Block]:
    best, top_speed = _best_runs(runs), max(EnergyModel.published().speeds)
    flat_out = (best["speeds"].list.min() == top_speed).sum()
    both = best.join(published.table(12), on=["instance", "algorithm"])
    makespan, energy = (
        (both[column] / both[f"{column}_right"]).to_numpy().mean()
        for column in ("makespan", "energy_kj")
    )
    result = stats.compare(stats.summary(runs), "troa", value="mean_error")
    points = [
        f"{flat_out} of the {best.height} plans with the least Z run every machine at top speed.",
        f"On average they take {makespan:.2f} times as long as the published plans, and use"
        f" {energy:.2f} times the energy.",
        f"On Z: {procedure(result)}: {' '.join(conclusions(result))}",
    ]
    return ["For energy:", points]


def section(runs: pl.DataFrame) -> Section:
    theirs = published.table(12).join(runs, on="instance", how="semi", maintain_order="left")
    ours = _best_runs(runs).rename({"value": "z"}).select(theirs.columns)
    plans = pl.concat(
        [ours.with_columns(source=pl.lit("ours")), theirs.with_columns(source=pl.lit("published"))],
        how="vertical_relaxed",
    ).with_columns(energy_kwh=pl.col("energy_kj") / KJ_IN_A_KWH)
    figures = [
        Figure(
            name=f"figure-{number}",
            caption=f"Figure {number}. The {_MEASURES[measure][0]} of each best plan.",
            draw=partial(_draw, plans, measure),
            size=(9, 3.8),
        )
        for number, measure in _FIGURES.items()
    ]
    method = (
        "Each machine has one speed, and the model is EnergyModel.published(). The two sides' Z"
        " cannot be compared: the paper's reference values depended on the run, and ours depend"
        " on the instance alone."
    )
    return Section("Energy", [method, _table(plans), *figures])


def _best_runs(runs: pl.DataFrame) -> pl.DataFrame:
    pair = ("instance", "algorithm")
    return runs.filter(pl.col("value") == pl.col("value").min().over(pair)).unique(
        pair, keep="first", maintain_order=True
    )


def _table(plans: pl.DataFrame) -> Table:
    def saving(measure: str) -> pl.Expr:
        return (100 * (1 - pl.col(measure) / pl.col(f"{measure}_right"))).alias(f"{measure} saved")

    troa, gwo = (
        plans.filter(algorithm=name).select("instance", "source", *_MEASURES)
        for name in _ALGORITHMS
    )
    both = troa.join(gwo, on=["instance", "source"]).sort("instance", "source")
    return Table(
        name="table-12",
        caption="Table 12. The plan with the least Z of each algorithm's runs. A positive"
        " difference means that TROA's value is lower than GWO's.",
        columns=[
            *(("instance", None), ("source", None)),
            *(
                (f"{name} {heading}", show)
                for name in _ALGORITHMS
                for heading, show in _MEASURES.values()
            ),
            *(("makespan difference (%)", hundredths), ("energy difference (%)", hundredths)),
        ],
        rows=both.with_columns(saving("makespan"), saving("energy_kj")).rows(),
        quoted=range(1, both.height, 2),
    )


def _draw(plans: pl.DataFrame, measure: str, ax: Axes) -> None:
    palette, lines = _style.colours(_ALGORITHMS), dict[str, Artist]()
    for (source, name), own in plans.group_by("source", "algorithm", maintain_order=True):
        [lines[f"{name}, {source}"]] = ax.plot(
            own[measure].to_numpy(),
            color=palette[name],
            linestyle="-" if source == "ours" else ":",
            linewidth=1,
            marker="x" if name == "gwo" else "o",
            markersize=4,
        )
    _style.name_ticks(ax, _style.distinct(plans, "instance"))
    _style.legend(ax, lines)
    _style.finish(ax, "instance", _MEASURES[measure][0])
