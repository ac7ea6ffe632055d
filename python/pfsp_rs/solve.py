"""The front door."""

from numpy.typing import ArrayLike

from pfsp_rs import _core
from pfsp_rs._registry import resolve
from pfsp_rs.instance import Instance
from pfsp_rs.result import Result
from pfsp_rs.search._algorithm import Algorithm
from pfsp_rs.search._monitor import Callback, Monitor
from pfsp_rs.search._run import Run
from pfsp_rs.search._scaled import Scaled


def solve(
    instance: Instance,
    objective: str = "makespan",
    algorithm: str | Algorithm = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    initial: ArrayLike | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Result:
    """Finds a good order for the jobs. Ctrl-C ends the search and returns the best so far.

    Args:
        instance: The jobs and machines.
        objective: "makespan", "flowtime" or "tardiness". The last two use the instance's weights.
        algorithm: A name, or a configured object from `pfsp_rs.algorithms`.
        time_limit: Seconds from this call. With no budget, the algorithm picks one.
        iterations: A budget that does not depend on the clock, so that a run can be repeated.
        seed: Seeds every random choice.
        threads: The default is all cores.
        initial: A sequence of 0-based job indices to start from. The result is no worse.
        progress: Shows a progress bar on stderr.
        callback: Called with a `Progress` as the search goes. Return True to stop it.
    """
    monitor = Monitor(time_limit, iterations, threads, progress, callback)
    method = resolve(algorithm)
    scaled = Scaled(instance, objective)
    run = Run(scaled, monitor, seed, initial)
    with monitor.searching(method.name):
        run.bound = _core.lower_bound(run.problem, monitor.control)
        method._search(run)

    value = scaled.evaluate(run.best.sequence)
    optimal = (run.proven and scaled.exact) or value == 0 or instance.num_jobs == 1
    return Result(
        instance=instance,
        objective=objective,
        sequence=run.best.sequence.tolist(),
        value=value,
        lower_bound=value if optimal else min(value, scaled.bound(run.bound)),
        **run.outcome(method.name, method._settings(), optimal),
        _improvements=tuple(run.improvements),
    )
