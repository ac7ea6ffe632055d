"""Writes plans and fronts in the format that a path's extension names."""

import os
from pathlib import Path

from pfsp_rs.energy import _stored
from pfsp_rs.energy._chart import speed_chart
from pfsp_rs.energy._front import Front
from pfsp_rs.energy._plan import Plan
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.writing._atomic import write_atomically
from pfsp_rs.writing._csv import csv_text
from pfsp_rs.writing._records import Records
from pfsp_rs.writing._save import PICTURES, check_output, save_schedule


def save_plan(plan: Plan, path: str | os.PathLike[str], critical_path: bool = False) -> None:
    file = check_output(path, plan.instance)
    if (extension := file.suffix.lower()) == ".json":
        write_atomically(file, _stored.dumps(plan))
    elif extension in PICTURES:
        from pfsp_rs.energy._figures import plan_picture

        write_atomically(file, plan_picture(plan, critical_path, extension[1:]))
    else:
        save_schedule(speed_chart(plan, critical_path), plan._lines(), file)


def check_front_output(path: str | os.PathLike[str], instance: Instance) -> Path:
    if Path(path).suffix.lower() == ".html":
        raise InputError(f"cannot write {path}: the plot of a front is .png, .svg or .pdf")
    return check_output(path, instance)


def save_front(front: Front, path: str | os.PathLike[str]) -> None:
    file = check_front_output(path, front.instance)
    content: str | bytes
    if (extension := file.suffix.lower()) == ".json":
        content = _stored.dumps(front)
    elif extension == ".csv":
        content = csv_text(_records(front))
    elif extension == ".xlsx":
        from pfsp_rs.writing._excel import workbook_bytes

        content = workbook_bytes({"Front": _records(front)}, front._lines())
    else:
        from pfsp_rs.energy._figures import front_picture

        content = front_picture(front, extension[1:])
    write_atomically(file, content)


def _records(front: Front) -> Records:
    """Orders are by name. In operation mode, a semicolon ends each job's speeds."""

    def spelled(speeds: list[float] | list[list[float]]) -> str:
        rows = (
            " ".join(f"{s:g}" for s in row) if isinstance(row, list) else f"{row:g}"
            for row in speeds
        )
        return ("; " if front.speed_mode == "operation" else " ").join(rows)

    names, records = front.instance.job_names, front.table.to_dict(as_series=False)
    orders = [", ".join(names[job] for job in sequence) for sequence in records.pop("sequence")]
    knee = [index == front._knee_index for index in range(len(front))]
    speeds = list(map(spelled, records.pop("speeds")))
    return records | {"knee": knee, "order": orders, "speeds": speeds}
