"""What a study consists of: its runs, their seeds, and its description in `study.json`."""

import hashlib
import itertools
import json
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from pfsp_rs.errors import InputError
from pfsp_rs.experiment._algorithms import Algorithms, labelled, stored_settings
from pfsp_rs.experiment._goals import Goal
from pfsp_rs.experiment._instances import Instances, fingerprint, named
from pfsp_rs.experiment._trial import Key, Trial
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.search._monitor import MAX_THREADS

TimeLimit: TypeAlias = float | Callable[[Instance], float] | None

_MOST_RUNS = 1_000_000


class Plan:
    """Checks all that can be checked before the first run."""

    def __init__(
        self,
        instances: Instances,
        algorithms: Algorithms,
        runs: int,
        goal: Goal,
        time_limit: TimeLimit,
        iterations: int | None,
        seed: int,
        threads: int,
    ) -> None:
        self.goal = goal
        self.runs = _checks.whole("runs", runs, 1, _MOST_RUNS)
        self.iterations = None if iterations is None else _checks.whole("iterations", iterations)
        self.seed = _checks.whole("seed", seed)
        self.threads = _checks.whole("threads", threads, 1, MAX_THREADS)
        self.algorithms = labelled(algorithms)
        for algorithm in self.algorithms.values():
            goal.check_algorithm(algorithm)
        self.instances = named(instances)
        self.time_limits: dict[str, float | None] = {}
        for name, instance in self.instances.items():
            limit = time_limit(instance) if callable(time_limit) else time_limit
            self.time_limits[name] = (
                None if time_limit is None else _checks.positive("time_limit", limit)
            )
            try:
                goal.check_instance(instance)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None

    def in_order(self) -> Iterator[Key]:
        """All first runs come first, so that an unfinished study is a fair sample."""
        for run, instance, algorithm in itertools.product(
            range(self.runs), self.instances, self.algorithms
        ):
            yield Key(instance, algorithm, run)

    def trial(self, key: Key) -> Trial:
        return Trial(
            key=key,
            seed=run_seed(self.seed, key.instance, key.run),
            instance=self.instances[key.instance],
            algorithm=self.algorithms[key.algorithm],
            goal=self.goal,
            time_limit=self.time_limits[key.instance],
            iterations=self.iterations,
            threads=self.threads,
        )

    def description(self) -> dict[str, Any]:
        return {
            **self.goal.description(),
            "runs": self.runs,
            "iterations": self.iterations,
            "seed": self.seed,
            "threads": self.threads,
            "algorithms": {
                label: {"name": method.name, "settings": stored_settings(method)}
                for label, method in self.algorithms.items()
            },
            "instances": {
                name: {
                    "jobs": instance.num_jobs,
                    "machines": instance.num_machines,
                    "fingerprint": fingerprint(instance),
                    "time_limit": self.time_limits[name],
                    "best_known": self.goal.best_known(instance),
                }
                for name, instance in self.instances.items()
            },
        }


def run_seed(seed: int, instance: str, run: int) -> int:
    """The same for every algorithm, so that rivals start alike. 48 bits survive a spreadsheet."""
    digest = hashlib.sha256(json.dumps([seed, instance, run]).encode()).digest()
    return int.from_bytes(digest[:6], "big")
