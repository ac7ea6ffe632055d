"""The socket to a tab: actions come in, and news go out. It stays open for as long as the tab."""

import asyncio
import json
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import orjson
from starlette.concurrency import run_in_threadpool
from starlette.websockets import WebSocket, WebSocketDisconnect

from pfsp_rs.app._desk import Desk
from pfsp_rs.app._desks import Desks, using
from pfsp_rs.app._view import View
from pfsp_rs.errors import InputError

_LEAST_PAUSE = 0.2
_PAUSE_FACTOR = 4
"""Showing a large plan takes time from the search, so it happens less often."""


async def attend(socket: WebSocket) -> None:
    desks: Desks = socket.app.state.desks
    name, is_copy = socket.query_params.get("desk", ""), "copy" in socket.query_params
    await socket.accept()
    with desks.attended(name, is_copy) as (name, desk), suppress(WebSocketDisconnect):
        await socket.send_json({"desk": name})
        view, request = View(desk), None
        coming = asyncio.create_task(socket.receive())
        try:
            while True:
                began = time.perf_counter()
                searching, news = await run_in_threadpool(_answer, desk, view, request)
                await socket.send_text(news)
                pause = max(_LEAST_PAUSE, _PAUSE_FACTOR * (time.perf_counter() - began))
                await asyncio.wait([coming], timeout=pause if searching else None)
                request = None
                if coming.done():
                    if (received := coming.result())["type"] == "websocket.disconnect":
                        return
                    request, coming = received.get("text"), asyncio.create_task(socket.receive())
        finally:
            coming.cancel()


def _answer(desk: Desk, view: View, request: str | None) -> tuple[bool, str]:
    """Whether a search is running, and what to send. Each request gets one `answer`."""
    news: dict[str, Any] = {} if request is None else {"answer": None}
    questions: dict[str, Callable[..., object]] = {
        "quote": desk.quote,
        "details": view.details,
        "show_path": view.show_path,
    }
    with using(desk):
        desk.settle()
    if request is not None:
        with using(desk):
            name, arguments = _parsed(request)
            news["answer"] = questions.get(name, partial(desk.act, name))(**arguments)
    for with_work in (True, False):
        # If the work cannot be shown, the notice still says why.
        with using(desk):
            news |= view.news(with_work)
            break
    return news["status"]["search"] is not None, _encoded(news)


def _encoded(news: dict[str, Any]) -> str:
    """orjson writes a large plan's times far faster, but refuses half of a surrogate pair."""
    try:
        return orjson.dumps(news).decode()
    except orjson.JSONEncodeError:
        return json.dumps(news)


def _parsed(request: str) -> tuple[str, dict[str, Any]]:
    with suppress(ValueError):
        match json.loads(request):
            case [str(action), dict(arguments)]:
                return action, arguments
    raise InputError("the page sent something that is no action. Reload it")
