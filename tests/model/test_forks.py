"""In a forked child, each call works or fails at once with the remedy."""

import sys

import pytest

from tests.experiment.helpers import PIPES, outcome, python

SCRIPT = """
import multiprocessing, signal, sys
import polars as pl
{parent}

def attempt(call):
    signal.alarm(60)
    {child}
    import pfsp_rs as pf
    try:
        eval(call)
        return "works"
    except RuntimeError as error:
        return "refused" if '"spawn"' in str(error) else repr(error)

with multiprocessing.get_context("fork").Pool(1) as pool:
    print(*(pool.apply_async(attempt, [call]).get(70) for call in sys.argv[1:]))
"""
WITH_POLARS = (
    "pf.experiment.run('ta001', 'neh', 1, workers=1)",
    "pf.stats.summary({'a': [1, 2], 'b': [2, 1]})",
    "pf.solve(pf.taillard(1), algorithm='neh').schedule",
    "pf.Instance([[1], [2]], setups=pl.DataFrame({'a': [0, 1], 'b': [1, 0]}))",
)
WITHOUT = "pf.energy.front(pf.taillard(1), iterations=1, threads=2).save({path!r})"
USE = "pl.DataFrame({'a': [1, 2]}).group_by('a').len()"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux shows the names of threads")
@pytest.mark.parametrize(
    ("parent", "child", "expected"),
    [
        ("import pfsp_rs", "", "works"),
        ("import pfsp_rs", USE, "works"),
        (f"import pfsp_rs; {USE}", "", "refused"),
        (USE, "", "refused"),
    ],
    ids=["polars unused", "used in the child", "used in the parent", "imported after the fork"],
)
def test_nothing_deadlocks(parent, child, expected, tmp_path):
    calls = (*WITH_POLARS, WITHOUT.format(path=str(tmp_path / "front.json")))
    _, out, errors = outcome(
        python("-c", SCRIPT.format(parent=parent, child=child), *calls, **PIPES)
    )
    assert out.split() == [expected] * len(WITH_POLARS) + ["works"], errors
