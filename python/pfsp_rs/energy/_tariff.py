"""A price or a carbon intensity over time."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from datetime import UTC, date, datetime, tzinfo
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _clock, _shifts, _text
from pfsp_rs.model._calendar import each_week
from pfsp_rs.model._draw import Prices
from pfsp_rs.model._resources import OTHERS
from pfsp_rs.model._shifts import DAY, WEEK
from pfsp_rs.reading import _sources
from pfsp_rs.reading._prices.columns import CARBON
from pfsp_rs.reading._prices.file import read_prices


@dataclass(frozen=True, repr=False)
class Tariff:
    """What a kWh costs between each edge and the next, in money or in carbon.

    Args:
        edges: One more than the prices, ascending: times in the instance's unit from time 0, or
            dates and times. Those without a time zone are on the plant's clock.
        prices: They may be negative.
        unit: Such as "EUR" or "gCO2eq", for reports.
        name: Likewise.
    """

    edges: Sequence[Any]
    prices: Sequence[float]
    _: KW_ONLY
    unit: str | None = None
    name: str | None = field(default=None, compare=False)
    _weekly: bool = False
    """The edges count seconds from Monday 00:00."""
    _timezone: str | None = None
    """For a plant that has none."""
    _doubts: Sequence[str] = field(default=(), compare=False)
    _files: tuple[Path, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        prices = _checks.array("prices", self.prices)
        if prices.ndim != 1 or not len(prices):
            raise InputError("prices must be a list of one number or more")
        prices = _checks.numbers(prices, lambda at: f"prices[{at}]", signed=True)
        edges = _edges(self.edges)
        if len(edges) != len(prices) + 1:
            counted = _text.counted(len(prices), "price")
            raise InputError(f"expected {len(prices) + 1} edges for {counted}, not {len(edges)}")
        for at, (before, edge) in enumerate(pairwise(edges), 1):
            if edge <= before:
                raise InputError(f"edges must ascend, but edges[{at}] is {edge}, after {before}")
        texts = {key: v and str(v) for key, v in (("unit", self.unit), ("name", self.name))}
        vars(self).update(texts, edges=edges, prices=tuple(prices.astype(np.float64).tolist()))

    @classmethod
    def repeating(cls, prices: Mapping[str, float], *, unit: str | None = None) -> "Tariff":
        """One that repeats each day or each week, on the plant's clock.

        Args:
            prices: By their hours, which are written as shifts are. "*" stands for all others:
                `{"Mon-Fri 07:00-20:00": 0.31, "*": 0.18}`.
            unit: Such as "EUR".
        """
        if not isinstance(prices, Mapping) or not all(isinstance(key, str) for key in prices):
            raise InputError('prices must go by their hours, as in {"06:00-22:00": 0.3, "*": 0.2}')
        bands = sorted(
            (start, end, hours)
            for hours in prices
            if hours != OTHERS
            for start, end in _shifts.week_of(hours)
        )
        for before, after in pairwise(bands):
            if after[0] < before[1]:
                both = _shifts.text_of([(after[0], min(before[1], after[1]))])
                raise InputError(f"{both} has two prices: of {before[2]!r} and of {after[2]!r}")
        rest = _shifts.without([(0, WEEK)], [band[:2] for band in bands])
        if rest and OTHERS not in prices:
            raise InputError(f"there is no price for {_shifts.text_of(rest)}")
        bands = sorted([*bands, *((start, end, OTHERS) for start, end in rest)])
        own = {key: _checks.real(f"the price of {key!r}", v, -np.inf) for key, v in prices.items()}
        name = ", ".join(
            f"{price:g} {'otherwise' if key == OTHERS else key}" for key, price in own.items()
        )
        edges = [*(band[0] for band in bands), WEEK]
        return cls(edges, [own[band[2]] for band in bands], unit=unit, name=name, _weekly=True)

    @property
    def _noun(self) -> str:
        return "carbon" if CARBON.search(self.unit or "") else "price"

    @property
    def _bill(self) -> str:
        """What its total is called."""
        return "carbon" if self._noun == "carbon" else "cost"

    @property
    def _needs_a_clock(self) -> bool:
        return self._weekly or isinstance(self.edges[0], datetime)

    @property
    def _cycle(self) -> int:
        """The seconds after which a weekly one repeats."""
        edges, prices = np.array(self.edges), np.array(self.prices)
        hours = np.unique(edges % DAY)[:, None] + DAY * np.arange(7)
        by_day = prices[np.searchsorted(edges, hours, side="right") - 1]
        return DAY if (by_day == by_day[:, :1]).all() else WEEK

    def _fitted(self, instance: Instance) -> Instance:
        """The instance on a clock that places the edges."""
        if self._needs_a_clock and instance.start is None:
            raise InputError("these prices need the plan's start: give --start (start=)")
        if getattr(self.edges[0], "tzinfo", None) is None or instance.timezone is not None:
            return instance
        if self._timezone is None:
            raise InputError(
                "the prices have a time zone, and the plan's start has none, so they could be"
                " hours apart. Give the plant's with --timezone (timezone=)"
            )
        return instance._with(timezone=self._timezone)

    def _laid_out(self, instance: Instance, until: float) -> Prices:
        """From time 0 on, in the instance's unit. A weekly one goes on until then."""
        edges: Any = self.edges
        prices, clock = np.array(self.prices), instance._wall_clock
        if clock is not None and self._weekly:
            seconds = each_week(np.array(edges[:-1], dtype=np.float64), clock, until)
            edges, prices = clock.in_units(seconds), np.resize(prices, len(seconds) - 1)
        elif clock is not None and self._needs_a_clock:
            edges = [clock.elapsed(edge, "an edge") for edge in edges]
        times = np.array(edges)
        if not times[0] <= 0 < times[-1]:
            first, last, start = (
                _text.moment(time, instance.time_unit, clock)
                for time in (times[0].item(), times[-1].item(), 0)
            )
            raise InputError(
                f"the plan starts at {start}, but the prices run from {first} to {last}"
            )
        # A clock change can leave a period no time.
        kept = np.diff(times := times.clip(min=0)) > 0
        times = _checks.numbers(np.append(times[:-1][kept], times[-1]), lambda _: "an edge")
        return Prices(times, prices[kept], self.unit, self._noun)

    def _amount(self, cost: float) -> str:
        if self._noun == "carbon" and (self.unit or "").startswith("g"):
            return f"{cost / 1000:,.2f} k{self.unit}"
        digits = f"{cost:,.2f}" if abs(cost) >= 1 or not cost else f"{cost:.3g}"
        return f"{digits} {self.unit or ''}".strip()

    def _stored(self) -> dict[str, Any]:
        kept = (each.name for each in fields(self) if each.name != "_files")
        return {name.lstrip("_"): getattr(self, name) for name in kept}

    @classmethod
    def _loaded(cls, content: Mapping[str, Any]) -> "Tariff":
        names = {each.name.lstrip("_"): each.name for each in fields(cls)}
        return cls(**{names[key]: value for key, value in content.items() if key != "files"})

    def __repr__(self) -> str:
        span = "each week" if self._weekly else f"from {self.edges[0]} to {self.edges[-1]}"
        return f"Tariff({_text.counted(len(self.prices), 'period')} {span})"


def read_tariff(
    path: str | os.PathLike[str],
    column: str | None = None,
    timezone: str | tzinfo | None = None,
) -> Tariff:
    """The prices or carbon intensities in a CSV file or a workbook, for a kWh.

    It reads the downloads of ENTSO-E, SMARD, Octopus Agile and Electricity Maps, and any table
    with a column of dates and times and a heading such as "Price (ct/kWh)". Cents and pence become
    euros and pounds. A doubt is a `ReadWarning`.

    Args:
        path: The file.
        column: Which of several: its heading or a part of it. Where the rows are for several
            areas, it names the area.
        timezone: That of the file's times, where the file does not say. It also serves a plant
            that has none.
    """
    zone = None if timezone is None else _clock.zone_named(timezone)
    with _sources.naming(file := Path(path).expanduser()):
        found = read_prices(file, column, zone)
    doubts = tuple(f"{file.name}: {doubt}" for doubt in found.doubts)
    _sources.warn_of(doubts)
    return Tariff(
        found.edges,
        found.prices,
        unit=found.unit,
        name=", ".join([file.name, *found.notes]),
        _timezone=zone,
        _doubts=doubts,
        _files=(file.absolute(),),
    )


def _edges(given: Any) -> tuple[Any, ...]:
    if isinstance(given, str) or not isinstance(given, Collection):
        raise InputError(f"edges must be a list of times, not {given!r}")
    if not any(isinstance(edge, str | date | np.datetime64) for edge in given):
        if (numbers := _checks.array("edges", given)).ndim != 1:
            raise InputError("edges must be a list of times, not a table")
        return tuple(_checks.numbers(numbers, lambda at: f"edges[{at}]", signed=True).tolist())
    moments = [_clock.stated(edge, f"edges[{at}]") for at, edge in enumerate(given)]
    if len({moment.tzinfo is None for moment in moments}) > 1:
        raise InputError("either all edges have a time zone, or none")
    return tuple(moment.astimezone(UTC) if moment.tzinfo else moment for moment in moments)
