"""The machines of one line, read off the instance's public fields."""

from typing import Any, NamedTuple

from pfsp_rs.instance import Instance


class Machine(NamedTuple):
    name: str
    stage: int
    times: list[float | None]
    """By job, with None for one that may not use it or that passes it by."""
    busy_until: float
    initial_setups: list[float] | None
    """By family."""
    uninterrupted: bool


def machines_of(instance: Instance) -> list[Machine]:
    """Stage by stage. On a plain line each stage has one."""
    paces = [
        (stage, pace)
        for stage, given in enumerate(instance.parallel or [1] * instance.num_machines)
        for pace in ([1] * given if isinstance(given, int) else [pace for _, pace in given])
    ]

    def own(values: Any, machine: int, default: Any) -> Any:
        """There is a value for each machine, or else for each stage."""
        if values is None:
            return default
        return values[machine if len(values) == len(paces) else paces[machine][0]].tolist()

    whole, machines = set(instance.uninterrupted or ()), []
    for k, (name, (stage, pace)) in enumerate(zip(instance._resources.names, paces, strict=True)):
        usual = instance.times[:, stage].tolist()
        times = pace if isinstance(pace, tuple) else [t if pace == 1 else t / pace for t in usual]
        machines.append(
            Machine(
                name,
                stage,
                [None if time == 0 and instance.skip_zeros else time for time in times],
                own(instance.busy_until, k, 0),
                own(instance.initial_setups, k, None),
                name in whole or instance.machine_names[stage] in whole,
            )
        )
    return machines
