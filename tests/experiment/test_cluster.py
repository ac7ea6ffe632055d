"""A real Dask scheduler and its worker processes, all on the loopback address."""

import asyncio
import os
import re
import socket
import subprocess

import psutil
import pytest

import pfsp_rs as pf
from pfsp_rs.experiment import load, run
from tests.experiment.helpers import (
    REPEATABLE,
    ROOT,
    Small,
    outcome,
    pfsp_process,
    python,
    stored_keys,
    wait_for,
    wait_for_runs,
)

distributed = pytest.importorskip("distributed")

RUNS = 60
ABSENT = "raise ModuleNotFoundError(\"No module named 'pfsp_rs'\")"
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
def cluster(tmp_path_factory):
    """A scheduler's address, and a function that adds a worker, perhaps with a fake package."""
    workers = []

    def join(package=None):
        count, folder = len(local.scheduler.workers), tmp_path_factory.mktemp("worker")
        if package is not None:
            (folder / "pfsp_rs.py").write_text(package)
        options = {"env": os.environ | {"PYTHONPATH": str(folder)}, "stderr": subprocess.DEVNULL}
        workers.append(python("-c", WORKER, local.scheduler_address, **options))
        wait_for(lambda: len(local.scheduler.workers) > count)
        return workers[-1]

    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", silence_logs=60
    ) as local:
        try:
            yield local.scheduler_address, join
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


@pytest.fixture
def client(cluster):
    with distributed.Client(cluster[0], set_as_default=False) as connected:
        yield connected


def bench(address, folder):
    return pfsp_process(
        *("bench", "ta002", "--algorithm", "tests/experiment/helpers.py:Slow", "--runs", RUNS),
        *("--iterations", 1, "--scheduler", address, "--out", folder, "--json"),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    )


def test_results_equal_the_local_ones_although_a_worker_is_killed(cluster, tmp_path):
    address, join = cluster
    workers = [join(), join()]
    process = bench(address, tmp_path)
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


def test_a_worker_without_the_package_is_named_unless_it_gets_no_runs(cluster, client):
    cluster[1]()
    (good,) = client.nthreads()
    cluster[1](ABSENT)
    (bare,) = client.nthreads().keys() - {good}
    with pytest.raises(pf.InputError, match=f"cannot be imported on the Dask worker {bare}: No"):
        run("ta001", "neh", 2, executor=client.get_executor(pure=False))
    table = run("ta001", "neh", 2, executor=client.get_executor(pure=False, workers=[good]))
    assert table["value"].count() == 2


def test_a_worker_of_another_version_is_warned_of(cluster, client):
    cluster[1]()
    client.run(exec, "import pfsp_rs; pfsp_rs.__version__ = '0.0.1'")
    with pytest.warns(UserWarning, match=f"is {pf.__version__} here, but 0.0.1 on"):
        table = run("ta001", "neh", 2, executor=client.get_executor(pure=False))
    assert table["value"].count() == 2


def test_a_scheduler_that_does_not_answer_is_warned_of(cluster, client, monkeypatch):
    def stall(dask_scheduler):
        async def never(**_):
            await asyncio.Event().wait()

        dask_scheduler.handlers["ncores"] = never

    cluster[1]()
    client.run_on_scheduler(stall)
    monkeypatch.setattr("pfsp_rs.experiment._dask._ANSWER_SECONDS", 0.1)
    with pytest.warns(UserWarning, match="does not answer"):
        table = run("ta001", "neh", 2, executor=client.get_executor(pure=False))
    assert table["value"].count() == 2


def test_a_study_says_when_it_has_no_workers_and_checks_those_that_join(cluster, tmp_path):
    address, join = cluster
    process = bench(address, tmp_path)
    try:
        assert "no workers yet" in process.stderr.readline()
        only = join()
        wait_for_runs(2, tmp_path, process)
        only.kill()
        assert "no workers left" in process.stderr.readline()
        bare = join(ABSENT)
    finally:
        status, _, errors = outcome(process)
    assert (status, "cannot be imported" in errors, bare.poll()) == (2, True, None)
    assert load(tmp_path)["error"].count() == 0


def test_the_manual_s_commands_listen_only_where_they_are_told():
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    manual = re.sub(r"10\.0\.0\.\d", "127.0.0.1", (ROOT / "docs/studies.md").read_text("utf-8"))
    for old, new in {":8786": f":{port}", ":8787": ":0", "nworkers 16": "nworkers 1"}.items():
        manual = manual.replace(old, new)
    scheduler, worker = re.findall(r"^dask (.*)", manual, re.MULTILINE)
    for command in (scheduler, worker):
        assert "--host 127.0.0.1 --dashboard-address 127.0.0.1:" in command
    processes = [
        psutil.Process(python("-m", "dask", *command.split(), stderr=subprocess.DEVNULL).pid)
        for command in (f"{scheduler} --port {port}", worker)
    ]
    try:
        with distributed.Client(f"127.0.0.1:{port}", timeout=90, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=90)
        processes += [child for each in processes for child in each.children(recursive=True)]
        sockets = [found for each in processes for found in each.net_connections()]
        assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
    finally:
        for process in processes:
            process.kill()
        psutil.wait_procs(processes, timeout=10)
