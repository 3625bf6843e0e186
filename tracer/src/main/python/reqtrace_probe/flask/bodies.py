"""Reports why a request's body gave no JSON, or not the keys that the app looks for."""
from __future__ import annotations

import dis
import json
import linecache
import re
from types import FrameType
from typing import Any

from werkzeug.wrappers import Request

from ..core import files, misses
from ..core.patching import around
from ..core.reading import after
from ..core.trace import Trace

_PASSING_IT_ON = ("werkzeug.wrappers", "werkzeug.utils", "werkzeug.local")
_MAX_PARSED_AGAIN = 1 << 20
# Each is tried where the parser stopped.
_SLIPS = (("'", "JSON needs double quotes, not single ones"),
          (r",?\s*[}\]]", "JSON allows no comma before a closing bracket, and no key without a value"),
          ("True|False|None", "JSON writes true, false and null"),
          (r"[\w%.]+=", "this looks like a form, not JSON"),
          (r"\[?object Object", "JavaScript sent an object without JSON.stringify"),
          (r"[A-Za-z_]", "names and strings need double quotes, which a shell may have removed"),
          ("[“”‘’]", "JSON needs straight double quotes"),
          (r"\Z", "the body ends too early"),
          ("", "look at that place in the body"))


def _get_json(trace: Trace, proceed: Any, request: Any, *args: Any) -> Any:
    is_forced = args[0] if args else proceed.keywords.get("force")
    result, has_raised = None, True
    try:
        result, has_raised = proceed(), False
        return result
    finally:
        with misses.quietly:
            frame = misses.asker(*_PASSING_IT_ON)
            if result is not None:
                if frame is not None and misses.is_new(trace, "json", frame.f_code):
                    _tell_of_keys(trace, frame, result)
            elif (has_raised or request.content_length) and misses.is_new(trace, "json", has_raised):
                if is_forced or request.is_json:
                    _tell_why_not_json(trace, request)
                elif frame is not None:
                    trace.tell("JSON_NOT_DECLARED" if has_raised else "JSON_NOT_DECLARED_GAVE_NONE",
                               type=request.mimetype or "missing")


def _tell_why_not_json(trace: Trace, request: Any) -> None:
    """Flask hides the parser's message outside debug mode, so the body is parsed once more."""
    body = vars(request)["_cached_data"]
    if not body and not request.content_length:
        trace.tell("JSON_BODY_EMPTY", method=request.method)
    elif 0 < len(body) <= _MAX_PARSED_AGAIN:
        try:
            json.loads(body)
        except json.JSONDecodeError as error:
            rest = error.doc[max(0, error.pos - error.doc.startswith("[object")):]
            trace.tell("JSON_NOT_PARSED", message=error.msg, row=error.lineno, column=error.colno,
                       slip=next(words for pattern, words in _SLIPS if re.match(pattern, rest)))


def _tell_of_keys(trace: Trace, frame: FrameType, body: Any) -> None:
    """A plain dict cannot be watched, so the keys are read from the source of the function that asked for it."""
    if type(body) is str and body.startswith(("{", "[")):
        trace.tell("JSON_ENCODED_TWICE")
    if type(body) is not dict:
        return
    path, has = frame.f_code.co_filename, misses.names(body)
    variable = re.match(r"\s*(\w+) *= *[\w.]+\.(?:json|get_json\([^()]*\))(?: or \{\})?\s*(?:#.*)?$",
                        linecache.getline(path, frame.f_lineno))
    holder = r"(?:request\.json|request\.get_json\([^()]*\)" + (rf"|(?<![\w.]){variable[1]})" if variable else ")")
    last = max(line or 0 for _, line in dis.findlinestarts(frame.f_code))
    sought = {key: line for line in range(last, frame.f_lineno - 1, -1) for key in re.findall(
        holder + r"""(?:\.get\(|\[)["']([\w -]+)["'](?!\] *=[^=])""", linecache.getline(path, line))}
    for key in [key for key in sought if key not in body][-4:]:
        at, near = f"{files.name_of(path)}:{sought[key]}", misses.nearest(key, set(has) - set(sought))
        if near is None:
            trace.tell("JSON_KEY_ABSENT", name=key, at=at, has=misses.listed(has))
        else:
            trace.tell("JSON_KEY_NEAR", name=key, at=at, near=near)


def _get_data(trace: Trace, body: Any, request: Any, *_: Any) -> None:
    if not body and request.content_length and misses.asker(*_PASSING_IT_ON) and misses.is_new(trace, "body"):
        is_a_form = bool(vars(request).get("form") or vars(request).get("files"))
        trace.tell("BODY_BECAME_FORM" if is_a_form else "BODY_USED_UP", size=request.content_length)


def patch() -> None:
    around(Request, "get_json", _get_json)
    after(Request, "get_data", _get_data)
