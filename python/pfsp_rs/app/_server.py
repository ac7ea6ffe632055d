"""Runs the page on this computer until Ctrl-C."""

import gc
import os
import signal
import socket
import sys
import tempfile
import threading
import warnings
import webbrowser
from contextlib import suppress
from pathlib import Path

import platformdirs
import uvicorn

from pfsp_rs.app._desk import Folders
from pfsp_rs.app._guard import HOST, Keys
from pfsp_rs.app._routes import application
from pfsp_rs.errors import InputError, ReadWarning

_LARGEST_MESSAGE = 100_000


def serve(port: int, opens_browser: bool) -> None:
    # The page shows the doubts.
    warnings.simplefilter("ignore", ReadWarning)
    _end_as_on_ctrl_c()
    memories = platformdirs.user_data_path("pfsp-rs", appauthor=False) / "choices"
    with _listening(port) as listener, tempfile.TemporaryDirectory(prefix="pfsp-") as uploads:
        keys = Keys(listener.getsockname()[1])

        def announce() -> None:
            print(f"The page is at {keys.address}\nCtrl-C ends it.", flush=True)
            if opens_browser:
                # A browser in the terminal would not return.
                opening = threading.Thread(target=webbrowser.open, args=[keys.launch_address])
                opening.daemon = True
                opening.start()

        config = uvicorn.Config(
            application(keys, Folders(Path(uploads), memories), announce),
            log_level="warning",
            proxy_headers=False,
            ws="websockets-sansio",
            ws_max_size=_LARGEST_MESSAGE,
            ws_per_message_deflate=False,
            timeout_graceful_shutdown=2,
        )
        # A full collection would otherwise walk through every library in the middle of a drag.
        gc.freeze()
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _end_as_on_ctrl_c() -> None:
    """Uvicorn raises SIGTERM again once it has stopped, and the uploads must still be deleted."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        why = os.strerror(error.errno or 0).lower()
        raise InputError(f"port {port} cannot be used: {why}. --port 0 finds a free one") from None
    # Connections inherit it. Without it, a small answer can wait 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
