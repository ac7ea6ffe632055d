import json

import pytest

import pfsp_rs as pf
from pfsp_rs.experiment import load

PLUGIN = """
from pfsp_rs.algorithms import Hybrid

class Still(Hybrid):
    def update(self, swarm):
        return swarm.positions

class Broken(Hybrid):
    def update(self, swarm):
        raise KeyError("pace")
"""


@pytest.fixture
def bench(pfsp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(PLUGIN)
    return lambda line: pfsp("bench", "--runs", 1, "--workers", 1, *line.split())


def test_a_study_is_stored_and_summarised(bench):
    status, out, _ = bench("ta001-ta002 --algorithm neh,mine.py:Still --iterations 1")
    errors = [100 * (v / known - 1) for v, known in load("study")["value", "best_known"].rows()]
    assert status == 0
    assert f"neh    {(errors[0] + errors[2]) / 2:.2f}% best run" in out
    assert "4 runs in study. For tests and plots: pfsp report study" in out


def test_a_grid_varies_the_algorithms_that_have_its_parameters(bench):
    flags = "--grid er=0.1,0.2 --grid relink-to-best=False --iterations 0 --json"
    _, out, _ = bench(f"ta001 --algorithm neh --algorithm troa {flags}")
    assert json.loads(out) == {"out": "study", "runs": 3, "failed": 0}
    assert load("study")["algorithm"][2] == "troa(relink_to_best=False, er=0.2)"


def test_reading_flags_apply_to_files_and_to_taillards(bench, tmp_path):
    (tmp_path / "line.csv").write_text("job,cut,weld\na,3,9\nb,4,1\nc,8,2\n")
    _, _, errors = bench("line.csv ta001 --algorithm neh --flow no-wait --ms-per-operation 50")
    table = load("study")
    assert "3 jobs" in errors
    assert table["instance", "time_limit"].rows() == [("line", 0.3), ("ta001", 5)]
    no_wait = pf.Instance(pf.taillard("ta001").times, flow="no-wait")
    assert table["value"][1] == pf.evaluate(no_wait, table["sequence"][1].to_list())


def test_an_energy_model_comes_from_a_file(bench, tmp_path):
    (tmp_path / "model.json").write_text('{"speeds": [2]}')
    bench("ta001 --algorithm gwo --energy-model model.json --speed-mode job --iterations 0")
    assert load("study")["speeds"].to_list() == [[2] * 20]


def test_failed_runs_give_a_warning_and_status_1(bench):
    status, out, errors = bench("ta002 --algorithm mine.py:Broken,neh --iterations 1")
    assert (status, "1 run in study" in out) == (1, True)
    assert (
        errors == "warning: 1 of 2 runs failed. The first was broken on ta002: KeyError: 'pace'\n"
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--algorithm troa --grid er", "as in er=0.3,0.6"),
        ("--algorithm gwo --grid er=0.1", "unknown parameter 'er'"),
        ("--algorithm troa --grid er=high", "er must be a finite number"),
        ("--algorithm troa --energy-model mine.py", "mine.py is not an energy model"),
        ("--algorithm mine.py", "mine.py:MyAlgorithm"),
        ("--algorithm mine.py:Stil", "has no algorithm 'Stil'"),
        ("--algorithm other.py:Still", "there is no file other.py"),
        ("--algorithm neh --time-limit 1 --ms-per-operation 1", "not both"),
        ("--algorithm neh --scheduler tcp://127.0.0.1:1", "does not go with --scheduler"),
    ],
)
def test_bad_flags_get_one_line_and_status_2(flags, message, bench):
    status, _, errors = bench(f"ta001 {flags}")
    assert (status, message in errors, errors.count("\n")) == (2, True, 1)
