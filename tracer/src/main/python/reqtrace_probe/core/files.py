"""Which files are the app's own, and what a trace calls each file."""
from __future__ import annotations

import os
import sys
from types import CodeType, FrameType

from . import channel

LIBRARY = "site-packages/"
DOTENV = (".env", ".flaskenv")

_STANDARD = os.path.dirname(os.__file__) + os.sep

root = os.getcwd()

# The files that are known not to be the app's. Asked at every function call.
foreign: set[str] = set()
_own: set[str] = set()
_names: dict[str, str] = {}
_watched: set[str] = set()


def set_root(folder: str) -> None:
    global root
    root = folder
    foreign.clear()
    _own.clear()


def is_own(path: str) -> bool:
    if path not in _own and path not in foreign:
        (_own if path.endswith(".py") and is_in_the_app(path) else foreign).add(path)
    return path in _own


def is_in_the_app(path: str) -> bool:
    whole = os.path.abspath(path)
    is_below = whole.startswith(root.rstrip(os.sep) + os.sep) and not path.startswith("<")
    return is_below and "-packages" + os.sep not in whole[len(root):] and not is_standard(whole)


def is_probe(path: str) -> bool:
    return path.startswith("<reqtrace_probe")


def is_standard(path: str) -> bool:
    return path.startswith(_STANDARD) and "-packages" + os.sep not in path


def name_of(path: str) -> str:
    """The app's files go by their path from its root, and a library's by their package."""
    if path not in _names:
        whole = os.path.abspath(path)
        if is_in_the_app(path):
            name = os.path.relpath(whole, root)
        else:
            folders = [f for f in sys.path if f and whole.startswith(f + os.sep)]
            name = LIBRARY + (whole[len(max(folders, key=len)) + 1:] if folders else os.path.basename(path))
        if is_own(path):
            watch(whole)
        channel.announce("File", name=name.replace(os.sep, "/"), path=whole, own=is_own(path))
        _names[path] = name.replace(os.sep, "/")
    return _names[path]


def place_of(code: CodeType | None, line: int | None = None) -> dict[str, object]:
    """Without a line, the code's first."""
    if code is None:
        return dict(file="unknown", line=0)
    return dict(file=name_of(code.co_filename), line=line or code.co_firstlineno)


def line_of(frame: FrameType) -> str:
    return f"{name_of(frame.f_code.co_filename)}:{frame.f_lineno}"


def own_frames(frame: FrameType | None) -> list[FrameType]:
    """The app's frames on a stack, innermost first."""
    frames = []
    while frame is not None:
        if is_own(frame.f_code.co_filename):
            frames.append(frame)
        frame = frame.f_back
    return frames


def own_modules() -> list[dict[str, object]]:
    """The globals of each module of the app."""
    spaces = [getattr(module, "__dict__", {}) for module in list(sys.modules.values())]
    return [s for s in spaces if isinstance(s.get("__file__"), str) and is_own(s["__file__"])]


def announce_modules() -> None:
    for space in own_modules():
        name_of(str(space["__file__"]))


def watch(path: str) -> None:
    """Saving the file, or making it, is to reload the app."""
    if path not in _watched:
        _watched.add(path)
        channel.announce("Watch", path=path)


def stop_watching(path: str) -> None:
    if path in _watched:
        _watched.discard(path)
        channel.announce("Unwatch", path=path)
