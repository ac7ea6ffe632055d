"""The prices and the power that the user gave, for the library and as flags."""

from dataclasses import replace
from typing import Any

from pfsp_rs import energy
from pfsp_rs.app import _settings
from pfsp_rs.app._command import path_of
from pfsp_rs.app._work import Work
from pfsp_rs.errors import InputError
from pfsp_rs.model._resources import OTHERS

_LIMITS = ("max_makespan", "max_power", "keep_due_dates")


def terms(work: Work) -> tuple[dict[str, Any], dict[str, Any]]:
    """Arguments of `energy.front`, and the same as options of `pfsp energy`."""
    chosen = _chosen(work)
    limits = {name: chosen[name] for name in _LIMITS if name in chosen}
    tariff, flags = tariff_of(work)
    if (machines := work.files.get("machines")) is not None:
        flags["machines"] = path_of(machines)
    return {"model": model_of(work), "tariff": tariff, **limits}, flags | limits


def model_of(work: Work) -> energy.EnergyModel | None:
    """None is that of the jobs' own file. The study's defaults would pass for the plant's."""
    if (machines := work.files.get("machines")) is not None:
        with machines.naming():
            return energy.read_machines(machines.path, work.instance)
    if work.instance._power is None:
        raise InputError(
            "the machines' power is not known. Beside Power, open a file or a workbook with a table"
            " of Machine and Working kW"
        )
    return None


def tariff_of(work: Work) -> tuple[energy.Tariff | None, dict[str, Any]]:
    chosen = _chosen(work)
    if (file := work.files.get("tariff")) is not None:
        column, zone = chosen.get("tariff_column"), chosen.get("tariff_timezone")
        with file.naming():
            tariff = energy.read_tariff(file.path, column, zone)
        doubts = tuple(map(file.named, tariff._doubts))
        flags = {"tariff": path_of(file), "tariff_column": column, "tariff_timezone": zone}
        return replace(tariff, name=file.named(tariff.name or ""), _doubts=doubts), flags
    if ("peak_hours" in chosen) != ("peak_price" in chosen):
        raise InputError("give both --peak-hours and --peak-price, or neither")
    bands = {chosen["peak_hours"]: chosen["peak_price"]} if "peak_hours" in chosen else {}
    if not (bands := bands | ({OTHERS: chosen["price"]} if "price" in chosen else {})):
        return None, {}
    prices = [f"{hours}={price}".removeprefix(f"{OTHERS}=") for hours, price in bands.items()]
    unit = chosen.get("price_unit")
    return energy.Tariff.repeating(bands, unit=unit), {"price": prices, "price_unit": unit}


def _chosen(work: Work) -> dict[str, Any]:
    return _settings.values(_settings.among(work.choices, _settings.OF_THE_BILL))
