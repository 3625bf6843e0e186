"""SQLAlchemy's statements to databases other than sqlite3, and what its sessions never wrote."""
from __future__ import annotations

import itertools
import sys
from typing import Any

from ..core import describe, misses, sql, writes
from ..core.trace import Text, Trace
from ..core.reading import Read, before

_MAX_OBJECTS = 20


def _listen(target: Any, event: str, read: Read) -> None:
    def listener(*args: Any) -> None:
        if Trace.current.trace is not None:
            read(Trace.current.trace, *args)
    sys.modules["sqlalchemy.event"].listen(target, event, listener)


def _starting(trace: Trace, connection: Any, cursor: Any, statement: str, *_: Any) -> None:
    if not sql.is_followed(cursor) and trace.has_room():
        trace.memo["statement", id(connection)] = trace.enter(sql.row_for(statement))


def _ended(trace: Trace, connection: Any, cursor: Any, statement: str, given: Any, _: Any, is_many: bool) -> None:
    row = trace.memo.pop(("statement", id(connection)), None)
    if row is not None:
        with misses.quietly, row:
            sql.tell_outcome(trace, cursor, statement, given, is_many)
            if not connection._is_autocommit_isolation():
                writes.ran(trace, id(connection), statement)


def _failed(trace: Trace, context: Any) -> None:
    with misses.quietly:
        row = trace.memo.pop(("statement", id(context.connection)), None)
        if row is not None:
            trace.leave(row, context.original_exception)


def _ending_with(word: str, settle: Read) -> Read:
    def read(trace: Trace, connection: Any) -> None:
        if writes.is_waiting(trace, id(connection)):
            with trace.enter(Text("sql", word)):
                settle(trace, id(connection))
    return read


def patch_engines(sqlalchemy: Any) -> None:
    engine = sqlalchemy.engine.Engine
    _listen(engine, "before_cursor_execute", _starting)
    _listen(engine, "after_cursor_execute", _ended)
    _listen(engine, "handle_error", _failed)
    _listen(engine, "commit", _ending_with("COMMIT", writes.kept))
    _listen(engine, "rollback", _ending_with("ROLLBACK", writes.dropped))


def _closing(trace: Trace, session: Any) -> None:
    """A changed object sends no event until it is flushed."""
    for state in itertools.islice(session.identity_map._modified, _MAX_OBJECTS):
        for name, old in state.committed_state.items():
            new = state.dict.get(name)
            if describe.is_plain(new) and not (describe.is_plain(old) and old == new):
                writes.lost(trace, f"the change to {state.class_.__name__}.{name}")
    for state in itertools.islice(session._deleted, _MAX_OBJECTS):
        writes.lost(trace, f"the deletion of a {state.class_.__name__}")


def _committed(trace: Trace, _: Any) -> None:
    if not writes.were_made(trace):
        trace.tell_once("NOTHING_TO_COMMIT")


def patch_sessions(orm: Any) -> None:
    _listen(orm.Session, "transient_to_pending",
            lambda trace, _, thing: writes.made(trace, id(thing), f"the new {type(thing).__name__}"))
    # From here on its INSERT stands for it.
    _listen(orm.Session, "pending_to_persistent", lambda trace, _, thing: writes.kept(trace, id(thing)))
    _listen(orm.Session, "pending_to_transient", lambda trace, _, thing: writes.dropped(trace, id(thing)))
    _listen(orm.Session, "after_commit", _committed)
    before(orm.Session, "close", _closing)
