"""How reading grows with the file: time and peak memory at 5,000 x 20 against 500 x 20."""

import tempfile
import time
import tracemalloc
from pathlib import Path

import xlsxwriter

import pfsp_rs as pf
from common import generated, print_table

SIZES, MACHINES, REPEATS = (500, 5000), 20, 3


def wide(times: list[list[int]]) -> list[list[object]]:
    header = ["Job", *(f"M{machine + 1}" for machine in range(MACHINES))]
    return [header, *([f"J{job + 1}", *row] for job, row in enumerate(times))]


def long(times: list[list[int]]) -> list[list[object]]:
    rows = ([f"J{j}", f"M{k}", time] for j, row in enumerate(times) for k, time in enumerate(row))
    return [["Job", "Machine", "Time"], *rows]


def pairs(times: list[list[int]]) -> list[list[object]]:
    rows = ([word for pair in enumerate(row) for word in pair] for row in times)
    return [[len(times), MACHINES], *rows]


def decimals(times: list[list[int]]) -> list[list[object]]:
    return wide([[f"{time},{job % 100}" for time in row] for job, row in enumerate(times)])


def orders(times: list[list[int]]) -> list[list[object]]:
    jobs = ([f"A{job}", f"P{job}", 1 + job % 9] for job in range(len(times)))
    header = ["Product", *(f"M{machine + 1} (s/pc)" for machine in range(MACHINES))]
    routings = ([f"P{job}", *row] for job, row in enumerate(times))
    return [["Order", "Product", "Qty"], *jobs, [], header, *routings]


def write(path: Path, rows: list[list[object]], separator: str | None) -> None:
    if separator is not None:
        path.write_text("\n".join(separator.join(map(str, row)) for row in rows))
        return
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)


def measure(path: Path) -> tuple[float, int]:
    """The least processor time of a few reads in ms, and the peak of Python's memory."""
    spans = []
    for _ in range(REPEATS):
        started = time.process_time()
        pf.read(path)
        spans.append(1000 * (time.process_time() - started))
    tracemalloc.start()
    pf.read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(spans), peak


def compare(path: Path, layout, separator: str | None) -> tuple[float, ...]:
    figures = []
    for jobs in SIZES:
        write(path, layout(generated(jobs, MACHINES).times.tolist()), separator)
        assert pf.read(path).times.shape == (jobs, MACHINES)
        figures.append(measure(path))
    (small, small_peak), (large, large_peak) = figures
    return small, large, large / small, large_peak / small_peak


if __name__ == "__main__":
    formats = {
        "VRF": (pairs, " "),
        "CSV": (wide, ","),
        "CSV, decimal commas": (decimals, ";"),
        "long CSV": (long, ","),
        "orders and routings": (orders, ","),
        "Excel": (wide, None),
    }
    with tempfile.TemporaryDirectory() as folder:
        print_table(
            ("format", "500 x 20, ms", "5,000 x 20, ms", "time ratio", "memory ratio"),
            ((name, *compare(Path(folder, "data"), *form)) for name, form in formats.items()),
            digits=1,
        )
