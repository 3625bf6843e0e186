"""Tells reqtrace where texts came from, so that it can mask those from a place with a secret's name.

None of this is shown. reqtrace judges each name, and keeps only what the trace shows anyway.
As in describe, only types that are known to be harmless are looked into.
"""
from __future__ import annotations

import functools
import inspect
import itertools
import os
import re
import sys
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any, Callable, Iterable

from . import describe, files
from .trace import Trace

# Spares sending every value. It must match every name that reqtrace takes for a secret's.
_SECRET_NAME = re.compile("pass|pw|secret|token|credential|auth|key|sess|pin|jwt|otp|srf|sid")
_MAX_TOLD = 10_000
_MAX_LENGTH = 8000
_MAX_DEPTH = 3
# Of the items of one module, one row, or one function's locals, at all depths together.
_MAX_VISITED = 1000

_NEVER_SECRET = {float, bool, type(None), FunctionType, ModuleType}
CAN_PAUSE = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR

_environment = os.environ

# The frameworks add each app's settings here.
settings: list[dict[Any, Any]] = []


@functools.lru_cache(maxsize=4096)
def may_be_secret(name: str) -> bool:
    return _SECRET_NAME.search(name.lower()) is not None


def tell(trace: Trace, origin: str, thing: Any, is_used: bool = True) -> None:
    if describe.is_a(thing, bytes):
        thing = str(memoryview(thing)[:_MAX_LENGTH], "utf-8", "replace")
    elif type(thing) is int and 0 <= thing < 10 ** 12 and re.search("(?i)(pin|otp|passcode|password)$", origin):
        thing = str(thing)
    if describe.is_a(thing, str) and len(trace.origins) < _MAX_TOLD:
        text = str.__getitem__(thing, slice(_MAX_LENGTH))
        if (origin, text) not in trace.origins:
            trace.origins.add((origin, text))
            trace.emit("ValueFrom", origin=origin, text=text, used=is_used)


def search(trace: Trace, pairs: Iterable[tuple[Any, Any]]) -> None:
    """Goes through names and their values, and then through what those hold, the nearest first."""
    try:
        queue = [(name, thing, "", 0) for name, thing in itertools.islice(pairs, _MAX_VISITED)
                 if type(thing) not in _NEVER_SECRET]
        for name, thing, owner, depth in queue:
            if type(name) is str and name.startswith("__"):
                continue
            named = type(name) is str and may_be_secret(name)
            if named:
                tell(trace, name, thing, depth < 2)  # A value deeper down is one of many, and probably not in use.
            if owner:  # In a table of tokens, they may be on either side.
                tell(trace, owner + ".item", name)
                tell(trace, f"{owner}.{name if type(name) is str else 'item'}", thing)
            if depth < _MAX_DEPTH and type(thing) not in _NEVER_SECRET and not describe.is_fixed(thing):
                inner = itertools.islice(_contents(thing), _MAX_VISITED - len(queue))
                queue += [(key, value, name if named else "", depth + 1) for key, value in inner]
    except RuntimeError:
        pass  # Another thread is changing it.


def _contents(thing: Any) -> Iterable[tuple[Any, Any]]:
    kind = type(thing)
    if issubclass(kind, dict):
        return dict.items(thing)
    for base in (list, tuple, set, frozenset):
        if issubclass(kind, base):
            return zip(itertools.repeat(None), getattr(base, "__iter__")(thing))
    return describe.own_fields(thing).items()


def search_settings(trace: Trace) -> None:
    """The frameworks' settings, the globals of the app's modules, and the environment."""
    for space in (*settings, *_own_modules(len(sys.modules))):
        search(trace, dict.items(space))
    for variable in _variables(tuple(getattr(_environment, "_data", _environment).items()), len(sys.modules)):
        tell(trace, *variable)


@functools.lru_cache(maxsize=1)
def _variables(undecoded: object, how_many_are_imported: int) -> list[tuple[str, str, bool]]:
    """With whether the app's source names each. The arguments only say when to look again."""
    paths = [str(module["__file__"]) for module in _own_modules(how_many_are_imported)]
    return [(name, _environment.get(name, ""), any(name in _source(path) for path in paths))
            for name in _environment if may_be_secret(name)]


@functools.lru_cache(maxsize=1)
def _own_modules(how_many_are_imported: int) -> list[dict[str, object]]:
    return files.own_modules()


@functools.lru_cache(maxsize=None)
def _source(path: str) -> str:
    try:
        with open(path, encoding="latin-1") as file:
            return file.read()
    except OSError:
        return ""


@functools.lru_cache(maxsize=4096)
def _may_hold_a_secret(code: CodeType) -> bool:
    texts = (one for one in code.co_consts if type(one) is str and len(one) < 60)
    return any(map(may_be_secret, (*code.co_varnames, *code.co_cellvars, *code.co_freevars, *code.co_names, *texts)))


def search_locals(trace: Trace, frame: FrameType) -> None:
    """For a frame that is ending. Asked earlier, Python would keep a copy of the locals alive."""
    if _may_hold_a_secret(frame.f_code):
        search(trace, frame.f_locals.items())


def follower(trace: Trace, frame: FrameType) -> Callable[..., Any] | None:
    """A trace function for a frame that nothing else follows."""
    def on_event(frame: FrameType, event: str, argument: Any) -> Any:
        if event == "return":
            search_locals(trace, frame)
        return on_event

    if frame.f_code.co_flags & CAN_PAUSE or not _may_hold_a_secret(frame.f_code):
        return None
    frame.f_trace_lines = False
    return on_event
