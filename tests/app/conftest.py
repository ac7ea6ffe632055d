import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.app.helpers import Planner, serving

PATIENCE = 60_000


@pytest.fixture
def planner(tmp_path):
    """A desk without a server, and another on each call of its `other`."""
    return Planner(tmp_path)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("home"), "--no-browser") as running:
        yield running


# For longer than a module, Playwright's event loop would be in the way of other tests'.
@pytest.fixture(scope="module")
def browser():
    if (chromium := os.environ.get("PFSP_CHROMIUM") or shutil.which("chromium")) is None:
        pytest.skip("there is no chromium, and PFSP_CHROMIUM names no other")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser, server):
    """A new tab. Any error in a script, and any request that leaves the server, fails the test."""
    context, faults = browser.new_context(viewport={"width": 1400, "height": 1000}), []
    context.set_default_timeout(PATIENCE)
    own = (server.origin, f"blob:{server.origin}", "file:", "data:")
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    context.on("request", lambda each: each.url.startswith(own) or faults.append(each.url))
    page = context.new_page()
    page.goto(server.address)
    expect(page.get_by_text("Drop a workbook here")).to_be_visible()
    yield page
    context.close()
    assert faults == []
    assert server.errors.read_text() == ""
