"""What all lookups that missed have in common: who asked, and which name or file is near."""
from __future__ import annotations

import contextlib
import difflib
import itertools
import os
import re
import sys
from types import FrameType
from typing import Any, Iterable, Iterator

from . import describe, files
from .trace import Trace

_MAX_TOLD = 60
_MAX_NAMES = 200
_MAX_LISTED = 8
_MAX_FILES = 3000
_NOT_THE_APPS = ("__pycache__", "node_modules", "site-packages", "venv")

# For looking into a library, which may have changed. The app must not notice that.
quietly = contextlib.suppress(Exception)


def is_new(trace: Trace, *what: object) -> bool:
    return trace.is_new("misses", what, _MAX_TOLD)


def asker(*passing_it_on: str) -> FrameType | None:
    """The app's own frame, if it made this call itself or by way of those modules."""
    frame: FrameType | None = sys._getframe()
    while frame is not None and str(frame.f_globals.get("__name__")).startswith(("reqtrace_probe", *passing_it_on)):
        frame = frame.f_back
    return frame if frame is not None and files.is_own(frame.f_code.co_filename) else None


def library(frame: FrameType, passing_it_on: str) -> str:
    """The package whose code runs in the frame, or called that module. It is empty for the app's own."""
    while frame.f_globals.get("__name__") == passing_it_on and frame.f_back is not None:
        frame = frame.f_back
    return "" if files.is_own(frame.f_code.co_filename) else str(frame.f_globals.get("__name__", "")).partition(".")[0]


def names(keys: Iterable[Any]) -> list[str]:
    return [describe.cut(key, 80) for key in itertools.islice(keys, _MAX_NAMES) if type(key) is str]


def listed(known: list[str]) -> str:
    more = ", …" if len(known) > _MAX_LISTED else ""
    return ", ".join(f"`{name}`" for name in known[:_MAX_LISTED]) + more if known else "nothing"


def letters(name: str) -> str:
    """The same for userName, user_name and USER-NAME."""
    return re.sub(r"[\W_]", "", name).lower()


def nearest(name: str, known: Iterable[str]) -> str | None:
    """One that differs only by a slip. Names such as line1 and line2 differ on purpose."""
    others = {letters(one): one for one in known if one != name and re.findall(r"\d", one) == re.findall(r"\d", name)}
    sought = letters(name)
    close = difflib.get_close_matches(sought, others, 1, 0.8) or [o for o in others if sorted(o) == sorted(sought)]
    return others[close[0]] if close else None


def shown(path: str) -> str:
    return os.path.relpath(path, files.root).replace(os.sep, "/") if files.is_in_the_app(path + "/.x") else path


def files_below(top: str, *but_not_in: str) -> Iterator[str]:
    for folder, inner, held in itertools.islice(os.walk(top), _MAX_FILES // 10):
        inner[:] = sorted(one for one in inner if not one.startswith(".") and one not in _NOT_THE_APPS
                          and os.path.join(folder, one) not in but_not_in)
        yield from (os.path.join(folder, one) for one in sorted(held) if not one.startswith("."))


def file_like(name: str, folders: list[str]) -> str | None:
    """One of that name anywhere in the app, or else one of nearly that name in the folders."""
    base = re.split(r"[/\\]", name)[-1].lower()
    inside = list(itertools.islice((path for one in folders for path in files_below(one)), _MAX_FILES))
    every = inside + list(itertools.islice(files_below(files.root, *folders), _MAX_FILES))
    same = [path for path in every
            if base in (os.path.basename(path).lower(), os.path.splitext(os.path.basename(path))[0].lower())
            and (not path.endswith(".py") or base.endswith(".py"))]
    if same:
        return max(same, key=lambda path: len(os.path.commonprefix([path.lower()[::-1], name.lower()[::-1]])))
    by_name = {os.path.basename(path): path for path in inside}
    return by_name.get(nearest(base, by_name) or "")


def no_file(trace: Trace, kind: str, name: str, folders: list[str]) -> None:
    if not is_new(trace, kind, name):
        return
    folders = [os.path.abspath(one) for one in folders]
    where = [shown(one) + ("/" if os.path.isdir(one) else "/ (there is no such folder)") for one in folders]
    found = file_like(name, folders)
    home = next((one for one in folders if found and found.startswith(one + os.sep)), None)
    name = describe.cut(name)
    if found is None:
        trace.tell("FILE_NOWHERE", kind=kind, name=name, folders=where)
    elif home is None:
        trace.tell("FILE_ELSEWHERE", kind=kind, name=name, folders=where, found=shown(found))
    else:
        trace.tell("FILE_NAMED_OTHERWISE", kind=kind, name=name, folders=where,
                   found=os.path.relpath(found, home).replace(os.sep, "/"))
