"""Lets in only the user who started the server, and only from its own page."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

HOST = "127.0.0.1"
_REFUSAL = "This page opens only at the whole address that pfsp serve printed.\n"
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none';"
    " form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Keys:
    """There is no cookie, because a browser sends those to every port of a host."""

    def __init__(self, port: int) -> None:
        self.port, self.token = port, secrets.token_urlsafe(32)
        self.ticket: str | None = secrets.token_urlsafe(32)
        """Opens the page once. Other users can read the command line that starts a browser."""

    @property
    def address(self) -> str:
        return f"http://{HOST}:{self.port}/?token={self.token}"

    @property
    def launch_address(self) -> str:
        return f"http://{HOST}:{self.port}/?ticket={self.ticket}"


class Guard:
    """The page has the token in its query, and all that it asks for at the start of the path."""

    def __init__(self, app: ASGIApp, keys: Keys) -> None:
        self._app, self._keys = app, keys

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        answer = self._app if scope["type"] == "lifespan" else self._answer(HTTPConnection(scope))
        await answer(scope, receive, send_with_headers)

    def _answer(self, request: HTTPConnection) -> ASGIApp:
        keys, is_page = self._keys, request.scope["type"] == "http" and request.scope["path"] == "/"
        host, query = request.headers.get("host"), request.query_params
        if host in (f"{HOST}:{keys.port}", f"localhost:{keys.port}") and (
            request.headers.get("origin") in (None, f"http://{host}")
        ):
            token = query.get("token", "") if is_page else request.scope["path"][1:].split("/")[0]
            if _is(token, keys.token):
                return self._app
            if is_page and keys.ticket and _is(query.get("ticket", ""), keys.ticket):
                keys.ticket = None
                return RedirectResponse(f"/?token={keys.token}", 303)
        if request.scope["type"] == "websocket":
            return WebSocketClose()
        return PlainTextResponse(_REFUSAL, 403, {"Connection": "close"})


def _is(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())
