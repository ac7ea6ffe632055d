"""A real Dask scheduler and two worker processes, all on the loopback address."""

import subprocess

import pytest

from pfsp_rs.experiment import load, run
from tests.experiment.helpers import (
    REPEATABLE,
    Small,
    pfsp_process,
    python,
    stored_keys,
    wait_for,
    wait_for_runs,
)

distributed = pytest.importorskip("distributed")

RUNS = 60
WORKER = """
import asyncio, sys
from distributed import Worker

async def serve():
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    worker = await Worker(sys.argv[1], nthreads=1, **local)
    await worker.finished()

asyncio.run(serve())
"""


@pytest.fixture
def cluster():
    """A scheduler and its two workers."""
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", silence_logs=60
    ) as local:
        address = local.scheduler_address
        workers = [python("-c", WORKER, address, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            wait_for(lambda: len(local.scheduler.workers) == 2)
            yield local, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def bench(address, folder):
    return pfsp_process(
        *("bench", "ta002", "--algorithm", "tests/experiment/helpers.py:Slow", "--runs", RUNS),
        *("--iterations", 1, "--scheduler", address, "--out", folder, "--json"),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    )


def test_results_equal_the_local_ones_although_a_worker_is_killed(cluster, tmp_path):
    local, workers = cluster
    process = bench(local.scheduler_address, tmp_path)
    try:
        wait_for_runs(4, tmp_path, process)
        workers[0].kill()
        assert len(stored_keys(tmp_path)) < RUNS
        errors = process.communicate(timeout=90)[1]
    finally:
        process.kill()
    assert process.returncode == 0, errors
    expected = run("ta002", {"slow": Small()}, RUNS, iterations=1, workers=1)
    assert load(tmp_path)[REPEATABLE].equals(expected[REPEATABLE])
    assert len(stored_keys(tmp_path)) == RUNS
