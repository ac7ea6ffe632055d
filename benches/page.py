"""How long the page takes to answer a drag, in Chromium, against a drag of 12 jobs in the same run.

The clock runs in the page: from the pointer's event to the frame after the answer is drawn.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
from playwright.sync_api import Page, sync_playwright

from common import print_table

SERVE = "from pfsp_rs.cli import main; main(['serve', '--no-browser'])"
CASES = ((12, 5, "plain"), (500, 20, "plain"), (500, 20, "plant"), (500, 20, "parallel"))
CASES += ((2000, 20, "plain"),)
WATCH = """([kind, selector]) => {
  window.took = new Promise((resolve) => addEventListener(kind, ({ timeStamp }) => {
    const watcher = new MutationObserver(() => {
      watcher.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
    });
    watcher.observe(document.querySelector(selector), { childList: true });
  }, { once: true, capture: true }));
}"""


def write_jobs(file: Path, jobs: int, machines: int, kind: str) -> None:
    """A plant has decimal times, changeovers by colour, and shifts."""
    random = np.random.default_rng(jobs)
    times = random.integers(50, 999, (jobs, machines)) / 10
    times = times if kind == "plant" else times.astype(int)
    names = ",".join(f"M{machine + 1} (min)" for machine in range(machines))
    rows = [f"Order,Colour,{names},Due (min)"]
    for job, own in enumerate(times.tolist()):
        due = random.integers(60 * machines, 65 * (jobs + machines))
        rows.append(",".join(map(str, [f"A-{job + 1}", "RGB"[job % 3] * 3, *own, due])))
    if kind == "plant":
        rows += ["", "Changeovers", ",RRR,GGG,BBB", "RRR,0,5,9", "GGG,7,0,4", "BBB,12,3,0"]
    file.write_text("\n".join(rows))


def settle(page: Page) -> None:
    page.wait_for_timeout(200)
    page.wait_for_selector("body[aria-busy=false]")


def measure(page: Page, file: Path, kind: str, drags: int) -> tuple[list[float], list[float]]:
    """The milliseconds until a move's cost shows, and until a drop's whole plan does."""
    page.set_input_files("#chooser", file)
    settle(page)
    page.click("nav >> text=Plan")
    page.evaluate("document.querySelector('[data-steps=plan] details').open = true")
    settings = {"plant": {"start": "2027-01-04T06:00", "shifts": "Mon-Fri 6-14, 14:30-22"}}
    for name, text in (settings | {"parallel": {"parallel": "M3=2,M9=3"}}).get(kind, {}).items():
        page.fill(f"[data-setting={name}]", text)
        page.locator(f"[data-setting={name}]").blur()
        settle(page)
    quotes, drops = [], []
    for drag in range(drags):
        # The list and the chart take turns.
        box = page.locator("canvas" if drag % 2 else "#jobs").bounding_box()
        x, y = box["x"] + 120, box["y"] + 24
        while drag % 2 and not page.is_visible("[data-part=tip]"):
            page.mouse.move(x := x + 1, y)
        page.mouse.move(x, y)
        page.mouse.down()
        settle(page)
        page.evaluate(WATCH, ["pointermove", "#notice"])
        far = 60 + 28 * (drag % 5)
        page.mouse.move(*((x + 3 * far, y) if drag % 2 else (x, y + far)))
        quotes.append(page.evaluate("took"))
        page.evaluate(WATCH, ["pointerup", "#cards"])
        page.mouse.up()
        drops.append(page.evaluate("took"))
    return quotes, drops


def rows(page: Page, folder: Path, drags: int) -> list[list[str]]:
    found, least = [], None
    for jobs, machines, kind in CASES:
        write_jobs(file := folder / "jobs.csv", jobs, machines, kind)
        quotes, drops = measure(page, file, kind, drags)
        least = least or median(drops)
        spans = (f"{median(each):.0f} ms, at most {max(each):.0f}" for each in (quotes, drops))
        found.append([f"{jobs} x {machines}, {kind}", *spans, f"{median(drops) / least:.1f}x"])
    return found


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--drags", type=int, default=30)
    drags = parser.parse_args().drags
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        environment = os.environ | {"HOME": folder, "XDG_DATA_HOME": folder}
        command = [sys.executable, "-c", SERVE]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=environment
        ) as server:
            try:
                browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1440, "height": 1200})
                page.goto(re.search(r"http\S+", server.stdout.readline())[0])
                page.wait_for_selector(".welcome")
                headings = [
                    "jobs x machines",
                    "cost while dragging",
                    "plan after the drop",
                    "ratio",
                ]
                print_table(headings, rows(page, Path(folder), drags))
            finally:
                server.terminate()
