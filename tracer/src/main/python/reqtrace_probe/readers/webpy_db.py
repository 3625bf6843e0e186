"""web.db's statements to databases other than sqlite3."""
from __future__ import annotations

from typing import Any

from ..core import misses, patching, sql
from ..core.trace import Trace


def _execute(trace: Trace, proceed: patching.Proceed, _: Any, cursor: Any = None, query: Any = None, *__: Any) -> Any:
    if sql.is_followed(cursor) or type(query).__name__ != "SQLQuery" or not trace.has_room():
        return proceed()
    statement = query.query("qmark")
    with trace.enter(sql.row_for(statement)):
        result = proceed()
        with misses.quietly:
            sql.tell_outcome(trace, cursor, statement, query.values(), False)
        return result


def patch(web: Any) -> None:
    patching.around(web.db.DB, "_db_execute", _execute)
