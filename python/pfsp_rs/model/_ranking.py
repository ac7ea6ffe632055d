"""All that a critical-difference diagram knows of a comparison."""

from typing import NamedTuple

from pfsp_rs.model._types import Floats


class Ranking(NamedTuple):
    title: str
    names: list[str]
    ranks: Floats
    alike: Floats
    """1 for each pair that a bar may join, and else 0."""
    control: str | None

    @property
    def size(self) -> tuple[float, float]:
        """A figure's width and height in inches."""
        return 8, 1.8 + 0.2 * len(self.names)
