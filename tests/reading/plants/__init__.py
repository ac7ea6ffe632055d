"""Sheets as an ERP, a bakery, a print shop and a paint line keep them, with their right readings.

The sheets are invented and their right values are model-labelled. They were written without
seeing or running the reader. Due dates count clock time since the start, nights included.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sheet:
    """One worksheet, written with openpyxl by the test."""

    # str, numbers, date/datetime/time or None; "=..." is a never-calculated formula and "#N/A"
    # an error cell.
    rows: list[list]
    merged: tuple[str, ...] = ()  # "B1:C1"
    hidden: tuple[int | str, ...] = ()  # row numbers and column letters


@dataclass(frozen=True)
class Case:
    """One file and its right reading."""

    content: str | dict[str, Sheet]  # text of a CSV/TSV file, or sheets by name
    # Total time of each job on each machine, in file order and in `unit`: quantity x piece time
    # + setup once. None if the only right outcome is a refusal.
    times: list[list[float]] | None = None
    unit: str | None = None  # "s", "min" or "h": what `times` and `due` count; None if unstated
    # Due dates since the start; a due day with no time means the end of that day.
    due: list[float] | None = None
    most_urgent: int | None = None  # index of the one job that must get the highest weight
    # The plan's start, "2027-01-04 06:00", which the user gives where the sheet has calendar
    # dates or times of day.
    start: str | None = None
    encoding: str = "utf-8"
    clean: bool = False  # a sensible person reads it one way only, with nothing to ask
    refusal: str | None = None  # for times=None: a word that the message must hold
