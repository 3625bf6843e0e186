"""Turns the first part of a spec such as shop.py:create_app("dev") into a module that has run."""
from __future__ import annotations

import builtins
import importlib
import importlib.machinery
import importlib.util
import os
import re
import sys
from types import ModuleType
from typing import Iterator

from ..core import files
from . import failures
from .failures import LoadError


def split(spec: str) -> tuple[str, str | None]:
    where, *name = re.split(r":(?![\\/])", spec, maxsplit=1)
    return where, name[0] if name else None


def is_a_project(where: str) -> bool:
    """A folder that holds an app, and is not itself the app's package."""
    is_a_module = os.path.isfile(os.path.join(where, "__init__.py")) or os.path.isfile(where + ".py")
    return os.path.isdir(where) and (os.path.samefile(where, ".") or not is_a_module)


def search(folder: str) -> tuple[str, str | None]:
    """The app that flask run would find in the folder, or else web.py's usual file."""
    if os.environ.get("FLASK_APP"):
        where, name = split(os.environ["FLASK_APP"])
        inside = os.path.normpath(os.path.join(folder, where))
        return inside if _file_of(inside) else where, name
    usual = _first_in(folder, "wsgi/__init__.py", "wsgi.py", "app/__init__.py", "app.py", "code.py", "__init__.py")
    if usual is None:
        raise LoadError(f"{os.path.abspath(folder)} is a folder with no wsgi.py, app.py, code.py or __init__.py in it, "
                        "and FLASK_APP is not set; name the app's file")
    return usual, None


def _first_in(folder: str, *names: str) -> str | None:
    paths = (os.path.normpath(os.path.join(folder, name)) for name in names)
    return next((path for path in paths if os.path.isfile(path)), None)


def is_on(variable: str) -> bool:
    return os.environ.get(variable, "").lower() not in ("", "0", "false", "no")


def read_dotenv(folder: str) -> None:
    """As the flask command does: the nearest of each file, if python-dotenv is installed."""
    if is_on("FLASK_SKIP_DOTENV"):
        return
    places = [os.path.realpath(folder)]
    while os.path.dirname(places[-1]) != places[-1]:
        places.append(os.path.dirname(places[-1]))
    nearest = [_first_in("", *(os.path.join(place, name) for place in places)) for name in files.DOTENV]
    if not any(nearest):
        return
    if not importlib.util.find_spec("dotenv"):
        for name in files.DOTENV:
            if _first_in(folder, name):
                failures.note(f"{name} was not read: as with flask run, that needs python-dotenv installed.")
    elif importlib.util.find_spec("flask"):  # Its versions differ in how one value may refer to another.
        here = os.getcwd()
        os.chdir(folder)
        importlib.import_module("flask.cli").load_dotenv()
        os.chdir(here)
    else:
        for path in filter(None, nearest):
            importlib.import_module("dotenv").load_dotenv(path, encoding="utf-8")


def candidates(where: str) -> Iterator[ModuleType]:
    """The module that flask --app would import. If that is a package that hides the file, the file is next."""
    named = _file_of(where)
    sys.argv[:] = [named or where]
    if named is None:
        yield _import_installed(where)
        return
    path = os.path.realpath(named)
    folder, parts = _place_in_package(path, 1 if os.path.exists(where) else os.path.basename(where).count(".") + 1)
    files.set_root(folder)
    files.name_of(path)
    sys.path.insert(0, folder)
    beside = os.path.dirname(os.path.dirname(named) if named.endswith(os.sep + "__init__.py") else named)
    if not os.path.isfile(os.path.join(beside, "__init__.py")) and os.path.realpath(beside) != folder:
        sys.path.append(beside)  # For src.app or a link, the modules beside it can be imported too.
    with open(path, "rb") as source:
        is_webpy = re.search(rb"(?m)^\s*(import web\b|from web import)", source.read())
    # web.py looks for templates, static files and stores in the working folder.
    if is_webpy and (os.path.isdir(os.path.join(folder, "templates")) or not os.path.isdir("templates")):
        os.chdir(folder)
    if len(parts) > 1 or os.path.basename(path) == "__init__.py":
        yield importlib.import_module(".".join(parts))
        return
    if os.path.isfile(os.path.join(folder, parts[0], "__init__.py")):
        yield importlib.import_module(parts[0])
    loader = importlib.machinery.SourceFileLoader(parts[0], path)
    spec = importlib.util.spec_from_file_location(parts[0], path, loader=loader)
    assert spec is not None
    module = sys.modules[parts[0]] = importlib.util.module_from_spec(spec)
    loader.exec_module(module)
    yield module


def _place_in_package(path: str, least_parts: int) -> tuple[str, list[str]]:
    """The folders around the file that have an __init__.py are its package, and so are those in its dotted name."""
    folder, name = os.path.split(os.path.splitext(path)[0])
    parts = [] if name == "__init__" else [name]
    while (len(parts) < least_parts or _first_in(folder, "__init__.py")) and os.path.dirname(folder) != folder:
        folder, name = os.path.split(folder)
        parts.insert(0, name)
    return folder, parts


def _file_of(where: str) -> str | None:
    head, tail = os.path.split(where)
    stem = where if os.path.exists(where) else os.path.join(head, tail.replace(".", os.sep))
    for candidate in [where, os.path.join(stem, "__init__.py"), stem + ".py"]:
        if candidate.lower().endswith(".py") and os.path.isfile(candidate):
            return os.path.abspath(candidate)
    return None


def _import_installed(name: str) -> ModuleType:
    sys.path.insert(0, os.getcwd())
    top = name.partition(".")[0]
    spec = importlib.util.find_spec(top) if top.isidentifier() else None
    if spec is None or not (spec.submodule_search_locations or spec.origin) or files.is_standard(spec.origin or ""):
        raise failures.NoSuchModule(f"there is no file, folder or Python module called {name}")
    files.set_root([*(spec.submodule_search_locations or ()), os.path.dirname(str(spec.origin))][0])
    return importlib.import_module(name)


def script(where: str) -> str:
    """The file that --main is to run."""
    if os.path.isdir(where) and not os.path.isfile(where + ".py"):
        path = _first_in(where, "__main__.py", "app.py", "main.py", "run.py", "code.py", "wsgi.py")
    else:
        path = _first_in("", where, where + ".py", where.replace(".", os.sep) + ".py")
    if path is None:
        raise LoadError(f"--main needs the file that you would give to python, and {where} is not one")
    return path


def run_script(where: str, module: ModuleType) -> None:
    path = os.path.abspath(where)
    real = os.path.realpath(path)
    sys.argv[:] = [where]
    sys.path.insert(0, os.path.dirname(real))
    files.set_root(sys.path[0])
    files.name_of(real)
    loader = importlib.machinery.SourceFileLoader("__main__", path)
    vars(module).update(__file__=path, __loader__=loader, __cached__=None, __builtins__=builtins)
    exec(loader.source_to_code(loader.get_data(path), real), vars(module))
