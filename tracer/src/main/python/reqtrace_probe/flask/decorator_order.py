"""Finds a decorator that stands above @app.route. The route has taken the bare function by then."""
from __future__ import annotations

import ast
import contextlib
import functools
import linecache
import re
from types import CodeType

from ..core import files
from ..core.steps import Entry

_ROUTES = ("route", "get", "post", "put", "patch", "delete")

# A decorator that only takes note of a function does no harm up there. These are meant to wrap it.
_GUARD = re.compile(r"(?i)requir|auth|login|permi|role|admin|protect|guard|only|verif|cached|cross_origin")


def decorators_above_route(entry: Entry) -> list[str]:
    code = entry.step.code
    if code is None or not files.is_own(code.co_filename):
        return []
    exported = getattr(entry.function, "__globals__", {}).get(code.co_name, entry.function)
    was_replaced = exported is not entry.function and _holds(exported, entry.function)
    return [name for name in _above(code) if was_replaced or _GUARD.search(name.rpartition(".")[2])]


def _holds(wrapper: object, function: object) -> bool:
    for cell in getattr(wrapper, "__closure__", None) or ():
        with contextlib.suppress(ValueError):  # The variable was never set.
            if cell.cell_contents is function:
                return True
    return False


@functools.lru_cache(maxsize=None)
def _above(code: CodeType) -> list[str]:
    """Those above the topmost route, which therefore wrap the function for no route at all."""
    first = linecache.getline(code.co_filename, code.co_firstlineno).strip()
    if not first.startswith("@") or first.partition("(")[0].rpartition(".")[2] in _ROUTES:
        return []
    try:
        tree = ast.parse("".join(linecache.getlines(code.co_filename)))
    except (SyntaxError, ValueError):
        return []
    for node in ast.walk(tree):
        marks = getattr(node, "decorator_list", None)
        if marks and marks[0].lineno == code.co_firstlineno:
            names = [ast.unparse(mark.func if isinstance(mark, ast.Call) else mark) for mark in marks]
            routes = [i for i, name in enumerate(names) if "." in name and name.rpartition(".")[2] in _ROUTES]
            return [name for name in names[:routes[0] if routes else 0] if not name.endswith("handler")]
    return []
