"""Who gets in, what they can send, and how the command starts and ends."""

import json
import signal
import sys
import time
from functools import partial
from http.client import HTTPConnection
from urllib.parse import quote, urlsplit

import psutil
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from pfsp_rs.reading._limits import FILE_BYTES
from tests.app.helpers import SMALL, serving, words


def ask(server, path, method="GET", body=None, **headers):
    connection = HTTPConnection("127.0.0.1", server.port)
    connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def socket_to(server, token=None, **options):
    return connect(
        f"ws://127.0.0.1:{server.port}/{token or server.token}/tab", proxy=None, **options
    )


@pytest.fixture
def tab(server):
    with socket_to(server) as socket:
        socket.root = f"/{server.token}/{json.loads(socket.recv())['desk']}"
        socket.recv()
        yield socket


def stored(server):
    return {path for path in server.uploads.rglob("*") if path.is_file()}


def test_it_listens_on_loopback_alone(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {tuple(each.laddr) for each in sockets} == {("127.0.0.1", server.port)}


def test_every_address_needs_the_token(server, tab):
    ask(server, f"{tab.root}/upload/jobs", "POST", SMALL)
    for path in (
        f"/?token={server.token}",
        f"/{server.token}/static/main.js",
        f"{tab.root}/download/plan.json",
        f"{tab.root}/work-lists",
    ):
        assert ask(server, path).status == 200
        for wrong in ("", server.token[:-1], "%C3%A9"):
            response = ask(server, path.replace(server.token, wrong))
            assert (response.status, server.token in response.text) == (403, False)
    for path in ("/", "/?ticket=", "/?ticket=None"):
        assert ask(server, path).status == 403
    with pytest.raises(InvalidStatus, match="403"):
        socket_to(server, "guess")


def test_another_host_or_origin_is_refused_even_with_the_token(server, tab):
    page, upload = f"/?token={server.token}", f"{tab.root}/upload/jobs"
    assert ask(server, page, Host=f"localhost:{server.port}").status == 200
    assert ask(server, upload, "POST", SMALL, Origin=server.origin).status == 204
    for host in (f"example.invalid:{server.port}", "127.0.0.1", f"127.0.0.1:{server.port}.invalid"):
        assert ask(server, page, Host=host).status == 403
    for origin in ("null", "http://example.invalid", f"http://127.0.0.1:{server.port + 1}"):
        assert ask(server, upload, "POST", Origin=origin).status == 403
        with pytest.raises(InvalidStatus, match="403"):
            socket_to(server, origin=origin)


def test_the_page_may_load_only_from_its_server(server):
    policy = ask(server, f"/?token={server.token}").headers["Content-Security-Policy"]
    assert "default-src 'self';" in policy
    assert "frame-ancestors 'none'" in policy


def test_a_name_is_never_a_path(server, tab, tmp_path):
    before, target = stored(server), tmp_path / "planted.csv"
    ask(server, f"{tab.root}/upload/jobs?name={quote(f'../../..{target}')}", "POST", SMALL)
    tab.send('["look", {}]')
    assert json.loads(tab.recv())["file"]["name"] == "planted.csv"
    assert not target.exists()
    assert [len(path.name) for path in stored(server) - before] == [32]
    for path in ("static/../_guard.py", "static/..%2F_guard.py", "static/..%5C_guard.py"):
        assert ask(server, f"/{server.token}/{path}").status == 404
    assert ask(server, f"{tab.root}/download/plan.py").status == 404


def test_a_large_upload_is_refused_before_it_is_sent(server, tab):
    response = ask(server, f"{tab.root}/upload/jobs", "POST", Content_Length=FILE_BYTES + 1)
    assert (response.status, "limit of 100 MB" in response.text) == (413, True)


def test_an_upload_without_a_size_is_cut_off_at_the_limit(server, tab):
    before, sent = stored(server), []

    def endless():
        while len(sent) < 300:
            sent.append(1)
            yield b"1," * 500_000

    with pytest.raises(ConnectionError):
        ask(server, f"{tab.root}/upload/jobs", "POST", endless())
    assert (100 < len(sent) < 300, stored(server) - before) == (True, set())


@pytest.mark.parametrize(
    "text", ["", "[1]", '["open", {}]', '["__init__", {}]', '["pin", {"job": 0}]']
)
def test_nonsense_gets_an_answer(server, tab, text):
    tab.send(text)
    notice = json.loads(tab.recv())["notice"]
    assert (notice["failed"], "fault" in words(notice["text"])) == (True, False)


def test_a_port_that_is_taken(server, pfsp):
    status, _, errors = pfsp("serve", "--port", server.port, "--no-browser")
    assert (status, f"port {server.port} cannot be used" in errors) == (2, True)


def test_without_the_extra(pfsp, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    status, _, errors = pfsp("serve")
    assert (status, "needs uvicorn" in errors, ".[serve]" in errors) == (2, True, True)


@pytest.mark.skipif(sys.platform == "win32", reason="it needs signals, and a shell script")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_browser_gets_a_ticket_for_once_and_the_end_leaves_nothing(tmp_path, ending, request):
    (browser := tmp_path / "browser").write_text(
        '#!/bin/sh\necho "$1" > "$0.new"; mv "$0.new" "$0.url"'
    )
    browser.chmod(0o700)
    # Under nohup, the server would inherit that this is ignored.
    request.addfinalizer(
        partial(signal.signal, signal.SIGHUP, signal.signal(signal.SIGHUP, signal.SIG_DFL))
    )
    with serving(tmp_path, BROWSER=str(browser)) as server, socket_to(server) as socket:
        deadline = time.monotonic() + 60
        while not (told := tmp_path / "browser.url").exists() and time.monotonic() < deadline:
            time.sleep(0.05)
        path = f"/?{urlsplit(told.read_text().strip()).query}"
        assert server.token not in path
        assert ask(server, path).headers["Location"] == f"/?token={server.token}"
        assert ask(server, path).status == 403
        for action in (
            '["example", {}]',
            '["choose", {"setting": "time_limit", "text": "600"}]',
            '["solve", {}]',
        ):
            socket.send(action)
        while not json.loads(socket.recv()).get("status", {}).get("search"):
            pass
        assert len(stored(server)) == 2
        server.process.send_signal(getattr(signal, ending))
        assert server.process.wait(60) == 0
    assert (list(server.uploads.iterdir()), server.errors.read_text()) == ([], "")
