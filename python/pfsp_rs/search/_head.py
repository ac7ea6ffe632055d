"""The pinned jobs at the head of a sequence, and the instance that they leave to the search."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pfsp_rs.instance import Instance
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._timetable import Stays
from pfsp_rs.model._types import PEAKS, Ints
from pfsp_rs.search._scaled import Scaled


class Head:
    def __init__(self, instance: Instance, objective: str, pinned: Sequence[int] = ()) -> None:
        if pinned:
            instance._check_pinnable()
        self.only_order = pinned if instance.parallel and len(pinned) == instance.num_jobs else None
        """Where all jobs are pinned on parallel machines. Even the last may overtake there."""
        # A search needs a job to place, even if it has no choice.
        self._jobs = np.array(() if self.only_order else pinned[: instance.num_jobs - 1], np.int64)
        self._free = np.arange(instance.num_jobs)
        self._peaks = objective in PEAKS
        self.rest = instance
        self._dispatch: Dispatch | None = None
        self.value: float | None = None
        """That of the pinned jobs alone."""
        if len(self._jobs):
            self._free = np.delete(self._free, self._jobs)
            scaled, order = (
                Scaled(instance._only(self._jobs), objective),
                np.arange(len(self._jobs)),
            )
            self._dispatch = dispatch = scaled.dispatch(order)
            self.value = scaled.evaluate(order, dispatch)
            left = line_after(scaled.instance, scaled.stays(order, dispatch), dispatch)
            self.rest = instance._only(self._free, **left)
        self.rest = _without_a_common_hold(self.rest)

    def whole(self, order: Ints) -> Ints:
        """All jobs, from an order of the rest."""
        return np.concatenate([self._jobs, self._free[order]])

    def whole_dispatch(self, rest: Dispatch) -> Dispatch:
        """The plan for all jobs, from one for the rest. Machines take the pinned ones first."""
        if (own := self._dispatch) is None:
            return rest
        orders = np.hstack([self._jobs[own.orders], self._free[rest.orders]])
        machines = np.empty_like(orders)
        machines[:, self._jobs], machines[:, self._free] = own.machines, rest.machines
        return Dispatch(orders, machines)

    def part(self, jobs: Sequence[int]) -> list[int]:
        """Those of the jobs that are not pinned, by their indices in the rest."""
        index = {job: at for at, job in enumerate(self._free.tolist())}
        return [index[job] for job in jobs if job in index]

    def total(self, value: float) -> float:
        """The value of all jobs, from that of the rest."""
        if self.value is None:
            return value
        return max(value, self.value) if self._peaks else value + self.value

    @property
    def enough(self) -> float:
        """Values of the rest up to this come to the same total."""
        return self.value if self._peaks and self.value is not None else -np.inf


def line_after(
    instance: Instance, stays: Stays, dispatch: Dispatch | None = None
) -> dict[str, Any]:
    """When each machine is free once the jobs have passed in order, and what it is set up for."""
    resources, last = instance._resources, _last_jobs(instance, dispatch)
    busy, initial = map(resources.spread, (instance.busy_until, instance.initial_setups))
    used, leaves = last >= 0, stays.leave[last, np.arange(len(last))]
    found = {"busy_until": np.where(used, leaves, 0 if busy is None else busy)}
    if instance.setups is not None:
        rows = instance.setups[resources.stages, instance._families[last]]
        found["initial_setups"] = np.where(used[:, None], rows, 0 if initial is None else initial)
    return found


def _last_jobs(instance: Instance, dispatch: Dispatch | None) -> Ints:
    """Each machine's, or -1."""
    visited = instance._visits
    if dispatch is None:
        return np.where(visited.any(axis=0), len(visited) - 1 - visited[::-1].argmax(axis=0), -1)
    machines = np.take_along_axis(dispatch.machines, dispatch.orders, axis=1).ravel().tolist()
    last = dict(zip(machines, dispatch.orders.ravel().tolist(), strict=True))
    return np.array([last.get(machine, -1) for machine in range(visited.shape[1])])


def _without_a_common_hold(instance: Instance) -> Instance:
    """To hold all jobs is to keep all machines busy, which the fastest kernels can do."""
    held, busy = instance._held_until, instance.busy_until
    if held is None or instance._has_choices:
        return instance
    if np.ptp(held) > 0 or not instance.times.any(axis=1).all():
        return instance
    busy = np.maximum(held[0], np.zeros(instance.num_machines, int) if busy is None else busy)
    return replace(instance, _held_until=None, busy_until=busy)
