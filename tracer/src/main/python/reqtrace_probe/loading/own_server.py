"""Stands in for the server that an app starts, since reqtrace brings the requests itself."""
from __future__ import annotations

import contextlib
import functools
import inspect
import os
import socket
import sys
from types import FrameType
from typing import Any, Callable, Iterator

from ..core import files, middleware, patching
from . import failures, frameworks

_WEBSOCKET_LIBRARIES = ("flask_socketio", "flask_sock", "flask_sockets", "geventwebsocket", "simple_websocket")


def _refuse(app: Any) -> None:
    raise failures.ServerStarted()


# Is given what the server was to serve, and returns when the server would.
on_start: Callable[[Any], None] = _refuse


def _on_werkzeug(werkzeug: Any) -> None:
    def run_simple(hostname: Any, port: Any, application: Any, *args: Any, **options: Any) -> None:
        frameworks.is_threaded = bool(options.get("threaded"))
        on_start(application)

    werkzeug.run_simple = werkzeug.serving.run_simple = run_simple


def _on_flask(flask: Any) -> None:
    real = flask.Flask.run

    @functools.wraps(real)
    def run(*args: Any, **options: Any) -> None:
        if os.environ.get("FLASK_RUN_FROM_CLI") == "true":
            failures.note(f"{failures.place_of(sys._getframe())}: like flask run, reqtrace skips this app.run(). "
                          "To start the app there, add --main.")
        else:
            real(*args, **options)

    flask.Flask.run = run
    flask.cli.show_server_banner = lambda *args: None


def _on_web(web: Any) -> None:
    if hasattr(web, "httpserver"):
        web.application.run = lambda app, *layers: on_start(app.wsgifunc(*layers))
        web.httpserver.runsimple = lambda func, server_address=None: on_start(func)


def _on_socketio(flask_socketio: Any) -> None:
    """Its own run refuses to start without a terminal."""
    def run(socketio: Any, app: Any, host: Any = None, port: Any = None, **options: Any) -> None:
        app.run(debug=options.get("debug"), load_dotenv=False)

    flask_socketio.SocketIO.run = run


@contextlib.contextmanager
def no_ports() -> Iterator[None]:
    """Catches any other server when it binds its socket. A socket that is not for the app is left alone."""
    is_loading = True

    def guard(kind: Any) -> None:
        real = kind.bind

        def bind(sock: Any, address: Any) -> None:
            app = _app_being_served(sys._getframe(1)) if is_loading else None
            if app is not None:
                on_start(app)
                sys.exit()  # The server cannot go on without its socket.
            real(sock, address)

        kind.bind = bind

    guard(socket.socket)
    patching.after_import("gevent", lambda gevent: guard(__import__("gevent.socket").socket.socket))
    patching.after_import("werkzeug", _on_werkzeug)
    patching.after_import("flask", _on_flask)
    patching.after_import("web", _on_web)
    patching.after_import("flask_socketio", _on_socketio)
    yield
    is_loading = False


def _app_being_served(frame: FrameType | None) -> Any:
    """The app that was given to the library which is running, directly or inside a server object."""
    held: list[Any] = []
    while frame and frame.f_code.co_flags & inspect.CO_OPTIMIZED and not files.is_own(frame.f_code.co_filename):
        held[:0] = frame.f_locals.values()
        frame = frame.f_back
    for _ in range(3):
        for thing in held:
            if middleware.leads_to(thing, frameworks.is_an_app):
                return thing
        held = [field for thing in held for field in middleware.fields_of(thing).values()]
    return None


def mention_websockets(found: frameworks.FoundApps) -> None:
    rules = [rule for app, _ in found.apps if hasattr(app, "url_map") for rule in app.url_map.iter_rules()]
    if any(name in sys.modules for name in _WEBSOCKET_LIBRARIES) or any(rule.websocket for rule in rules):
        failures.note("reqtrace does not support WebSockets, so that part of the app will not work here. "
                      "Its other requests are traced.")
