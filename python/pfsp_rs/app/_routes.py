"""The page, its socket, and the files that go in and out."""

import mimetypes
import secrets
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from importlib.resources import files
from typing import Any

import jinja2
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route, WebSocketRoute

from pfsp_rs.app import _settings, _tab, _uploads
from pfsp_rs.app._desk import SIDE_FILES, Desk, Folders
from pfsp_rs.app._desks import Desks, using
from pfsp_rs.app._guard import Guard, Keys
from pfsp_rs.app._words import role_label
from pfsp_rs.app._work_lists import work_lists
from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks
from pfsp_rs.reading._limits import FILE_BYTES
from pfsp_rs.reading._options import ROLES
from pfsp_rs.writing._charts.page import chart_script, templates
from pfsp_rs.writing._save import EXTENSIONS

_TEMPLATES = templates(jinja2.PackageLoader(__package__))
# Windows may have other types for these in its registry.
_TYPES = {"js": "text/javascript", "css": "text/css"}


def application(keys: Keys, folders: Folders, on_start: Callable[[], object]) -> Starlette:
    desks = Desks(folders)

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        on_start()
        yield
        await run_in_threadpool(desks.stop)

    inner = [
        WebSocketRoute("/tab", _tab.attend),
        Route("/static/{name}", _asset),
        Route("/{desk}/upload/{kind}", _upload, methods=["POST"]),
        Route("/{desk}/download/{subject}.{extension}", _download),
        Route("/{desk}/work-lists", _work_lists),
    ]
    app = Starlette(
        routes=[Route("/", _page), Mount(f"/{keys.token}", routes=inner)],
        middleware=[Middleware(Guard, keys)],
        exception_handlers={InputError: _refusal},
        lifespan=lifespan,
    )
    app.state.desks, app.state.token, app.state.assets = desks, keys.token, _assets()
    return app


def _assets() -> dict[str, bytes]:
    """All of them, so that a request's name is never a path."""
    found = {file.name: file.read_bytes() for file in (files(__package__) / "static").iterdir()}
    found |= {name: _uploads.example_bytes(name) for name in _uploads.EXAMPLE}
    style = _TEMPLATES.get_template("chart.css").render()
    return found | {"chart.js": chart_script().encode(), "chart.css": style.encode()}


def _rendered(request: Request, template: str, **content: Any) -> Response:
    root = f"/{request.app.state.token}/"
    return HTMLResponse(_TEMPLATES.get_template(template).render(root=root, **content))


def _page(request: Request) -> Response:
    roles = {name: [(role, role_label(role)) for role in own] for name, own in ROLES.items()}
    facts = {"roles": roles, "largest": FILE_BYTES}
    return _rendered(request, "index.html", settings=_settings, facts=facts)


def _asset(request: Request) -> Response:
    if (content := request.app.state.assets.get(name := request.path_params["name"])) is None:
        raise HTTPException(404)
    return Response(content, media_type=_type_of(name))


def _type_of(name: str) -> str:
    known = _TYPES.get(name.rpartition(".")[2]) or mimetypes.guess_type(name)[0]
    return known or "application/octet-stream"


def _desk(request: Request) -> Desk:
    desks: Desks = request.app.state.desks
    if (desk := desks.by_name.get(request.path_params["desk"])) is None:
        raise HTTPException(404, "That tab has been closed for too long. Open your file again.")
    return desk


async def _upload(request: Request) -> Response:
    """What the file leads to comes over the socket."""
    desk, folder = _desk(request), request.app.state.desks.folders.uploads
    kind = _checks.choice("kind of file", request.path_params["kind"], ("jobs", *SIDE_FILES))
    name, size = request.query_params.get("name", ""), request.headers.get("content-length", 0)
    try:
        upload = await _uploads.receive(folder, name, int(size), request.stream())
    except InputError as error:
        return PlainTextResponse(str(error), 413, {"Connection": "close"})
    except ClientDisconnect:
        return Response(status_code=400)

    def open_it() -> None:
        with using(desk):
            desk.open(kind, upload)

    await run_in_threadpool(open_it)
    return Response(status_code=204)


def _download(request: Request) -> Response:
    work, asked = _desk(request).work, request.path_params
    subject = {"plan": work.shown, "front": work.front}.get(asked["subject"])
    extension = next((known for known in EXTENSIONS if known == f".{asked['extension']}"), None)
    if subject is None or extension is None:
        raise HTTPException(404)
    file = request.app.state.desks.folders.uploads / (secrets.token_hex(16) + extension)
    try:
        subject.save(file)
        headers = {"Content-Disposition": f"attachment; filename=plan{extension}"}
        return Response(file.read_bytes(), headers=headers, media_type=_type_of(file.name))
    except InputError as error:
        raise InputError(str(error).replace(str(file), f"the {extension} file")) from None
    finally:
        file.unlink(missing_ok=True)


def _work_lists(request: Request) -> Response:
    plan = _desk(request).work.shown
    lists = work_lists(plan, request.query_params.get("machine"))
    return _rendered(request, "work-lists.html", **lists)


def _refusal(_: Request, error: Exception) -> Response:
    return PlainTextResponse(str(error), 400)
