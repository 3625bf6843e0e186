"""Lets a reader look at a library's call without changing it, even when the reader fails."""
from __future__ import annotations

import sys
from typing import Any, Callable

from . import misses, patching
from .trace import Trace

Read = Callable[..., None]


def before(owner: Any, name: str, read: Read) -> None:
    """Calls read(trace, *args) ahead of the function."""
    def advice(trace: Trace, proceed: patching.Proceed, *args: Any) -> Any:
        with misses.quietly:
            read(trace, *args)
        return proceed()
    patching.around(owner, name, advice)


def after(owner: Any, name: str, read: Read) -> None:
    """Calls read(trace, result, *args) when the function has returned."""
    def advice(trace: Trace, proceed: patching.Proceed, *args: Any) -> Any:
        result = proceed()
        with misses.quietly:
            read(trace, result, *args)
        return result
    patching.around(owner, name, advice)


def flask_request() -> Any:
    """None where there is none."""
    flask = sys.modules.get("flask")
    return flask.request._get_current_object() if flask and flask.has_request_context() else None
