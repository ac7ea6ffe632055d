"""All that writers know of a front."""

from collections.abc import Callable
from typing import NamedTuple

from pfsp_rs.model._types import Floats, Numbers, Records


class TradeOff(NamedTuple):
    title: str
    label: str
    time_unit: str | None
    makespans: Numbers
    axis: str
    """What the bills count."""
    bills: Floats
    knee: int
    records: Callable[[], Records]
    """Spells out every plan, which takes long, and which a plot does not need."""
