"""What an energy search returns, or raises."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pfsp_rs.energy._plan import Plan
from pfsp_rs.energy._timed import Terms
from pfsp_rs.energy._wording import deadline_text
from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.result import Improvement, Searched, history_frame
from pfsp_rs.writing import _summary

if TYPE_CHECKING:
    import polars as pl

GOAL_KEYS = ("objective", "max_makespan", "max_energy")
TIMED_KEYS = ("max_power", "keep_due_dates", "_deadline_reason")


@dataclass(frozen=True, kw_only=True)
class EnergyResult(Searched, Plan):
    """The best plan that a search found."""

    objective: str
    """"z"; "energy" under a deadline; "makespan" within an energy budget; "cost"; or "front"."""
    max_makespan: float | None = None
    max_energy: float | None = None
    max_power: float | None = None
    keep_due_dates: bool = False
    _deadline_reason: str = field(default="", repr=False)
    """Where `max_makespan` comes from, if not from the caller."""
    _improvements: tuple[Improvement, ...] = field(default=(), repr=False)

    @property
    def value(self) -> float:
        """What was minimised. For a point of a front, it is the cost, or else Z."""
        if self.cost is not None:
            return self.cost
        return {"energy": self.energy_kj, "makespan": self.makespan}.get(self.objective, self.z)

    @cached_property
    def history(self) -> "pl.DataFrame":
        """One row for each improvement within the limits, as in `Result.history`."""
        return history_frame(self._improvements)

    def _terms(self) -> Terms:
        return Terms(self.tariff, self.max_power)

    def _lines(self) -> _summary.Lines:
        goals = {
            "z": "the least Z",
            "energy": "the least energy",
            "makespan": "the shortest makespan",
            "cost": f"the least {self.tariff and self.tariff._bill}",
        }
        goal = [goals.get(self.objective, "a point of the front")]
        if self.max_makespan is not None:
            ending = f"ending by {deadline_text(self.instance, self.max_makespan)}"
            goal.append(ending + f" ({self._deadline_reason})" * bool(self._deadline_reason))
        if self.keep_due_dates:
            goal.append("with no job late")
        if self.max_energy is not None:
            goal.append(f"within {_text.number(self.max_energy)} kJ")
        aim = ", ".join(goal) + "; proven" * self.optimal
        return [*super()._lines(), ("Goal", aim), self._search_line()]

    def _stored(self) -> dict[str, Any]:
        goal = {key: getattr(self, key) for key in (*GOAL_KEYS, "value")}
        if self._timing is not None:
            goal |= {key.lstrip("_"): getattr(self, key) for key in TIMED_KEYS}
        history = [improvement._asdict() for improvement in self._improvements]
        return super()._stored() | goal | self._search_fields() | {"history": history}


class LimitError(InputError):
    """No plan was found within `max_makespan`, `max_energy`, `max_power` or the due dates."""

    def __init__(self, message: str, best: EnergyResult, proven: bool) -> None:
        super().__init__(message, best, proven)
        self.best = best
        """The plan that came nearest."""
        self.proven = proven
        """Whether it is certain that there is none."""

    def __str__(self) -> str:
        return str(self.args[0])
