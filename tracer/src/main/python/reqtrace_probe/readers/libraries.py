"""Which reader belongs to which package. A reader is imported only when its package is."""
from __future__ import annotations

import functools
import importlib
from typing import Any

from ..core import misses, patching

_READERS = {
    "flask_caching": "caching.patch",
    "flask_cors": "cors.patch",
    "flask_login": "login.patch",
    "flask_wtf": "forms.patch_flask_wtf",
    "sqlalchemy": "alchemy.patch_engines",
    "sqlalchemy.orm": "alchemy.patch_sessions",
    "web": "webpy_db.patch",
    "wtforms": "forms.patch_wtforms",
}


def _patch(reader: str, library: Any) -> None:
    file, function = reader.split(".")
    with misses.quietly:
        getattr(importlib.import_module("." + file, __package__), function)(library)


def install() -> None:
    for package, reader in _READERS.items():
        patching.after_import(package, functools.partial(_patch, reader))
