"""The page in Chromium, from upload to download."""

import json
import re
import shlex

import openpyxl
import psutil
import pytest
from playwright.sync_api import expect

import pfsp_rs as pf
from pfsp_rs.reading._limits import FILE_BYTES
from tests.app.helpers import EXAMPLES, HARD, SMALL, generated

PAINTED = "() => document.querySelector('canvas').toDataURL()"


def upload(page, content, name="week.csv"):
    data = content.encode() if isinstance(content, str) else content
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=re.compile("Choose a file|Open another")).click()
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": data})


def go(page, step):
    page.get_by_role("navigation").get_by_role("link", name=step).click()


def planned(page, content=SMALL, name="week.csv"):
    upload(page, content, name)
    expect(notice(page)).to_have_text(f"Opened {name}")
    go(page, "Plan")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def field(page, label):
    return page.locator("label.field:visible").filter(has_text=label).locator("input, select")


def notice(page):
    return page.get_by_role("status")


def jobs(page):
    return page.locator("#jobs .name")


def card(page, label):
    return page.locator(".card").filter(has=page.get_by_role("heading", name=label, exact=True))


def download(page, name, folder):
    with page.expect_download() as coming:
        press(page, name)
    coming.value.save_as(path := folder / coming.value.suggested_filename)
    return path


def long_search(page):
    planned(page, generated(*HARD))
    field(page, "Search for").select_option("600")
    press(page, "Solve")
    expect(card(page, "Makespan")).to_contain_text("less")


def test_from_the_example_to_the_downloads(page, tmp_path, pfsp, monkeypatch):
    press(page, "Take the example")
    expect(page.get_by_label("Role of column J Due")).to_have_value("due")
    page.get_by_role("link", name="Go on to the plan").click()
    expect(card(page, "Late jobs")).to_contain_text("File's order: 19 of 60")
    field(page, "Search for").select_option("1")
    press(page, "Solve")
    expect(notice(page)).to_contain_text("Solved")
    first, late = (
        jobs(page).all_inner_texts(),
        card(page, "Late jobs").locator(".figure").inner_text(),
    )

    go(page, "Hand out")
    plan = pf.load_result(saved := download(page, "Plan as JSON", tmp_path))
    assert (saved.name, plan.instance) == ("orders-plan.json", pf.read(EXAMPLES / "orders.xlsx"))
    assert plan.jobs[: len(first)] == first
    assert f"late jobs {late}," in str(plan)
    book = openpyxl.load_workbook(download(page, "Workbook", tmp_path))
    assert [cell.value for cell in book["Jobs"]["B"][1:]] == plan.jobs
    assert download(page, "Chart as PDF", tmp_path).read_bytes().startswith(b"%PDF")

    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    press(page, "Copy: Get this very order")
    expect(notice(page)).to_have_text("Copied the command")
    monkeypatch.chdir(EXAMPLES)
    command = shlex.split(page.evaluate("navigator.clipboard.readText()"))
    assert json.loads(pfsp(*command[1:], "--json")[1])["value"] == plan.value

    with page.context.expect_page() as opening:
        page.get_by_role("link", name="All machines").click()
    lists = opening.value
    expect(lists.get_by_role("heading", level=2)).to_have_text(list(plan.instance.machine_names))
    assert (
        lists.locator("section").last.locator("tbody td:nth-child(2)").all_inner_texts()
        == plan.jobs
    )
    assert len(re.findall(rb"/Type /Page\b", lists.pdf())) >= 5

    lists.goto(download(page, "Chart as a page", tmp_path).as_uri())
    whole = lists.evaluate(PAINTED)
    press(lists, "Zoom in")
    assert lists.evaluate(PAINTED) != whole

    upload(page, saved.read_bytes(), saved.name)
    expect(page.locator("#file-name")).to_have_text(saved.name)
    expect(jobs(page)).to_have_text(first)
    expect(card(page, "Late jobs").locator(".figure")).to_have_text(late)


def test_doubts_are_settled_with_a_click_and_remembered(page):
    export = (EXAMPLES / "export.csv").read_text(encoding="utf-8")
    upload(page, export)
    expect(page.get_by_role("heading", name="2 doubts to settle")).to_be_visible()
    cells = [page.get_by_role("cell", name=text, exact=True) for text in ("A-1", "1.2", "9")]
    assert len({cell.evaluate("cell => getComputedStyle(cell).background") for cell in cells}) == 3
    press(page, "Times are for: one piece")
    page.get_by_label("Role of column 9 Priority, in doubt").select_option("rank")
    expect(page.get_by_text("No doubts.")).to_be_visible()
    upload(page, export.replace("A-", "B-"), "next.csv")
    expect(page.get_by_role("heading", name="Remembered for these headings")).to_be_visible()
    expect(page.get_by_label("Role of column 9 Priority")).to_have_value("rank")
    press(page, "Forget them all")
    expect(page.get_by_role("heading", name="2 doubts to settle")).to_be_visible()


def test_a_job_that_was_left_out_last_time_is_a_doubt(page):
    upload(page, jobs_file := SMALL.replace("Weld", "Glue"))
    page.get_by_label("Role of line 3 B").select_option("ignore")
    expect(page.locator("#file-title")).to_contain_text("3 jobs")
    for answer, count in (("Leave it out", 3), ("Take it in", 4)):
        upload(page, jobs_file)
        press(page, answer)
        expect(page.get_by_text("No doubts.")).to_be_visible()
        expect(page.locator("#file-title")).to_contain_text(f"{count} jobs")


def test_a_dropped_file_and_its_start_and_shifts(page):
    dropped = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'w')); return d }",
        SMALL,
    )
    page.dispatch_event(".drop", "drop", {"dataTransfer": dropped})
    go(page, "Plan")
    field(page, "Shifts").fill("Mon-Fri 6-14")
    page.keyboard.press("Enter")
    page.locator("#warnings").get_by_role("button", name="Start").click()
    expect(field(page, "Start")).to_be_focused()
    page.keyboard.type("01012027")
    field(page, "Start").blur()
    expect(notice(page)).to_contain_text("needs a whole date and a time of day")
    field(page, "Start").fill("2027-01-08T13:50")
    expect(card(page, "Makespan")).to_contain_text("ends Mon 2027-01-11 06:21")


def test_a_drag_in_the_list_and_in_the_chart(page):
    planned(page)
    jobs(page).first.hover()
    page.mouse.down()
    box = jobs(page).last.bounding_box()
    page.mouse.move(box["x"], box["y"] + 5)
    expect(notice(page)).to_contain_text(re.compile("A to place 4:.*Makespan: 8 min less"))
    expect(jobs(page)).to_have_text([*"ABCD"])
    page.mouse.up()
    expect(jobs(page)).to_have_text([*"BCDA"])
    expect(card(page, "Makespan")).to_contain_text(re.compile("23 min.*31 min.*8 min less"))
    press(page, "Undo")
    expect(jobs(page)).to_have_text([*"ABCD"])

    box = page.locator("canvas").bounding_box()
    for key, order in (("Escape", "ABCD"), ("Shift", "BCAD")):
        page.mouse.move(box["x"] + 0.15 * box["width"], box["y"] + 35)
        page.mouse.down()
        page.mouse.move(box["x"] + 0.42 * box["width"], box["y"] + 35, steps=4)
        expect(page.locator("[data-part=tip]")).to_contain_text(re.compile(r"A to place 3\sLate"))
        page.keyboard.press(key)
        page.mouse.up()
        expect(page.locator("body")).to_have_attribute("aria-busy", "false")
        expect(jobs(page)).to_have_text([*order])
    press(page, "Keep it and all before it, and solve the rest")
    expect(page.locator("#jobs .pinned")).to_have_count(3)


def test_all_by_the_keyboard(page):
    def tab_to(target, key="Tab"):
        expect(target).to_be_visible()
        for _ in range(60):
            if target.evaluate("element => element === document.activeElement"):
                return
            page.keyboard.press(key)
        pytest.fail(f"Tab does not reach {target}")

    def enter(*how):
        tab_to(*how)
        page.keyboard.press("Enter")

    enter(page.get_by_role("button", name="Take the example"))
    tab_to(role := page.get_by_label("Role of column K Priority"))
    page.keyboard.press("End")
    expect(notice(page)).to_contain_text("Priority: Left out")
    expect(role).to_be_focused()
    page.keyboard.press("Control+z")
    expect(role).to_have_value("weight")
    enter(page.get_by_role("link", name="Go on to the plan"), "Shift+Tab")
    tab_to(page.get_by_role("listbox"))
    for key in ("Home", "ArrowDown", "Shift+ArrowDown", "Shift+ArrowDown"):
        page.keyboard.press(key)
    expect(notice(page)).to_contain_text("Moved A-101 from place 3 to 4")
    expect(page.locator("[data-part=about]")).to_contain_text("A-101 runs from 2027-01-04")
    page.keyboard.press("p")
    expect(notice(page)).to_contain_text("Pinned A-101 in place 2")
    tab_to(field(page, "Search for"), "Shift+Tab")
    page.keyboard.press("End")
    enter(page.get_by_role("button", name="Solve", exact=True))
    enter(page.get_by_role("button", name="Stop"))
    expect(notice(page)).to_contain_text("Stopped")
    expect(page.locator("#jobs [role=option]").nth(1)).to_contain_text("A-101pinned")


def test_the_chart_improves_a_reload_loses_nothing_and_stop_keeps_the_best(page):
    def minutes():
        parts = re.findall(
            r"(\d+) (d|h|min)", card(page, "Makespan").locator(".figure").inner_text()
        )
        return sum(int(count) * {"d": 1440, "h": 60, "min": 1}[unit] for count, unit in parts)

    long_search(page)
    page.reload()
    expect(card(page, "Makespan")).to_contain_text("less")
    expect(field(page, "Search for")).to_have_value("600")
    so_far, painted = minutes(), page.evaluate(PAINTED)
    press(page, "Stop")
    expect(notice(page)).to_contain_text("Stopped with the best so far")
    assert minutes() <= so_far
    press(page, "Undo")
    expect(card(page, "Makespan")).not_to_contain_text("less")
    assert (minutes() > so_far, page.evaluate(PAINTED) != painted) == (True, True)
    page.reload()
    press(page, "Redo")
    expect(card(page, "Makespan")).to_contain_text("less")


def test_a_closed_tab_ends_its_search(page, server):
    long_search(page)
    process = psutil.Process(server.process.pid)
    assert process.cpu_percent(0.5) > 0
    page.close()
    # The search would go on for ten minutes.
    assert any(process.cpu_percent(0.5) < 3 for _ in range(200))


def test_two_tabs_keep_to_themselves(page, server):
    long_search(page)
    (other := page.context.new_page()).goto(server.address)
    planned(other)
    # This copies the tab's storage, as the browser's Duplicate does.
    with other.expect_popup() as opening:
        other.evaluate("open(location.href)")
    jobs(copy := opening.value).last.click()
    press(copy, "Pin first")
    expect(jobs(copy)).to_have_text([*"DABC"])
    other.reload()
    expect(jobs(other)).to_have_text([*"ABCD"])
    other.close()
    press(page, "Stop")
    expect(notice(page)).to_contain_text("Stopped with the best so far")


def test_a_point_of_the_front_gives_its_plan(page, tmp_path):
    press(page, "Take the example")
    go(page, "Energy and cost")
    field(page, "Search for").select_option("1")
    press(page, "Find the trade-off")
    front = page.get_by_role("slider")
    front.locator("circle").first.click(force=True)
    expect(front).to_have_attribute("aria-valuenow", "1")
    front.press("End")
    expect(front).to_have_attribute("aria-valuenow", front.get_attribute("aria-valuemax"))
    shown = card(page, "Cost").locator(".figure").inner_text()
    field(page, "Deadline").fill("2027-01-08T22:00")
    expect(page.locator("#front")).to_contain_text("Out of date")
    go(page, "Hand out")
    plan = pf.load_result(download(page, "Plan as JSON", tmp_path))
    assert shown == f"{plan.cost:,.2f} EUR"
    assert plan == pf.load_result(download(page, "Trade-off as JSON", tmp_path))[-1]


def test_bad_files_say_why_and_lose_nothing(page, tmp_path):
    planned(page)
    for content, why in (
        (b"", "the file is empty"),
        ((EXAMPLES / "orders.xlsx").read_bytes()[:3000], "damaged, or locked"),
        (b"%PDF-1.7\n" + bytes(range(256)) * 9, "cannot be used"),
        ('{"format": "pfsp-result", "version": 99}', "Upgrade pfsp-rs"),
        ("Dear all,\nno times here", "expected"),
    ):
        upload(page, content, name := f"bad-{len(content)}.xlsx")
        expect(notice(page)).to_contain_text(re.compile(f"“{name}”.*{why}"))
    with (large := tmp_path / "large.csv").open("wb") as file:
        file.truncate(FILE_BYTES + 1)
    page.set_input_files("#chooser", large)
    expect(notice(page)).to_contain_text("larger than the limit of 100 MB")
    expect(jobs(page)).to_have_text([*"ABCD"])

    upload(page, SMALL.replace("1,8", "1,"), "gap.csv")
    expect(page.locator("#verdict")).to_contain_text("Line 3, column 3")
    press(page, "Time of an empty cell: 0")
    expect(page.get_by_text("No doubts.")).to_be_visible()
    press(page, "Take back Time of an empty cell: 0")
    expect(page.locator("#verdict")).to_contain_text("cannot be planned yet")


def test_names_stay_text(page, tmp_path):
    name = "<img src=x onerror=throw(1)>{{7*7}}"
    planned(page, SMALL.replace("A,", f"{name},").replace("Cut", "<u>Cut"), "<s>week.csv")
    expect(jobs(page).first).to_have_text(name)
    jobs(page).first.click()
    press(page, "One place later")
    expect(notice(page)).to_contain_text(f"Moved {name}")
    page.get_by_text("The whole summary").click()
    expect(page.locator("#summary")).to_contain_text(name)
    go(page, "Hand out")
    with page.context.expect_page() as opening:
        page.get_by_role("link", name="<u>Cut").click()
    expect(opening.value.locator("tbody td:nth-child(2)")).to_have_text(["B", name, "C", "D"])
    (saved := page.context.new_page()).goto(download(page, "Chart as a page", tmp_path).as_uri())
    assert [each.locator("img, u, s").count() for each in (page, opening.value, saved)] == [0] * 3


def test_a_long_list_has_only_its_rows_in_view(page):
    planned(page, generated(2000, 5))
    page.get_by_placeholder("Find a job").fill("J-1999")
    page.keyboard.press("Enter")
    expect(page.locator("#jobs [aria-selected=true]")).to_contain_text("J-1999")
    assert jobs(page).count() < 60
    page.get_by_label("Place", exact=True).fill("3")
    page.keyboard.press("Enter")
    expect(jobs(page).nth(2)).to_have_text("J-1999")
    painted = page.evaluate(PAINTED)
    page.get_by_label("Critical path").check()
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")
    assert page.evaluate(PAINTED) != painted
    go(page, "Check the sheet")
    press(page, "Last")
    page.get_by_label("Role of line 2001 J-2000").select_option("ignore")
    expect(page.locator("#file-title")).to_contain_text("1999 jobs")
