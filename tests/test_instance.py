"""An instance is immutable, and may be made from a frame."""

import pickle
from datetime import timedelta

import numpy as np
import pandas as pd
import polars as pl
import pytest

import pfsp_rs as pf

TIMES = [[3, 2], [1, 4], [2, 2]]


def test_an_instance_is_immutable_even_after_pickling():
    source = np.array(TIMES)
    instance = pf.Instance(source, name="line")
    source[0, 0] = 99
    copy = pickle.loads(pickle.dumps(instance))
    assert copy == instance == pf.Instance(TIMES, name="line")
    with pytest.raises(ValueError, match="read-only"):
        copy.times[0, 0] = 1
    with pytest.raises(AttributeError):
        copy.name = "other"


@pytest.mark.parametrize("frame", [pl.DataFrame, pd.DataFrame])
class TestFrames:
    def test_columns_have_their_roles(self, frame):
        columns = {"job": ["A", "B"], "Cut": [5, 8], "due": [9, 20], "Weld": [9.5, 3]}
        expected = pf.Instance([[5, 9.5], [8, 3]], ["A", "B"], ["Cut", "Weld"], due_dates=[9, 20])
        assert pf.Instance(frame(columns)) == expected

    def test_arguments_override_the_frame(self, frame):
        instance = pf.Instance(frame({"M1": [5, 8], "due": [1, 2]}), ["x", "y"], flow="no-wait")
        assert (instance.job_names, instance.flow) == (("x", "y"), "no-wait")
        assert instance.due_dates.tolist() == [1, 2]

    def test_unnamed_columns_are_all_machines(self, frame):
        times = pf.taillard(1).times[:5].copy()
        times[:, 0] = range(1, 6)
        assert pf.Instance(frame(times)).times.tolist() == times.tolist()

    def test_long(self, frame):
        columns = {"job": ["A", "A"], "machine": ["Cut", "Dry"], "time": [timedelta(hours=1)] * 2}
        assert pf.Instance(frame(columns)).times.tolist() == [[60, 60]]

    def test_a_gap_is_refused_unless_settled(self, frame):
        gappy = frame({"M1": [5, None], "M2": [1, 2]})
        with pytest.raises(pf.InputError, match=r"row 2, column 1.* is empty"):
            pf.Instance(gappy)
        assert pf.read(gappy, empty=0).times.tolist() == [[5, 1], [0, 2]]

    def test_an_empty_frame(self, frame):
        with pytest.raises(pf.InputError, match="empty"):
            pf.Instance(frame({"M1": []}))


def test_a_pandas_index_names_the_jobs():
    frame = pd.DataFrame({"M1": [5, 8], "M2": [9, 3]}, index=["A", "B"])
    assert pf.Instance(frame).job_names == pf.Instance(frame.T).job_names == ("A", "B")
