"""Reports the settings that Flask and its extensions read, and those that were set in vain."""
from __future__ import annotations

import difflib
import functools
import re
import sys
from types import FrameType
from typing import Any

import flask

from ..core import describe, misses, origins
from ..core.trace import Trace

_MAX_NAMES = 500
_MAX_TOLD = 40
_ABSENT = object()
_ALWAYS_READ = re.compile("DEBUG|TESTING|SERVER_NAME|APPLICATION_ROOT|TRUSTED_HOSTS|SECRET_KEY|SESSION_|EXPLAIN_")
_USUAL = {name: value for name, value in flask.Flask.default_config.items() if _ALWAYS_READ.match(name)}
_USUAL["DEBUG"] = False
# A setting with such an ending says how a secret is handled, and is not the secret.
_HARMLESS = re.compile(r"_(NAME|LOCATION|PATH|DOMAIN|SAMESITE|TYPE|METHODS|HEADERS|EXPIRES|LIFETIME|LIMIT)$")
_REMOVED = {"JSON_SORT_KEYS": "app.json.sort_keys", "JSON_AS_ASCII": "app.json.ensure_ascii", "ENV": "--debug",
            "JSONIFY_MIMETYPE": "app.json.mimetype", "JSONIFY_PRETTYPRINT_REGULAR": "app.json.compact"}

# Since Python started, because many extensions read their settings only then.
_read: set[str] = set()
_read_by_libraries: set[str] = set()


def _in_words(name: str, value: Any) -> str:
    if value is _ABSENT:
        return "not set"
    if value is None or type(value) is bool:
        return str(value)
    parts = value[:20] if type(value) in (list, tuple) else [value]
    if all(map(describe.is_plain, parts)) and (_HARMLESS.search(name) or not origins.may_be_secret(name)):
        text = describe.value(value)
        if "@" not in text and "://" not in text:  # An address may hold a password.
            return describe.cut(text, 80)
    return "set"


def _notice(config: Any, name: str, how: str, frame: FrameType) -> None:
    package = misses.library(frame, "flask.config")
    if package == "reqtrace_probe":
        return
    is_a_library = package not in ("", "jinja2")  # Jinja reads for the app's templates.
    if len(_read) < _MAX_NAMES:
        _read.add(name)
        if is_a_library:
            _read_by_libraries.add(name)
    trace = Trace.current.trace
    if trace is None or not is_a_library or how == "setdefault" or not trace.is_recorded or not trace.rows:
        return
    value = dict.get(config, name, _ABSENT)
    if (name in _USUAL and value is _USUAL[name]) or (package == "flask" and name == "SECRET_KEY" and value):
        return
    if trace.is_new("settings", name, _MAX_TOLD):
        trace.tell("SETTING_READ", package=package, name=describe.cut(name), value=_in_words(name, value))


@functools.lru_cache(maxsize=_MAX_NAMES)
def _meant(name: str, known: frozenset[str]) -> str | None:
    """Settings share long beginnings, so a slip must be nearer than for other names."""
    near = misses.nearest(name, known)
    return near if near and difflib.get_close_matches(misses.letters(name), [misses.letters(near)], 1, 0.88) else None


def tell_of_the_unread(trace: Trace, app: Any) -> None:
    unread = [name for name in misses.names(dict.keys(app.config))
              if name not in _read and name not in app.default_config]
    if not unread or len(_read) >= _MAX_NAMES:
        return
    known = frozenset(_read_by_libraries.union(app.default_config))
    for name in unread:
        if name in _REMOVED:
            trace.tell("SETTING_REMOVED", name=name, instead=_REMOVED[name])
        elif near := _meant(name, known):
            trace.tell("SETTING_MISSPELLED", name=name, near=near)


def _watch(how: str) -> None:
    original = getattr(flask.Config, how)

    @functools.wraps(original)
    def read(config: Any, name: Any, /, *rest: Any) -> Any:
        __traceback_hide__ = __hidetraceback__ = True  # noqa: F841 - Read by the debug pages.
        # Flask asks for these many times in each request, and they say nothing until the app changes them.
        if type(name) is str and not (name in _read and dict.get(config, name) is _USUAL.get(name, _ABSENT)):
            with misses.quietly:
                _notice(config, name, how, sys._getframe(1))
        return original(config, name, *rest)
    setattr(flask.Config, how, read)


def patch() -> None:
    for how in ("__getitem__", "__contains__", "get", "setdefault"):
        _watch(how)
