"""Notices when the app asks the request or the session for something that is not there."""
from __future__ import annotations

import sys
from typing import Any

from flask.sessions import SecureCookieSession
from werkzeug.datastructures import EnvironHeaders, ImmutableMultiDict

from ..core import describe, misses
from ..core.patching import around
from ..core.trace import Trace
from .state import FlaskState

_PLACES = {"args": "query", "form": "form", "files": "files"}
_NO_EXTENSIONS = ("", "flask", "werkzeug", "jinja2", "reqtrace_probe")
_MAX_SOUGHT = 20
_SOUGHT_IN_QUERY = "sought in the query"


def _parsed(request: Any) -> dict[str, Any]:
    """Only what the request has already parsed is looked at, so no body is used up."""
    return {place: vars(request)[key] for key, place in _PLACES.items() if key in vars(request)}


def _field(trace: Trace, state: FlaskState, how: str, fields: Any, name: str, options: dict[str, Any]) -> None:
    request, values = state.request, dict.get(fields, name)
    if fields is vars(request).get("cookies"):
        return None if values else _absent(trace, name, "request's cookies", misses.names(dict.keys(fields)))
    parsed = _parsed(request)
    place = next((place for place, held in parsed.items() if held is fields), None)
    if place is None:
        return None
    if values:
        return _found(trace, how, place, name, values, options.get("type"))
    has = misses.names(dict.keys(fields))
    if place == "query":
        trace.memo.setdefault(_SOUGHT_IN_QUERY, name)
    is_no_upload = place == "files" and "urlencoded" in request.mimetype
    # Asking whether a field came, or for a list that may be empty, is usual.
    if how in ("__contains__", "getlist") and not is_no_upload and misses.nearest(name, has) is None:
        return _absent(trace, name, place, has) if has else _tell_why_empty(trace, request, place, name)
    if how != "get":  # It goes on to __getitem__.
        came = {"query": request.args, **parsed, "path": request.view_args or {}}
        trace.missing(name, place, came, request.environ)
        if not has and not any(name in dict.keys(one) for one in came.values()):
            _tell_why_empty(trace, request, place, name)
    return None


def _tell_why_empty(trace: Trace, request: Any, place: str, name: str) -> None:
    if not misses.is_new(trace, place, name):
        return
    if place != "query" and request.mimetype == "multipart/form-data" and "boundary" not in request.mimetype_params:
        trace.tell("FORM_WITHOUT_BOUNDARY")
    elif place == "form" and "urlencoded" in request.mimetype and request.content_length:
        trace.tell("BODY_USED_UP", size=request.content_length)
    elif place != "query" and not request.content_length:
        trace.tell("NO_BODY_CAME", name=name, place=place, method=request.method)
    else:
        trace.tell("NAME_ABSENT", name=name, place=place, has="nothing")


def _found(trace: Trace, how: str, place: str, name: str, values: list[Any], convert: Any) -> None:
    if how == "__getitem__" and len(values) > 1 and misses.is_new(trace, "several", name):
        trace.tell("FIRST_OF_SEVERAL", name=name, place=place, count=len(values))
    if how != "get" or type(values[0]) is not str or not values[0]:
        return
    if convert is bool and values[0].lower() in ("false", "0", "no", "off") and misses.is_new(trace, "type", name):
        trace.tell("ANY_TEXT_IS_TRUE", name=name)
    elif convert is int or convert is float:  # Any other may be the app's own.
        try:
            convert(values[0])
        except ValueError:
            if misses.is_new(trace, "type", name):
                trace.tell("NOT_CONVERTED", name=name, place=place, type=convert.__name__)


def _absent(trace: Trace, name: str, place: str, has: list[str]) -> None:
    if misses.is_new(trace, place, name):
        twin = next((one for one in has if misses.letters(one) == misses.letters(name) and one[0] != "_"), None)
        if twin is None:
            trace.tell("NAME_ABSENT", name=name, place=place, has=misses.listed(has))
        else:
            trace.tell("NAME_SPELLED_OTHERWISE", name=name, place=place, near=twin)


def _header(trace: Trace, state: FlaskState, how: str, headers: Any, name: str, options: dict[str, Any]) -> None:
    key = name.upper().replace("-", "_")
    if "HTTP_" + key not in headers.environ and not key.startswith("CONTENT_"):
        _absent(trace, name, "request's headers", misses.names(headers.keys()))


def _session(trace: Trace, state: FlaskState, how: str, session: Any, name: str, options: dict[str, Any]) -> None:
    if session is state.session and not dict.__contains__(session, name):
        cookies = state.request.environ.get("HTTP_COOKIE", "")
        if dict.keys(session) or state.setup.app.config["SESSION_COOKIE_NAME"] + "=" in cookies:
            _absent(trace, name, "session", misses.names(dict.keys(session)))
        elif misses.is_new(trace, "session", name):
            trace.tell("SESSION_CAME_EMPTY", name=name)


def _sought_by_an_extension(trace: Trace, state: FlaskState, package: str, holder: Any, name: str) -> None:
    if isinstance(holder, EnvironHeaders):
        key = name.upper().replace("-", "_")
        kind = None if "HTTP_" + key in holder.environ or key in holder.environ else "header"
    else:
        held = vars(state.request)
        kinds = (("session key", state.session), ("cookie", held.get("cookies")), ("query field", held.get("args")),
                 ("form field", held.get("form")), ("file", held.get("files")))
        kind = next((kind for kind, one in kinds if one is holder and not dict.__contains__(holder, name)), None)
    if kind is not None and trace.is_new("sought by extensions", (kind, name), _MAX_SOUGHT):
        trace.tell("EXTENSION_SOUGHT", package=package, kind=kind, name=describe.cut(name))


def tell_of_an_unread_form(trace: Trace, request: Any) -> None:
    name = trace.memo.get(_SOUGHT_IN_QUERY)
    if name is not None and "stream" not in vars(request) and request.content_length:
        trace.tell("BODY_NEVER_READ", name=name, type=request.mimetype or "of no type")


def _watch(kind: type, how: str, notice: Any, *passing_it_on: str) -> None:
    def advice(trace: Trace, proceed: Any, holder: Any, name: Any = None, *rest: Any) -> Any:
        if type(name) is not str or not isinstance(trace.state, FlaskState):
            return proceed()
        if misses.asker(*passing_it_on):
            options = {"type": rest[1]} if len(rest) > 1 else proceed.keywords
            with misses.quietly:
                notice(trace, trace.state, how, holder, describe.cut(name), options)
        elif (package := misses.library(sys._getframe(2), "werkzeug.local")) not in _NO_EXTENSIONS:
            with misses.quietly:
                _sought_by_an_extension(trace, trace.state, package, holder, name)
        return proceed()
    around(kind, how, advice)


def patch() -> None:
    _watch(ImmutableMultiDict, "__getitem__", _field, "werkzeug.datastructures")
    for how in ("get", "getlist", "__contains__"):
        _watch(ImmutableMultiDict, how, _field)
    for how in ("get", "__getitem__", "__contains__"):
        _watch(EnvironHeaders, how, _header)
        _watch(SecureCookieSession, how, _session, "werkzeug.local")
