"""Finds and imports the app that a spec such as shop.py:create_app("dev") names."""
from __future__ import annotations

import ast
import contextlib
import functools
import gc
import importlib
import importlib.util
import inspect
import os
import re
import socket
import sys
import threading
from types import ModuleType
from typing import Any, Callable, Iterator

from . import channel, debugger, faults, files, frameworks
from .faults import Fault
from .frameworks import Found, ServerStarted

_PATIENCE_SECONDS = 20


def load(spec: str, ready: Callable[[Callable[..., Any]], None]) -> bool:
    """Tells reqtrace of the app, or of why there is none. ready is given the WSGI callable."""
    frameworks.install()
    where, *named = re.split(r":(?![\\/])", spec, maxsplit=1)
    watchdog = threading.Timer(_PATIENCE_SECONDS, faults.report_stuck, [where, _PATIENCE_SECONDS])
    watchdog.daemon = True
    watchdog.start()
    try:
        with _no_servers(), _few_collections():
            module = _import(where)
            debugger.main_globals = vars(module)
            found = _named(module, named[0].strip(), where) if named else _only(module, where)
            _mention_main_block(module)
        watchdog.cancel()
        found.announce(ready)
        return True
    except BaseException as error:
        files.announce_all([])
        channel.announce("failed", faults.explain(error, where), faults.cause(error))
        return False


@contextlib.contextmanager
def _few_collections() -> Iterator[None]:
    """Imports make many objects and little garbage, so looking for it takes a tenth of their time."""
    usual = gc.get_threshold()
    rare = (500_000, *usual[1:])
    gc.set_threshold(*rare)
    yield
    gc.freeze()
    gc.unfreeze()  # The two move everything to the oldest generation, without looking at it.
    if gc.get_threshold() == rare:
        gc.set_threshold(*usual)


@contextlib.contextmanager
def _no_servers() -> Iterator[None]:
    """Whatever starts a server, it comes down to these two."""
    def listen(*_: Any) -> None:
        raise ServerStarted()

    def bind(sock: socket.socket, address: Any) -> None:
        if isinstance(address, tuple) and address[1]:
            raise ServerStarted()
        super(socket.socket, sock).bind(address)

    setattr(socket.socket, "listen", listen)
    setattr(socket.socket, "bind", bind)
    try:
        yield
    finally:
        delattr(socket.socket, "listen")
        delattr(socket.socket, "bind")


def _import(where: str) -> ModuleType:
    path = _file_of(where)
    sys.argv[:] = [path or where]
    if path is None:
        return _import_installed(where)
    # As for flask --app, the folders around it that have an __init__.py are its package.
    folder, name = os.path.split(os.path.splitext(path)[0])
    parts = [] if name == "__init__" else [name]
    while os.path.isfile(os.path.join(folder, "__init__.py")) and os.path.dirname(folder) != folder:
        folder, name = os.path.split(folder)
        parts.insert(0, name)
    files.set_root(folder)
    files.name_of(path)
    sys.path.insert(0, folder)
    _read_dotenv()
    with open(path, "rb") as source:
        is_webpy = re.search(rb"(?m)^\s*(import web\b|from web import)", source.read())
    # web.py looks for templates, static files and stores in the working folder.
    if is_webpy and (os.path.isdir(os.path.join(folder, "templates")) or not os.path.isdir("templates")):
        os.chdir(folder)
    if len(parts) > 1 or os.path.basename(path) == "__init__.py":
        return importlib.import_module(".".join(parts))
    loader = importlib.machinery.SourceFileLoader(parts[0], path)
    spec = importlib.util.spec_from_file_location(parts[0], path, loader=loader)
    assert spec is not None
    module = sys.modules[parts[0]] = importlib.util.module_from_spec(spec)
    loader.exec_module(module)
    return module


def _file_of(where: str) -> str | None:
    stem = where if os.path.exists(where) or os.sep in where else where.replace(".", os.sep)
    inside = [os.path.join(stem, name) for name in ("__init__.py", "wsgi.py", "app.py")]
    for candidate in [where, inside[0], stem + ".py", *inside[1:]]:
        if candidate.lower().endswith(".py") and os.path.isfile(candidate):
            return os.path.abspath(candidate)
    if os.path.isdir(where):
        raise Fault(f"{where} is a folder with no __init__.py, wsgi.py or app.py in it; name the app's file")
    return None


def _import_installed(name: str) -> ModuleType:
    sys.path.insert(0, os.getcwd())
    top = name.partition(".")[0]
    spec = importlib.util.find_spec(top) if top.isidentifier() else None
    if spec is None or not (spec.submodule_search_locations or spec.origin) or files.is_standard(spec.origin or ""):
        raise faults.NoSuchModule(f"there is no file, folder or Python module called {name}")
    files.set_root([*(spec.submodule_search_locations or ()), os.path.dirname(str(spec.origin))][0])
    return importlib.import_module(name)


def _read_dotenv() -> None:
    """As the flask command does, if python-dotenv is installed."""
    present = [name for name in (".env", ".flaskenv") if os.path.isfile(name)]
    if present and importlib.util.find_spec("dotenv"):
        for name in present:
            importlib.import_module("dotenv").load_dotenv(name, encoding="utf-8")


def _checked(thing: Any, what: str, where: str) -> Found:
    found = Found(thing)
    if found.application is None:
        raise faults.not_an_app(f"{what} in {where} is {faults.kind_of(thing)}, not a Flask or web.py app", where)
    return found


def _named(module: ModuleType, text: str, where: str) -> Found:
    try:
        node = ast.parse(text, mode="eval").body
        call = node if isinstance(node, ast.Call) else ast.Call(node, [], [])
        if not isinstance(call.func, ast.Name):
            raise ValueError
        args = [ast.literal_eval(arg) for arg in call.args]
        options = {str(option.arg): ast.literal_eval(option.value) for option in call.keywords}
    except (SyntaxError, ValueError):
        raise Fault(f"after the colon, write a name or a call with plain values, such as create_app('dev'), "
                    f"not {text!r}") from None
    name = call.func.id
    if name not in vars(module):
        raise Fault(f"{where} has nothing called {name}")
    thing = vars(module)[name]
    if inspect.isfunction(thing) and (call is node or not _accepts(thing, None, None) or _accepts(thing)):
        return _from_factory(thing, name, where, *args, **options)
    return _checked(thing, name, where)


def _accepts(function: Any, /, *args: Any, **options: Any) -> bool:
    try:
        inspect.signature(function).bind(*args, **options)
    except TypeError:
        return False
    return True


def _from_factory(factory: Any, name: str, where: str, /, *args: Any, **options: Any) -> Found:
    if not _accepts(factory, *args, **options):
        wanted = ", ".join(inspect.signature(factory).parameters)
        raise Fault(f"{name} in {where} takes ({wanted}); give them as in --app '{where}:{name}(\"value\")'")
    return _checked(factory(*args, **options), f"what {name}() returns", where)


def _only(module: ModuleType, where: str) -> Found:
    space = vars(module)
    for name in ("app", "application"):
        found = Found(space.get(name))
        if found.application is not None:
            return found
    for name in ("create_app", "make_app"):
        if inspect.isfunction(space.get(name)):
            return _from_factory(space[name], name, where)
    apps = {id(thing): name for name, thing in reversed(space.items()) if frameworks.dialect_of(thing)}
    mounted = {id(target) for name in apps.values() for _, target in getattr(space[name], "mapping", ())}
    names = sorted(name for number, name in apps.items() if number not in mounted)
    if len(names) > 1:
        raise Fault(f"{where} has {len(names)} apps ({', '.join(names)}); pick one, as in --app {where}:{names[0]}")
    if names:
        return Found(space[names[0]])
    started = _run_main_block(module)
    if started is None and "app" in space:
        return _checked(space["app"], "app", where)
    if started is None:
        raise faults.not_an_app(f"{where} has no Flask or web.py app: nothing called app or application, and no "
                                f"create_app(); name it, as in --app {where}:NAME", where)
    return Found(started)


def _run_main_block(module: ModuleType) -> Any:
    """web.py's tutorial makes its app under if __name__ == "__main__", and runs it there."""
    block = _main_block(module) if frameworks.any_imported() else []
    try:
        exec(compile(ast.Module(block, []), str(module.__file__), "exec"), vars(module))
    except ServerStarted as started:
        if not started.args:
            raise
        block.clear()
        app, *middleware = started.args
        return app.wsgifunc(*middleware) if middleware else app
    return None


@functools.lru_cache(maxsize=None)
def _main_block(module: ModuleType) -> list[ast.stmt]:
    """The statements there that have not been run."""
    if not str(module.__file__).endswith(".py"):
        return []
    with open(str(module.__file__), "rb") as source:
        tree = ast.parse(source.read())
    return [statement for node in tree.body
            if isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'"
            for statement in node.body]


def _mention_main_block(module: ModuleType) -> None:
    """Set-up that stands there may drop tables, so it is not run unasked."""
    for statement in _main_block(module):
        is_a_call = isinstance(statement, ast.Expr) and ".run(" not in ast.unparse(statement)
        if is_a_call or isinstance(statement, ast.With):
            print(f'{files.name_of(str(module.__file__))}:{statement.lineno} has not run: it is under if __name__ == '
                  '"__main__". If the app needs it, move it above that line.', file=sys.stderr)
            return
