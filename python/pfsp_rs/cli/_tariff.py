"""The flags that make a tariff."""

import warnings
from pathlib import Path
from typing import Annotated, Any

import typer

from pfsp_rs.energy import Tariff, read_tariff
from pfsp_rs.errors import InputError, ReadWarning
from pfsp_rs.model._resources import OTHERS


def _flag(text: str, metavar: str | None = None) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Prices or carbon")


def tariff_flags(
    tariff: Annotated[Path | None, _flag("A file of prices or carbon intensities.")] = None,
    tariff_column: Annotated[str | None, _flag("Which of its columns, or areas.")] = None,
    tariff_timezone: Annotated[str | None, _flag("Its time zone, if it does not say.")] = None,
    price: Annotated[
        list[str] | None,
        _flag(
            'For a kWh, as in "Mon-Fri 07:00-20:00=0.31", or alone for all other hours.'
            " Repeat it for more.",
            "HOURS=PRICE",
        ),
    ] = None,
    price_unit: Annotated[str | None, _flag("What --price counts, such as EUR.")] = None,
) -> Tariff | None:
    if tariff is not None and price:
        raise InputError("--tariff and --price do not combine")
    if tariff is None and (tariff_column or tariff_timezone):
        raise InputError("--tariff-column and --tariff-timezone need --tariff")
    if price_unit and not price:
        raise InputError("--price-unit needs --price")
    if tariff is None:
        return Tariff.repeating(_bands(price), unit=price_unit) if price else None
    # The summary shows the doubts.
    with warnings.catch_warnings(action="ignore", category=ReadWarning):
        return read_tariff(tariff, tariff_column, tariff_timezone)


def _bands(flags: list[str]) -> dict[str, float]:
    bands: dict[str, float] = {}
    for flag in flags:
        hours, _, price = flag.rpartition("=")
        if (hours := hours.strip() or OTHERS) in bands:
            raise InputError(f"--price {flag!r} gives the same hours a second price")
        try:
            bands[hours] = float(price)
        except ValueError:
            raise InputError(
                f'--price takes HOURS=PRICE, as in "06:00-22:00=0.31", not {flag!r}'
            ) from None
    return bands
