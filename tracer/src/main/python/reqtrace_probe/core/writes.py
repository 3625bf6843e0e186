"""Follows each write to a database until it is committed, and tells of those that are not.

A write waits under a key: the id of its connection, or of an object that has yet to be flushed.
"""
from __future__ import annotations

import functools
import linecache
import re
import sys
from typing import NamedTuple

from . import files
from .trace import Trace

_MAX_WAITING = 1000
_VERB = re.compile(r"\s*(insert|replace|update|delete|select)\b(?:\s+or\s+\w+)?", re.I)
_TABLE = re.compile(r"\b(?:into|from)\s+([\w.\"`\[\]]+)", re.I)
_ENDING = re.compile(r"\s*(commit|end|rollback)(\s+(transaction|work))?[\s;]*", re.I)
_COMMIT_NOT_CALLED = re.compile(r"\s*[\w.()]+\.commit\s*(#.*)?$")


class _Write(NamedTuple):
    what: str
    errors_before: int


@functools.lru_cache(maxsize=256)
def named(statement: str) -> tuple[str, str]:
    """Its verb, and words such as "the UPDATE of post". Both are empty for other kinds of statement."""
    verb = _VERB.match(statement)
    if verb is None:
        return "", ""
    word, rest = verb[1].upper(), statement[verb.end():]
    table = _TABLE.search("from" + rest if word == "UPDATE" else rest)
    joint = {"UPDATE": "of", "INSERT": "into", "REPLACE": "into"}.get(word, "from")
    return word, f"the {word} {joint} {table[1]}" if table else f"the {word}"


def ran(trace: Trace, key: int, statement: str) -> None:
    verb, what = named(statement[:4000])
    if verb not in ("", "SELECT"):
        made(trace, key, what)
    elif ending := _ENDING.fullmatch(statement):
        (dropped if ending[1].upper() == "ROLLBACK" else kept)(trace, key)


def made(trace: Trace, key: int, what: str) -> None:
    waiting = trace.memo.setdefault("writes", {})
    if key not in waiting and len(waiting) < _MAX_WAITING:
        for frame in files.own_frames(sys._getframe())[:1]:
            what += f" at {files.line_of(frame)}"
        waiting[key] = _Write(what, trace.errors)
        trace.at_end["writes"] = functools.partial(_abandon_all, trace)


def were_made(trace: Trace) -> bool:
    return "writes" in trace.memo


def is_waiting(trace: Trace, key: int) -> bool:
    return key in trace.memo.get("writes", ())


def kept(trace: Trace, key: int) -> None:
    trace.memo.get("writes", {}).pop(key, None)


def dropped(trace: Trace, key: int) -> None:
    """It was rolled back. That is no oversight if an error came first, or if the app asked for it."""
    if is_waiting(trace, key):
        write = trace.memo["writes"].pop(key)
        if trace.errors > write.errors_before:
            trace.tell_once("WRITE_UNDONE_BY_ERROR", write=write.what)
        elif any({"rollback", "expunge"} & {*frame.f_code.co_names} for frame in files.own_frames(sys._getframe())):
            trace.tell_once("WRITE_ROLLED_BACK", write=write.what)
        else:
            lost(trace, write.what)


def abandoned(trace: Trace, key: int) -> None:
    """Its connection has gone."""
    if is_waiting(trace, key):
        lost(trace, trace.memo["writes"].pop(key).what)


def _abandon_all(trace: Trace) -> None:
    for key in list(trace.memo["writes"]):
        abandoned(trace, key)


def lost(trace: Trace, what: str) -> None:
    if place := _commit_not_called():
        trace.tell_once("COMMIT_NOT_CALLED", write=what, place=place)
    else:
        trace.tell_once("WRITE_NOT_COMMITTED", write=what)


@functools.lru_cache(maxsize=1)
def _commit_not_called() -> str:
    """The place of a line that only names commit, if the app has one."""
    paths = (str(module["__file__"]) for module in files.own_modules())
    return next((f"{files.name_of(path)}:{number}" for path in paths
                 for number, line in enumerate(linecache.getlines(path), 1) if _COMMIT_NOT_CALLED.match(line)), "")
