import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import wait
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from pfsp_rs.app._desk import Desk, Folders
from pfsp_rs.app._desks import using
from pfsp_rs.app._tab import _answer
from pfsp_rs.app._uploads import Upload
from pfsp_rs.app._view import View

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SMALL = "Order,Cut (min),Weld (min),Due (min)\nA,9,2,30\nB,1,8,10\nC,5,5,15\nD,2,7,40\n"
HARD = (50, 30)
"""A size for which no search ends with a proof."""


def generated(jobs, machines):
    times = np.random.default_rng(jobs).integers(1, 99, (jobs, machines)).tolist()
    rows = ([f"J-{job + 1}", *own] for job, own in enumerate(times))
    headings = ["Order", *(f"M{machine + 1} (min)" for machine in range(machines))]
    return "\n".join(",".join(map(str, row)) for row in (headings, *rows))


@contextmanager
def serving(home, *flags, **variables):
    """The real command, with a home and a temporary folder of its own."""
    (uploads := home / "tmp").mkdir(exist_ok=True)
    variables |= dict.fromkeys(("HOME", "XDG_DATA_HOME"), str(home))
    variables |= {"TMPDIR": str(uploads), "WIN_PD_OVERRIDE_LOCAL_APPDATA": str(home)}
    command = [sys.executable, "-c", "from pfsp_rs.cli import main; main()", "serve", "--port", "0"]
    with (
        (errors := home / "errors").open("w") as stderr,
        subprocess.Popen(
            [*command, *flags], stdout=subprocess.PIPE, stderr=stderr, env=os.environ | variables
        ) as process,
    ):
        try:
            line = process.stdout.readline().decode()
            found = re.search(r"((http://127\.0\.0\.1:(\d+))/\?token=(\S+))", line)
            assert found, errors.read_text()
            address, origin, port, token = found.groups()
            yield SimpleNamespace(
                process=process,
                address=address,
                origin=origin,
                port=int(port),
                token=token,
                uploads=uploads,
                errors=errors,
            )
        finally:
            process.terminate()


def words(pieces):
    return "".join(piece["words"] for piece in pieces or ())


class Planner:
    """Sends what the page would, and keeps what it would show."""

    def __init__(self, folder):
        self.folder, self.memories = folder, folder / "memories"
        self.desk, self.shown = Desk(Folders(folder, self.memories)), {}
        self._view = View(self.desk)

    def other(self):
        return Planner(self.folder)

    def act(self, action, **arguments):
        self.shown |= json.loads(_answer(self.desk, self._view, json.dumps([action, arguments]))[1])
        assert "fault in this program" not in self.notice
        return self.shown["answer"]

    def open(self, content, name="week.csv", kind="jobs"):
        """Also leaves the file under its name, for the commands."""
        data = content.read_bytes() if isinstance(content, Path) else content.encode()
        upload = Upload(self.folder, name)
        for path in (upload.path, self.folder / upload.name):
            path.write_bytes(data)
        with using(self.desk):
            self.desk.open(kind, upload)
        self.act("look")
        return self

    def choose(self, setting, text, key=""):
        self.act("choose", setting=setting, text=text, key=key)

    def search(self, action="solve", **arguments):
        self.choose("time_limit", "1")
        self.act(action, **arguments)
        if self.desk.search:
            wait([self.desk.search.outcome])
        self.act("look")

    def command(self, label):
        return shlex.split(dict(self.act("details")["commands"])[label])[1:]

    @property
    def notice(self):
        return words((self.shown["notice"] or {}).get("text"))

    @property
    def plan(self):
        return self.desk.work.shown

    @property
    def order(self):
        """With a bar behind the pinned jobs."""
        names, pinned = (self.shown["plan"][key] for key in ("names", "pinned"))
        return f"{''.join(names[:pinned])}|{''.join(names[pinned:])}"

    @property
    def doubts(self):
        return list(map(words, self.shown["file"]["doubts"]))
