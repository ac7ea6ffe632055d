"""Runs flow time for longer, and keeps each sequence that improves on the package's table."""

import argparse
import csv
from pathlib import Path

import pfsp_rs as pf
from common import budget, gap, means_by_size, print_table, taillard_range

KEPT = Path(__file__).with_name("improved_flowtime.csv")

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=taillard_range, default="31-120")
    parser.add_argument("--factor", type=float, default=4, help="milliseconds for each operation")
    parser.add_argument("--threads", type=int)
    options = parser.parse_args()
    lines = KEPT.read_text().splitlines() if KEPT.exists() else []
    kept = {row["name"]: row for row in csv.DictReader(lines)}
    for instance in options.instances:
        limit, known = budget(instance, options.factor), pf.best_known(instance, "flowtime")
        result = pf.solve(instance, "flowtime", time_limit=limit, threads=options.threads)
        if result.value < int(kept.get(instance.name, {"flowtime": known})["flowtime"]):
            sequence = " ".join(map(str, result.sequence))
            kept[instance.name] = {
                "name": instance.name,
                "flowtime": result.value,
                "sequence": sequence,
            }
            rows = (",".join(map(str, kept[name].values())) for name in sorted(kept))
            KEPT.write_text("\n".join(["name,flowtime,sequence", *rows, ""]))
    improved = [pf.taillard(name) for name in sorted(kept)]
    gains = [
        -gap(int(kept[each.name]["flowtime"]), pf.best_known(each, "flowtime")) for each in improved
    ]
    means = means_by_size(improved, gains)
    print_table([f"{len(kept)} improved", *means], [["mean gain, %", *means.values()]])
