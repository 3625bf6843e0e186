"""Shows each statement that sqlite3 runs, whichever library asked it to."""
from __future__ import annotations

import functools
import re
from typing import Any, Callable

from . import describe, patching
from .trace import Trace

_INSERT = re.compile(r"(?is)\binto\s+\S+?\s*\(([^()]*)\)\s*values\s*\((.*)")
_COMPARED = re.compile(r"(?i)(\w+)[\"`\]]?\s*(?:[<>!=]=?|<>|\blike\b|\bin\s*\()\s*(?:\w+\(\s*)?$")
_TEXT_OR_MARK = re.compile(r"'[^']*'|\?")
_MAX_PARAMETERS = 40


def _column_names(statement: str) -> list[str]:
    """For each ?, the column that it is for. That is what lets a password be masked."""
    insert = _INSERT.search(statement)
    columns = [name.strip(' "`[]\n') for name in insert[1].split(",")] if insert else []
    names: list[str] = []
    for mark in _TEXT_OR_MARK.finditer(statement):
        if mark[0] == "?" and len(names) < _MAX_PARAMETERS:
            compared = _COMPARED.search(statement[max(0, mark.start() - 80):mark.start()])
            if insert and not compared and mark.start() >= insert.start(2):
                before = re.sub(r"'[^']*'|\w+\([^()]*\)", "", statement[insert.start(2):mark.start()])
                names.append(columns[before.count(",") % len(columns)])
            else:
                names.append(compared[1] if compared else f"?{len(names) + 1}")
    return names


def _parameters(statement: str, given: Any) -> str:
    if describe.is_a(given, dict):
        pairs = list(dict.items(given))[:_MAX_PARAMETERS]
    elif describe.is_a(given, (list, tuple)):
        pairs = list(zip(_column_names(statement), given))
    else:
        return ""
    return ", ".join(f"{name}={describe.value(value)}" for name, value in pairs)


def _reported(method: Callable[..., Any], fixed_text: str | None = None) -> Callable[..., Any]:
    @functools.wraps(method)
    def wrapper(self: Any, *args: Any, **kwargs: Any) -> Any:
        trace = patching.current.trace
        statement = fixed_text or (args[0] if args else None)
        if trace is None or not describe.is_a(statement, str) or (fixed_text and not self.in_transaction):
            return method(self, *args, **kwargs)
        if not trace.has_room():
            return method(self, *args, **kwargs)
        return trace.aside(report, (trace, statement, args), functools.partial(method, self, *args, **kwargs))

    def report(trace: Trace, statement: str, args: tuple[Any, ...], run: patching.Proceed) -> Any:
        text = " ".join(str.split(statement[:4000]))
        with trace.enter(("span", text, "sql")):
            given = args[1] if len(args) > 1 else ()
            if method.__name__ == "executemany":
                rows = describe.count(len(given), "row") if type(given) in (list, tuple) else "many rows"
                trace.tell("SQL_PARAMETERS", rows)
            elif _has_any(given):
                trace.tell("SQL_PARAMETERS", _parameters(text, given))
            patching.current.trace = None  # A connection's execute may call its cursor's.
            try:
                return run()
            finally:
                patching.current.trace = trace
    return wrapper


def _has_any(given: Any) -> bool:
    return describe.is_a(given, (dict, list, tuple)) and len(given) > 0


def _subclass(base: Any, members: dict[str, Any]) -> Any:
    statements = {name: _reported(getattr(base, name)) for name in ("execute", "executemany", "executescript")}
    return type(base.__name__, (base,), {"__module__": base.__module__, "__slots__": (), **statements, **members})


def patch(sqlite3: Any) -> None:
    """sqlite3 is written in C and cannot be wrapped, so connect is made to return a subclass."""
    real_connect = sqlite3.connect

    @functools.lru_cache(maxsize=None)
    def cursor_class(base: Any) -> Any:
        return _subclass(base, {}) if isinstance(base, type) else base

    @functools.lru_cache(maxsize=None)
    def connection_class(base: Any) -> Any:
        def cursor(self: Any, factory: Any = sqlite3.Cursor) -> Any:
            return base.cursor(self, cursor_class(factory))

        def leave(self: Any, kind: Any, *rest: Any) -> Any:
            return _reported(base.__exit__, "ROLLBACK" if kind else "COMMIT")(self, kind, *rest)

        if not describe.is_a(base, type):
            return base
        members = {name: _reported(getattr(base, name), name.upper()) for name in ("commit", "rollback")}
        own_cursor = base.cursor is not sqlite3.Connection.cursor
        return _subclass(base, {**members, "__exit__": leave, **({} if own_cursor else {"cursor": cursor})})

    @functools.wraps(real_connect)
    def connect(*args: Any, **kwargs: Any) -> Any:
        if len(args) <= 5:  # The sixth is the factory.
            kwargs["factory"] = connection_class(kwargs.get("factory", sqlite3.Connection))
        return real_connect(*args, **kwargs)

    sqlite3.connect = sqlite3.dbapi2.connect = connect
