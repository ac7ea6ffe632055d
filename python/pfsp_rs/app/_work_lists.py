"""Each machine's jobs in turn, as a sheet to hang beside it."""

from typing import Any

from pfsp_rs.energy import Plan
from pfsp_rs.model import _text
from pfsp_rs.result import Result
from pfsp_rs.writing._charts.page import cell_text
from pfsp_rs.writing._summary import doubts_in


def work_lists(plan: Result | Plan, only: str | None) -> dict[str, Any]:
    """`only` is a machine's index."""
    timetable, lists = plan._timetable, []
    unit, details = timetable.time_unit, timetable.details

    def span(time: float) -> str:
        return _text.span(time, unit)

    for machine, positions in enumerate(timetable.work_lists()):
        if only not in (None, "", str(machine)):
            continue
        cells = positions, timetable.floor.stages[machine]
        columns = {"Job": [_text.printable(timetable.jobs[at]) for at in positions]}
        if timetable.setups is not None and timetable.setups[cells].any():
            pairs = zip(
                timetable.setups[cells].tolist(), timetable.setup_start[cells].tolist(), strict=True
            )
            columns["Changeover"] = [
                f"{span(t)} from {timetable.moment(at)}" * bool(t) for t, at in pairs
            ]
        for heading, times in (("Start", timetable.start), ("End", timetable.end)):
            columns[heading] = list(map(timetable.moment, times[cells].tolist()))
        columns["Takes"] = list(map(span, timetable.work[cells].tolist()))
        if "speed" in details:
            columns["Speed"] = list(map(cell_text, details["speed"][cells].tolist()))
        if "off_before" in details and details["off_before"][cells].any():
            columns["Off before"] = [
                span(t) * bool(t) for t in details["off_before"][cells].tolist()
            ]
        if (tardiness := timetable.tardiness) is not None:
            columns["Late by"] = [span(t) * bool(t) for t in tardiness[positions].tolist()]
        name = _text.printable(timetable.machines[machine])
        lists.append((name, list(columns), list(zip(*columns.values(), strict=True))))
    doubts = list(map(_text.printable, doubts_in(plan._lines())))
    return {"title": _text.printable(plan.instance._title()), "doubts": doubts, "lists": lists}
