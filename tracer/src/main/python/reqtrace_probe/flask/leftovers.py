"""Once the response is final, reports what was made or sent and had no effect on it."""
from __future__ import annotations

import sys
from typing import Any

import flask
from werkzeug.datastructures import Headers
from werkzeug.wrappers import Response

from ..core import files, misses
from ..core.patching import Proceed, around
from ..core.trace import Trace
from . import fields, folders, settings
from .state import FlaskState, request_context, session_items

_FILTERS, _SET = "filters of flashes", "headers set"
_FIRST_ASKED = "where flashes were first asked for"
_MAX_SET = 50


def tell(trace: Trace, state: FlaskState, response: Any) -> None:
    with misses.quietly:
        status = response.status_code
        _tell_of_a_proxy(trace, state.request, response)
        settings.tell_of_the_unread(trace, state.setup.app)
        if status < 400:
            _tell_of_lost_headers(trace, response)
        if status // 100 != 3:
            fields.tell_of_an_unread_form(trace, state.request)
        if status == 404:
            folders.tell_of_a_file_without_route(trace, state)
        elif status // 100 != 3 and status < 500 and status != 204 and response.mimetype == "text/html":
            if not response.is_streamed:  # Its template has not run yet.
                _tell_of_flashes(trace, state)


def _get_flashed_messages(trace: Trace, proceed: Any, *args: Any) -> Any:
    wanted = args[1] if len(args) > 1 else proceed.keywords.get("category_filter")
    # Flask asks `category in wanted`, which a text answers too.
    trace.memo.setdefault(_FILTERS, []).append(misses.names(wanted) if type(wanted) in (list, tuple, set)
                                               else wanted if type(wanted) is str else [])
    if _FIRST_ASKED not in trace.memo:
        with misses.quietly:
            trace.memo[_FIRST_ASKED] = _place_of_the_call()
    return proceed()


def _place_of_the_call() -> str:
    frame = sys._getframe()
    while frame.f_back and str(frame.f_globals.get("__name__")).startswith(("reqtrace_probe", "jinja2.")):
        frame = frame.f_back
    template = frame.f_globals.get("__jinja_template__")
    if template is not None:
        return f"{template.name or 'a template given as text'}:{template.get_corresponding_lineno(frame.f_lineno)}"
    return files.line_of(frame)


def _tell_of_flashes(trace: Trace, state: FlaskState) -> None:
    filters = trace.memo.get(_FILTERS)
    waiting = dict(session_items(state.session)).get("_flashes")
    if not waiting and not filters:
        return
    context = vars(request_context())
    taken = context["flashes" if "flashes" in context else "_flashes"]
    if waiting and taken is None:
        trace.tell("FLASH_NOT_SHOWN", count=len(waiting))
    elif waiting:
        trace.tell("FLASH_CAME_LATE", at=trace.memo.get(_FIRST_ASKED, "an unknown place"), count=len(waiting))
    if taken and filters and all(filters):
        dropped = {kind for kind in misses.names(kind for kind, _ in taken) if not any(kind in f for f in filters)}
        if dropped:
            trace.tell("FLASH_FILTERED_OUT", categories=misses.listed(sorted(dropped)))


def _note(trace: Trace, header: str, cookie: str) -> None:
    # A cookie may be set by a library's function that the app calls.
    frame = next(iter(files.own_frames(sys._getframe())), None) if cookie and trace.line else misses.asker()
    if frame is not None and len(trace.memo.setdefault(_SET, {})) < _MAX_SET:
        trace.memo[_SET][header, cookie] = files.line_of(frame)


def _set_cookie(trace: Trace, proceed: Any, response: Any, name: Any = None, *_: Any) -> Any:
    name = proceed.keywords.get("key", name)
    if type(name) is str and name.isascii():
        _note(trace, "Set-Cookie", name)
    return proceed()


def _set_header(trace: Trace, proceed: Proceed, headers: Any, name: Any = None, *_: Any) -> Any:
    if type(name) is str and trace.line:
        _note(trace, name, "")
    return proceed()


def _tell_of_lost_headers(trace: Trace, response: Any) -> None:
    for (header, cookie), at in trace.memo.get(_SET, {}).items():
        if not any(line.startswith(cookie and cookie + "=") for line in response.headers.getlist(header)):
            trace.tell("SET_ON_ANOTHER_RESPONSE", kind="cookie" if cookie else "header", name=cookie or header, at=at)


def _tell_of_a_proxy(trace: Trace, request: Any, response: Any) -> None:
    for part, attribute in (("Proto", "scheme"), ("Host", "host"), ("Prefix", "script_root"), ("For", "remote_addr")):
        sent = request.environ.get("HTTP_X_FORWARDED_" + part.upper())
        if not sent or (getattr(request, attribute) or "") in [one.strip().rstrip("/") for one in sent.split(",")]:
            continue
        location, home = response.headers.get("Location", ""), f"{request.scheme}://{request.host}/"
        if part == "Prefix":
            is_wrong = location.startswith(("/", home)) and sent.rstrip("/") not in location
        else:
            page = response.response[0] if type(response.response) is list and response.response else b""
            is_wrong = part != "For" and (location.startswith(home) or home.encode() in page)
        trace.tell("URL_IGNORES_PROXY" if is_wrong else "PROXY_HEADER_UNUSED", header="X-Forwarded-" + part,
                   attribute=attribute, value=getattr(request, attribute) or "empty", option="x_" + part.lower())


def patch() -> None:
    for module in (flask, flask.app):  # Templates get the second.
        around(module, "get_flashed_messages", _get_flashed_messages)
    around(Response, "set_cookie", _set_cookie)
    for how in ("__setitem__", "set", "add"):
        around(Headers, how, _set_header)
