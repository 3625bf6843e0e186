"""Notices an uploaded file that is read or saved when nothing is left of it."""
from __future__ import annotations

import io
import linecache
import tempfile
from typing import Any

from werkzeug.datastructures import FileStorage

from ..core import describe, misses
from ..core.reading import before
from ..core.trace import Trace


def _look(trace: Trace, upload: Any, *_: Any) -> None:
    stream = vars(upload)["stream"]
    if type(stream) not in (tempfile.SpooledTemporaryFile, io.BytesIO):  # Any other may be the app's own.
        return
    position = stream.tell()
    stream.seek(0, io.SEEK_END)
    size = stream.tell()
    stream.seek(position)
    if 0 < size <= position and misses.is_new(trace, "upload", id(upload)):
        trace.tell("UPLOAD_AT_ITS_END", name=describe.cut(str(upload.name)), size=size)


def _attribute(trace: Trace, upload: Any, name: str) -> None:
    """A loop that reads piece by piece ends at the end, so only a read of the whole file counts."""
    frame = misses.asker() if name in ("read", "readlines") else None
    if frame is not None and f".{name}()" in linecache.getline(frame.f_code.co_filename, frame.f_lineno):
        _look(trace, upload)


def patch() -> None:
    before(FileStorage, "save", _look)
    before(FileStorage, "__getattr__", _attribute)
