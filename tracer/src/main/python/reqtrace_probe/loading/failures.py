"""One clear message for each way in which an app fails to load."""
from __future__ import annotations

import os
import platform
import re
import sys
import threading
from types import FrameType

from ..core import channel, errors, files

_OTHER_FRAMEWORKS = {"django": "Django", "fastapi": "FastAPI", "starlette": "Starlette", "quart": "Quart",
                     "bottle": "Bottle", "tornado": "Tornado", "aiohttp": "aiohttp", "sanic": "Sanic"}
_MAIN_THREAD = threading.get_ident()  # Asked now, since gevent changes the answer.
_OURS = {"flask": "Flask", "web": "web.py"}
_ONLY_IN_PYTHON_2 = ("urllib2", "urlparse", "StringIO", "cStringIO", "cPickle", "ConfigParser", "Queue", "httplib")
_PYTHON_2_SYNTAX = re.compile(r"""^\s*(print\s+[^\s(=]|exec\s+["'\w]|except\s+[\w.]+\s*,\s*\w+\s*:|raise\s+\w+\s*,)"""
                              r"""|<>|\bur["']|\b0\d+\b|\b\d+L\b""")


class LoadError(Exception):
    """Its message is all that needs to be said."""


class NoSuchModule(LoadError):
    """The spec may not have been meant as Python at all."""


class NotAnApp(LoadError):
    """Something else was found where the app should be."""


class ServerStarted(BaseException):
    """The app tried to start a server of its own while it was being imported."""


def note(text: str) -> None:
    """For what the user should know about an app that does load."""
    print(text, file=sys.stderr)


def place_of(frame: FrameType | None, otherwise: str = "the app") -> str:
    frames = files.own_frames(frame)
    return files.line_of(frames[0]) if frames else otherwise


def kind_of(thing: object) -> str:
    return "None" if thing is None else f"of type {type(thing).__name__}"


def _other_framework(where: str, package: str) -> str:
    return f"{where} is a {_OTHER_FRAMEWORKS[package]} app, and reqtrace traces only Flask and web.py"


def not_an_app(otherwise: str, where: str) -> LoadError:
    path = os.path.abspath(sys.argv[0])
    text = ""
    if os.path.isfile(path):
        with open(path, encoding="utf-8", errors="replace") as source:
            text = source.read()
    for package in _OTHER_FRAMEWORKS:
        if re.search(rf"(?m)^\s*(import|from) {package}\b", text):
            return LoadError(_other_framework(where, package))
    return NotAnApp(otherwise)


def _shown(path: str) -> str:
    return files.name_of(path) if files.is_own(path) else path


def explain(error: BaseException, where: str) -> str:
    if isinstance(error, LoadError):
        return str(error)
    if isinstance(error, (SyntaxError, ValueError)) and "cannot contain null bytes" in str(error):
        culprit = f"a file that {where} imports" if errors.own_frames(error) else where
        return f"{culprit} contains NUL bytes, so it may be UTF-16, which Python cannot read; save it as UTF-8"
    if isinstance(error, SyntaxError):
        return _syntax(error)
    frames = errors.own_frames(error)
    place = f"{_shown(frames[0][0].f_code.co_filename)}:{frames[0][1]}" if frames else where
    if isinstance(error, ServerStarted):
        return f"{place}: this starts a server as soon as the file is imported. To start the app there, add --main"
    if isinstance(error, ModuleNotFoundError):
        package = str(error.name).partition(".")[0]
        if package in _OTHER_FRAMEWORKS and not any(name in sys.modules for name in _OURS):
            return _other_framework(where, package)
        if package in _ONLY_IN_PYTHON_2:
            return f"{place}: {package} is a module of Python 2; the app must be ported to Python 3"
        if package == "cgi":
            return (f"{place}: Python 3.13 has removed the cgi module, which web.py 0.62 needs. Install legacy-cgi "
                    f"in {sys.executable}, or name an older Python with --python PATH")
        if error.name == package:
            return (f"{place}: {_OURS.get(package, package)} is not installed in {sys.executable} (Python "
                    f"{platform.python_version()}). Install it there, or name another Python with --python PATH")
    if isinstance(error, SystemExit):
        return f"{place}: the app exited while it was being imported" + (f": {error.code}" if error.code else "")
    hidden = _hidden_library() if isinstance(error, (ImportError, AttributeError)) else None
    hint = f". Your {hidden}.py hides the library called {hidden}: rename it" if hidden else ""
    return f"{place}: loading the app threw {errors.words(error)}{hint}"


def cause(error: BaseException) -> str:
    """The kind of failure, as LoadFailure.Cause names it."""
    if isinstance(error, NoSuchModule):
        return "NO_SUCH_MODULE"
    missing = str(error.name) if isinstance(error, ModuleNotFoundError) else ""
    if missing in (*_OURS, "cgi") or missing.startswith("flask_"):
        return "NOT_INSTALLED"
    is_a_library = missing.isidentifier() and missing not in (*_ONLY_IN_PYTHON_2, *_OTHER_FRAMEWORKS)
    return "MISSING_IMPORT" if is_a_library else "BROKEN"


def _hidden_library() -> str | None:
    standard = os.path.dirname(os.__file__)
    for name in [str(space.get("__name__")) for space in files.own_modules()]:
        if name in _OURS or any(os.path.exists(os.path.join(standard, name + end)) for end in (".py", "")):
            return name
    return None


def _syntax(error: SyntaxError) -> str:
    line = (error.text or "").rstrip()
    place = f"{_shown(error.filename or 'the app')}:{error.lineno}"
    if _PYTHON_2_SYNTAX.search(line):
        return f"{place}: this is Python 2, and the app must be ported to Python 3: {line.strip()}"
    caret = re.sub(r"[^\t]", " ", line[:max(0, (error.offset or 1) - 1)]) + "^"
    return f"{place}: {type(error).__name__}: {error.msg}" + (f"\n{line}\n{caret}" if line else "")


def report_stuck(where: str, seconds: int) -> None:
    place = place_of(sys._current_frames().get(_MAIN_THREAD), where)
    channel.announce("Failed", cause="BROKEN",
                     message=f"{place}: the app is still being imported after {seconds} s, and is stuck here")
