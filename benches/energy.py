"""Energy fronts under the published model, on one thread, against the study's Table 12."""

import argparse
from statistics import fmean

import numpy as np
import polars as pl

import pfsp_rs as pf
from common import budget, means_by_size, print_table, reference_rows, taillard_range

MODEL = pf.energy.EnergyModel.published()
PRINTED_PRECISION = 0.006
"""Table 12 rounds its energies to two decimals."""


def front(instance: pf.Instance, mode: str, factor: float) -> pl.DataFrame:
    found = pf.energy.front(instance, MODEL, mode, budget(instance, factor), threads=1)
    return found.table.select("makespan", "energy_kj")


def against_study(instances: list[pf.Instance], factor: float) -> None:
    rows, cases, gains = reference_rows("paper/table_12.csv"), [], []
    for instance in instances:
        if printed := [row for row in rows if row["name"] == instance.name]:
            table = front(instance, "machine", factor)
        for row in printed:
            within = table.filter(
                pl.col("energy_kj") <= float(row["energy_kj"]) + PRINTED_PRECISION
            )
            cases.append(instance)
            gains.append(100 * (1 - within["makespan"].min() / float(row["makespan"])))
    means = means_by_size(cases, gains)
    print_table(["at no more energy", *means], [["makespan shorter by, %", *means.values()]])
    larger = [gain for case, gain in zip(cases, gains, strict=True) if case.num_machines >= 10]
    print(f"Rows matched or dominated: {sum(gain >= 0 for gain in gains)} of {len(gains)}")
    print(f"Mean on the {len(larger)} rows with 10 or 20 machines: {fmean(larger):.2f}%\n")


def operation_mode(instances: list[pf.Instance], factor: float) -> None:
    """Two separate runs with the same budget. Each machine-mode plan is a deadline."""

    def compare(instance: pf.Instance) -> list[object]:
        coarse, fine = (front(instance, mode, factor) for mode in ("machine", "operation"))
        at = np.searchsorted(fine["makespan"], coarse["makespan"], side="right") - 1
        energies = np.where(at >= 0, fine["energy_kj"].to_numpy()[at], np.inf)
        saved = 100 * (1 - energies / coarse["energy_kj"].to_numpy())
        worse = saved < -1e-9
        return [instance.name, len(coarse), int(worse.sum()), saved[~worse].mean(), saved.max()]

    header = ["instance", "machine-mode plans", "not matched", "mean saving, %", "largest, %"]
    print_table(header, map(compare, instances))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["study", "operation"])
    parser.add_argument("--instances", type=taillard_range, default="1-60")
    parser.add_argument("--factor", type=float, default=10, help="milliseconds for each operation")
    options = parser.parse_args()
    (against_study if options.part == "study" else operation_mode)(
        options.instances, options.factor
    )
