"""The tagged format of the scheptk toolkit: [JOBS=3] [MACHINES=2] [PT=1,2,3;4,5,6]."""

import re

from pfsp_rs.errors import InputError
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _limits
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._notation import plain_numbers
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.routes import check_same_route

_TAG = re.compile(r"\[\s*([A-Za-z_]+)\s*=([^\[\]]*)\]")
_PER_JOB = {"DD": "due_dates", "W": "weights", "R": "release_dates"}


def is_tagged(text: str) -> bool:
    return re.search(r"\[\s*(PT|JOBS)\s*=", text[:10_000], re.IGNORECASE) is not None


def read_tagged(text: str, options: Options) -> Draft:
    tags: dict[str, re.Match[str]] = {}

    def place(tag: re.Match[str]) -> str:
        line = text.count("\n", 0, tag.start()) + 1
        return f"line {line}, tag {tag[1]}"

    def matrix(name: str, rows: int, width: int) -> Floats:
        if (tag := tags.get(name)) is None:
            raise InputError(f"expected a tag [{name}=...]")
        parts = [part.replace(",", " ").split() for part in tag[2].split(";") if part.strip()]
        if [len(part) for part in parts] != [width] * rows:
            groups = "" if rows == 1 else f"{rows} groups, parted by semicolons, of "
            raise InputError(f"{place(tag)}: expected {groups}{width} numbers")
        words = [word for part in parts for word in part]
        return plain_numbers(
            words, lambda at: f"{place(tag)}, number {at + 1}", options, "number", name == "DD"
        ).reshape(rows, width)

    for tag in _TAG.finditer(text):
        if tag[1].upper() not in ("JOBS", "MACHINES", "PT", "RT", *_PER_JOB):
            raise InputError(f"{place(tag)}: expected JOBS, MACHINES, PT, DD, W or R")
        if tags.setdefault(tag[1].upper(), tag) is not tag:
            raise InputError(f"{place(tag)}: this tag is given twice")
    jobs, machines = (int(matrix(name, 1, 1).item()) for name in ("JOBS", "MACHINES"))
    _limits.check_size(jobs, machines, place(tags["JOBS"]))
    draft = Draft(matrix("PT", machines, jobs).T, notes=["scheptk tags"])
    if "RT" in tags:
        routes = matrix("RT", jobs, machines)
        check_same_route(routes, lambda job: f"{place(tags['RT'])}, job {job + 1}")
        if routes.size and routes[0].tolist() != sorted(routes[0]):
            raise InputError(f"{place(tags['RT'])}: expected the machines in the order of PT")
    for name, attribute in _PER_JOB.items():
        if name in tags:
            setattr(draft, attribute, matrix(name, 1, jobs)[0])
    return draft
