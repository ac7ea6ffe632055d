"""What a printed result says."""

import pfsp_rs as pf

TIMES = [[8, 3], [5, 9]]


def summary(objective="makespan", **details):
    instance = pf.Instance(TIMES, details.pop("jobs", ["A", "B"]), ["Cut", "Weld"], **details)
    lines = str(pf.solve(instance, objective, algorithm="neh")).splitlines()
    return {label: text.strip() for label, text in (line.split("  ", 1) for line in lines)}


def test_gain_utilisation_and_bottleneck():
    lines = summary(time_unit="min")
    assert lines["Makespan"] == "17 min"
    assert lines["Gain"] == "22.7% over the order given (22 min)"
    assert lines["Utilisation"] == "Cut: 76%, Weld: 71%"
    assert lines["Bottleneck"] == "Cut, busy 76% of the time"
    assert "Late jobs" not in lines


def test_changeovers_count_towards_the_bottleneck():
    lines = summary(setups=[[[0, 0], [0, 0]], [[0, 3], [3, 0]]])
    assert lines["Bottleneck"] == "Weld, busy 60% and changing over 15% of the time"


def test_late_jobs_are_listed():
    assert summary(due_dates=[15, 20])["Late jobs"] == "1 of 2: A by 2"
    assert summary("tardiness", due_dates=[11, 22])["Late jobs"] == "none"


def test_a_start_gives_the_end_on_the_clock():
    lines = summary(start="2027-01-04 20:00", time_unit="h")
    assert lines["Runs"] == "from Mon 2027-01-04 20:00 to Tue 2027-01-05 13:00"


def test_a_name_cannot_steer_the_terminal():
    assert summary(jobs=["\x1b[2J", "a\nb"])["Order"] == r"a\nb, \x1b[2J"


def test_a_line_with_no_work():
    assert "Bottleneck" in str(pf.solve(pf.Instance([[0, 0], [0, 0]]), algorithm="neh"))
