"""The paper's own numbers."""

from importlib.resources import files

import polars as pl

CITATION = (
    "M. Tsiftsoglou, Y. Marinakis and M. Marinaki, “Optimizing the Classic and the"
    " Energy-Efficient Permutation Flowshop Scheduling Problem with a Hybrid Tyrannosaurus Rex"
    " Optimization Algorithm”, Biomimetics 11(4), 262 (2026), doi:10.3390/biomimetics11040262"
)


def table(number: int | str) -> pl.DataFrame:
    file = files("pfsp_rs").joinpath(f"data/paper/table-{str(number).lower()}.csv")
    return pl.read_csv(file.read_bytes())
