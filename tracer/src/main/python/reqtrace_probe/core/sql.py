"""Shows each statement that sqlite3 runs, whichever library asked it to."""
from __future__ import annotations

import functools
import itertools
import os
import re
import sys
import threading
from typing import Any, Callable, Iterator

from . import describe, files, origins, patching, pythons, sql_columns, writes
from .trace import Text, Trace

_MAX_PARAMETERS = 40
_MAX_ROWS = 1000
_MAX_READ = 100_000


class _OwnQuery(threading.local):
    is_running = False


_own_query = _OwnQuery()


def _connection_of(source: Any) -> Any:
    cursor = sys.modules["sqlite3"].Cursor
    return cursor.connection.__get__(source) if describe.is_a(source, cursor) else source


def _columns_of(source: Any, schema: str, table: str) -> list[str]:
    names = ", ".join("'" + name.replace("'", "''") + "'" for name in (table, schema) if name)
    return _ask(source, "name", f"pragma_table_info({names})")


def _ask(source: Any, column: str, table: str) -> list[str]:
    """Asks on a plain cursor of its own, and for bytes, so that no factory of the app's is called."""
    sqlite3 = sys.modules["sqlite3"]
    _own_query.is_running = True
    try:
        rows = sqlite3.Cursor(_connection_of(source)).execute(f"select cast({column} as blob) from {table}")
        return [name.decode("utf-8", "replace") for name, in rows.fetchall()]
    except (sqlite3.Error, TypeError):
        return []
    finally:
        _own_query.is_running = False


def _hiding_own_query(setter: Callable[..., Any]) -> Callable[..., Any]:
    """Keeps the callbacks that an app gives to its connection from being called for the probe's query."""
    def guarded(callback: Any) -> Any:
        return (lambda *args: 0 if _own_query.is_running else callback(*args)) if callable(callback) else callback

    @functools.wraps(setter)
    def wrapper(self: Any, *args: Any, **kwargs: Any) -> Any:
        return setter(self, *map(guarded, args), **{name: guarded(one) for name, one in kwargs.items()})
    return wrapper


def _items(row: Any) -> Iterator[Any]:
    for base in (tuple, list, sys.modules["sqlite3"].Row):
        if describe.is_a(row, base):
            items: Iterator[Any] = getattr(base, "__iter__")(row)
            return items
    return iter(())


def _parameters(values: list[sql_columns.Value], given: Any) -> list[tuple[str, str, Any]]:
    """Each with the name to show, and its column."""
    if describe.is_a(given, dict):
        columns = {value.written[1:]: value.column for value in values if value.written[0] in ":@$"}
        return [(name, columns.get(name) or name, one) for name, one in dict.items(given) if type(name) is str]
    numbered: dict[int, str] = {}
    last = 0
    for written, column in values:
        if written[0] in "?:@$":
            number = int(written[1:]) if written[1:].isdecimal() else last + 1
            last = max(last, number)
            numbered[number] = numbered.get(number) or column
    return [(numbered.get(n) or f"?{n}", numbered.get(n, ""), one) for n, one in enumerate(_items(given), 1)]


def _tell_values(trace: Trace, values: list[sql_columns.Value], given: Any, is_many: bool) -> str:
    """Returns them as an explanation may repeat them, which is without those that may be secret."""
    for written, column in values:
        if origins.may_be_secret(column) and written[0] not in "?:@$":
            literal = written[1:-1] if written[0] in "'\"" else written
            for spelling in (" ".join(literal.split()), literal.replace("''", "'")):  # As shown, and as stored.
                origins.tell(trace, column, spelling)
    if any(origins.may_be_secret(value.column) for value in values):
        for row in itertools.islice(_items(given), _MAX_ROWS) if is_many else [given]:
            origins.search(trace, ((column, one) for _, column, one in _parameters(values, row)))
    if is_many:
        rows = describe.count(len(given), "row") if type(given) in (list, tuple) else "many rows"
        trace.tell("SQL_PARAMETERS", parameters=rows)
    elif shown := _parameters(values, given)[:_MAX_PARAMETERS]:
        trace.tell("SQL_PARAMETERS", parameters=", ".join(f"{name}={describe.value(one)}" for name, _, one in shown))
        return describe.cut(" with " + ", ".join(
            name if origins.may_be_secret(name) and not (type(one) is int and name.endswith("_id"))
            else f"{name}={describe.value(one)}"
            for name, _, one in shown))
    return ""


def row_for(statement: str) -> Text:
    return Text("sql", " ".join(str.split(statement[:4000])))


def is_followed(cursor: Any) -> bool:
    """Whether its statements are shown from here, so that a library above it need not show them."""
    return hasattr(getattr(type(cursor), "execute", None), "_reqtrace_reports")


def tell_outcome(trace: Trace, cursor: Any, statement: str, given: Any, is_many: bool) -> None:
    """For another database's statement. Its driver counts the rows of a SELECT too, or says -1."""
    plain = re.sub(r"%\((\w+)\)s", r":\1", statement[:_MAX_READ]).replace("%s", "?")
    values = _tell_values(trace, sql_columns.values_in(plain, lambda schema, table: []), given, is_many)
    _tell_count(trace, statement, values, cursor.rowcount)


def _tell_count(trace: Trace, statement: str, values: str, rows: int) -> None:
    verb, what = writes.named(statement[:4000])
    if verb == "SELECT" and rows == 0:
        trace.tell_once("NO_ROW_FOUND", statement=what + values)
    elif verb and rows == 0:
        trace.tell_once("NO_ROW_CHANGED", statement=what + values)
    elif verb in ("UPDATE", "DELETE") and rows > 0:
        trace.tell_once("ROWS_CHANGED", statement=what + values, rows=describe.count(rows, "row"))


def _follow(trace: Trace, source: Any, statement: str, values: str, cursor: Any) -> None:
    """After a statement that succeeded."""
    sqlite3, connection = sys.modules["sqlite3"], _connection_of(source)
    has_changed_nothing = False
    if describe.is_a(cursor, sqlite3.Cursor) and sqlite3.Cursor.description.__get__(cursor):
        trace.memo["unread"] = id(cursor), statement, values  # SQLite counts no rows until they are fetched.
    elif describe.is_a(cursor, sqlite3.Cursor):
        trace.memo.pop("unread", None)
        has_changed_nothing = sqlite3.Cursor.rowcount.__get__(cursor) == 0
        _tell_count(trace, statement, values, sqlite3.Cursor.rowcount.__get__(cursor))
    if not has_changed_nothing:
        writes.ran(trace, id(connection), statement)
    if not sqlite3.Connection.in_transaction.__get__(connection):
        writes.kept(trace, id(connection))


def _tell_which_file(trace: Trace, source: Any, error: str) -> None:
    """SQLite makes an empty file where it finds none, so a wrong path shows only as a missing table."""
    paths = _ask(source, "file", "pragma_database_list")
    if paths and "no such table" in error:
        tables = describe.cut(", ".join(_ask(source, "name", "sqlite_master where type = 'table'")))
        name = os.path.basename(paths[0])
        twins = [path for folder in (files.root, os.path.join(files.root, "instance"), os.curdir)
                 if os.path.isfile(path := os.path.realpath(os.path.join(folder, name))) and path != paths[0]]
        if not name:
            trace.tell("TABLE_NOT_IN_MEMORY")
        elif twins:
            trace.tell("TABLE_NOT_IN_THIS_FILE", file=paths[0], tables=tables or "none", other=twins[0])
        elif tables:
            trace.tell("TABLE_NOT_IN_FILE", file=paths[0], tables=tables)
        else:
            trace.tell("DATABASE_IS_EMPTY", file=paths[0])
    elif any(paths):
        trace.tell("COLUMN_NOT_IN_FILE", file=paths[0])


@functools.lru_cache(maxsize=256)
def _may_have_a_secret(description: Any) -> bool:
    return any(origins.may_be_secret(column[0]) for column in description or ())


def _fetching(method: Callable[..., Any], gives_many: bool) -> Callable[..., Any]:
    """A row that is a tuple has lost the names of its columns, so they are told here."""
    description_of = sys.modules["sqlite3"].Cursor.description.__get__

    @functools.wraps(method)
    def wrapper(self: Any, *args: Any, **kwargs: Any) -> Any:
        trace = Trace.current.trace
        if trace is None:
            return method(self, *args, **kwargs)
        unread = trace.memo.pop("unread") if trace.memo.get("unread", (0,))[0] == id(self) else None
        try:
            result = method(self, *args, **kwargs)
        except StopIteration:
            if unread:
                _tell_count(trace, unread[1], unread[2], 0)
            raise
        if unread and (not result if gives_many else result is None):
            _tell_count(trace, unread[1], unread[2], 0)
        if _may_have_a_secret(description_of(self)):
            names = [column[0] for column in description_of(self)]
            for row in itertools.islice(_items(result), _MAX_ROWS) if gives_many else [result]:
                origins.search(trace, list(zip(names, _items(row))) or [(names[0] if len(names) == 1 else "", row)])
        return result
    return wrapper


def _execute_on_our_cursor(sqlite3: Any) -> Callable[..., Any]:
    """A connection's shortcut makes a plain cursor, whose rows could not be followed."""
    @functools.wraps(sqlite3.Connection.execute)
    def execute(self: Any, *args: Any, **kwargs: Any) -> Any:
        cursor = sqlite3.Connection.cursor(self, _cursor_class(sqlite3.Cursor))
        return sqlite3.Cursor.execute(cursor, *args, **kwargs)
    return execute


def _reported(method: Callable[..., Any], fixed_text: str | None = None) -> Callable[..., Any]:
    @functools.wraps(method)
    def wrapper(self: Any, *args: Any, **kwargs: Any) -> Any:
        trace = Trace.current.trace
        statement = fixed_text or (args[0] if args else None)
        if trace is None or not describe.is_a(statement, str) or (fixed_text and not self.in_transaction):
            return method(self, *args, **kwargs)
        if not trace.has_room():
            writes.kept(trace, id(_connection_of(self)))  # It can no longer be followed.
            return method(self, *args, **kwargs)
        return trace.unwatched(report, (trace, self, statement, args), functools.partial(method, self, *args, **kwargs))

    def report(trace: Trace, source: Any, statement: str, args: tuple[Any, ...], run: patching.Proceed) -> Any:
        with trace.enter(row_for(statement)):
            columns_of: Callable[[str, str], list[str]] = functools.partial(_columns_of, source)
            Trace.current.trace = None  # A connection's execute may call its cursor's.
            try:
                result = run()
            except sys.modules["sqlite3"].OperationalError as error:
                if "locked" in str(error):  # Asking would mean waiting a second time.
                    columns_of = lambda schema, table: []  # noqa: E731
                elif re.search("no such (table|column)|has no column", str(error)):
                    _tell_which_file(trace, source, str(error))
                raise
            finally:
                Trace.current.trace = trace
                # Only now: a read ahead of the app's write would change how that waits for a lock.
                values = sql_columns.values_in(statement[:_MAX_READ], columns_of)
                shown = _tell_values(trace, values, args[1] if len(args) > 1 else (), method.__name__ == "executemany")
            _follow(trace, source, str.__str__(statement), shown, result)
            return result

    setattr(wrapper, "_reqtrace_reports", True)
    return wrapper


def _subclass(base: Any, members: dict[str, Any]) -> Any:
    statements = {name: _reported(getattr(base, name)) for name in ("execute", "executemany", "executescript")}
    return type(base.__name__, (base,), {"__module__": base.__module__, "__slots__": (), **statements, **members})


@functools.lru_cache(maxsize=None)
def _cursor_class(base: Any) -> Any:
    if not isinstance(base, type):
        return base
    fetches = {"fetchone": False, "__next__": False, "fetchmany": True, "fetchall": True}
    return _subclass(base, {name: _fetching(getattr(base, name), many) for name, many in fetches.items()})


def patch(sqlite3: Any) -> None:
    """sqlite3 is written in C and cannot be wrapped, so connect is made to return a subclass."""
    real_connect = sqlite3.connect

    @functools.lru_cache(maxsize=None)
    def connection_class(base: Any) -> Any:
        def cursor(self: Any, factory: Any = sqlite3.Cursor) -> Any:
            return base.cursor(self, _cursor_class(factory))

        def leave(self: Any, kind: Any, *rest: Any) -> Any:
            return _reported(base.__exit__, "ROLLBACK" if kind else "COMMIT")(self, kind, *rest)

        if not describe.is_a(base, type):
            return base
        members = {name: _reported(getattr(base, name), name.upper()) for name in ("commit", "rollback")}
        for name in ("set_trace_callback", "set_authorizer", "set_progress_handler"):
            members[name] = _hiding_own_query(getattr(base, name))
        if base.execute is sqlite3.Connection.execute and not pythons.EXECUTE_CALLS_CURSOR:
            members["execute"] = _reported(_execute_on_our_cursor(sqlite3))
        own_cursor = base.cursor is not sqlite3.Connection.cursor
        return _subclass(base, {**members, "__exit__": leave, **({} if own_cursor else {"cursor": cursor})})

    @functools.wraps(real_connect)
    def connect(*args: Any, **kwargs: Any) -> Any:
        if len(args) <= 5:  # The sixth is the factory.
            kwargs["factory"] = connection_class(kwargs.get("factory", sqlite3.Connection))
        connection = real_connect(*args, **kwargs)
        if Trace.current.trace is not None:
            writes.abandoned(Trace.current.trace, id(connection))  # One that has gone may have had this id.
        return connection

    sqlite3.connect = sqlite3.dbapi2.connect = connect
