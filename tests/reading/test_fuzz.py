"""Whatever a file holds, reading gives an instance or an `InputError`."""

import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pfsp_rs as pf
from tests.reading import test_benchmarks, test_changeovers, test_long, test_orders, test_tables
from tests.reading.test_plants import CASES

SAMPLES = [
    *test_tables.SAME.values(),
    *test_benchmarks.FORMATS.values(),
    f"Job,Machine,Time\n{test_long.ROWS}",
    f"{test_changeovers.JOBS}\n{test_changeovers.RED_BLUE}",
    *(
        f"{test_orders.ORDERS}\n\n{routings}"
        for routings in (test_orders.WIDE, test_orders.LONG, test_orders.ACROSS)
    ),
    *(case.content for case in CASES.values() if isinstance(case.content, str)),
]
PIECES = [
    *',;\t \n\n"#-.:[]=0179',
    *("1,250", "1:30", "2027-01-04", "1e400", "9" * 30, "n/a", "²", "٣", "5 h", "(min)"),
    *("Job", "M1", "Due", "Total", "From", "To", "Setup", "Machine", "Time", "Family", "Reldue"),
    *("Qty", "Unit", "Priority", "High", "(pcs/h)", "min/pc", "#N/A", "20270104", "2 pm", "Line"),
]
OPTIONS = [
    *({}, {}, {}, {"empty": 0}, {"jobs_in": "columns"}, {"header": True}, {"header": False}),
    *({"decimal": ","}, {"start": "2027-01-04", "time_unit": "h"}, {"columns": {2: "due"}}),
    *(
        {"per_piece": True},
        {"rows": {2: "ignore"}},
        {"columns": {1: "job", 2: "machine", 3: "time"}},
    ),
]


@st.composite
def damaged(draw):
    text = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(text)))
        text = (
            text[:at] + draw(st.sampled_from(["", *PIECES])) + text[at + draw(st.integers(0, 6)) :]
        )
    return text.encode()


jumbles = st.lists(st.sampled_from(PIECES), max_size=40).map(lambda parts: "".join(parts).encode())


@pytest.mark.parametrize(
    "contents", [damaged(), jumbles, st.binary()], ids=["damaged", "jumbled", "bytes"]
)
@given(data=st.data(), options=st.sampled_from(OPTIONS))
def test_reading_never_crashes(tmp_path_factory, contents, data, options):
    path = tmp_path_factory.getbasetemp() / "fuzzed"
    path.write_bytes(data.draw(contents))
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            instance = pf.read(path, **options)
    except pf.InputError as error:
        assert str(error).startswith(f"{path}: ")
    else:
        assert pf.evaluate(instance, range(instance.num_jobs)) >= instance.times.max() * (1 - 1e-9)
