"""The functions that can appear in a trace. Each is announced once, and from then on is a number."""
from __future__ import annotations

import functools
import inspect
import itertools
import threading
import types
from typing import Any

from . import channel, files, pythons

_FRAMEWORKS = ("flask", "web")
_MAX_LAYERS = 20

_lock = threading.RLock()
_entry_numbers = itertools.count()
_steps: dict[tuple[Any, ...], Step] = {}

# The ids of the code of every step, so that a library's decorator is not passed over as foreign.
watched: set[int] = set()
# The numbers of the entries that a learner has disabled.
switched_off: set[int] = set()


class Step:
    def __init__(self, number: int, kind: str, name: str, role: str | None, code: types.CodeType | None) -> None:
        self.number = number
        self.kind = kind
        self.role = role
        self.name = name
        self.code = code


class Entry:
    """Something that the app registered: a hook, a handler, or one route to a function."""

    def __init__(self, function: Any, role: str, detail: str = "", sub_app: str = "", blueprint: str = "",
                 name: str | None = None, listed: bool = True) -> None:
        self.function = function
        self.role = role
        self.sub_app = sub_app
        self.blueprint = blueprint
        self.number = -1
        layers = _layers(function)
        inner = layers.pop()
        kind = "step" if is_the_frameworks(inner) else "call"
        self.step = step(kind, name or name_of(inner), role, code_of(inner))
        self.decorators = _decorators(layers)
        if listed:
            self._announce(self.step, detail)
            for decorator in self.decorators:
                self._announce(decorator, self.step.name)

    @property
    def enabled(self) -> bool:
        return self.number not in switched_off

    def wrap_in(self, view: Any) -> None:
        """A class-based view has decorators on its view function, outside those on its method."""
        outer = _decorators(_layers(view)[:-1])
        self.decorators[:0] = outer
        for decorator in outer:
            self._announce(decorator, self.step.name)

    def _announce(self, what: Step, detail: str) -> None:
        with _lock:
            number = next(_entry_numbers)
            if what is self.step:
                self.number = number
            channel.announce("NewEntry", step=what.number, sub_app=self.sub_app, blueprint=self.blueprint,
                             detail=detail)


def step(kind: str, name: str, role: str | None, code: types.CodeType | None) -> Step:
    key = (kind, name, role, id(code))
    known = _steps.get(key)
    if known is None:
        with _lock:
            known = _steps.get(key) or Step(len(_steps), kind, name, role, code)
            channel.announce("NewStep", number=known.number, kind=kind.upper(), name=name, role=role,
                             source=files.place_of(code))
            _steps[key] = known
            if role is not None:
                watched.add(id(code))
    return known


def helper(frame: types.FrameType) -> Step:
    code = frame.f_code
    if pythons.CODE_HAS_QUALNAME:
        name = getattr(code, "co_qualname")
    else:  # A method's class is known only from its first argument.
        owner = frame.f_locals.get("self") if code.co_varnames[:1] == ("self",) else None
        name = code.co_name if owner is None else f"{type(owner).__name__}.{code.co_name}"
    return step("span", name.rpartition("<locals>.")[2], None, code)


def _layers(function: Any) -> list[Any]:
    """The function and all that it wraps, outermost first."""
    layers = [function]
    while len(layers) < _MAX_LAYERS:
        inner = inspect.getattr_static(_function_of(layers[-1]), "__wrapped__", None)
        if not callable(inner):
            break
        layers.append(inner)
    return layers


def _decorators(wrappers: list[Any]) -> list[Step]:
    """Each is named after the function that it was defined in, which is what stands after the @."""
    found = []
    for wrapper in wrappers:
        code = code_of(wrapper)
        if code is not None and not files.is_probe(code.co_filename):
            found.append(step("span", _enclosing_name(_function_of(wrapper), code), "decorator", code))
    return found


def _enclosing_name(function: Any, code: types.CodeType) -> str:
    if pythons.CODE_HAS_QUALNAME:
        return str(getattr(code, "co_qualname")).partition(".<locals>")[0]
    for name, candidate in list(getattr(function, "__globals__", {}).items()):
        if type(candidate) is types.FunctionType and _contains(candidate.__code__, code):
            return str(name)
    return code.co_name


def _contains(outer: types.CodeType, code: types.CodeType) -> bool:
    inner = [one for one in outer.co_consts if type(one) is types.CodeType]
    return any(one is code or _contains(one, code) for one in inner)


def unwrapped(function: Any) -> Any:
    """The library's own function, if patching.around has replaced it."""
    return function.__wrapped__ if hasattr(function, "_reqtrace_advice") else function


def _function_of(thing: Any) -> Any:
    while type(thing) in (types.MethodType, functools.partial):
        thing = thing.__func__ if type(thing) is types.MethodType else thing.func
    return unwrapped(thing) if type(thing) is types.FunctionType else thing


def code_of(thing: Any) -> types.CodeType | None:
    function = _function_of(thing)
    if type(function) is not types.FunctionType:
        function = getattr(type(function), "__call__", None)
    return function.__code__ if type(function) is types.FunctionType else None


def name_of(thing: Any) -> str:
    function = _function_of(thing)
    named = type(function) in (types.FunctionType, types.BuiltinFunctionType) or isinstance(function, type)
    return str(function.__qualname__ if named else type(function).__name__).rpartition("<locals>.")[2]


def is_the_frameworks(thing: Any) -> bool:
    code = code_of(thing)
    if code is None or files.is_own(code.co_filename):
        return False
    return files.name_of(code.co_filename)[len(files.LIBRARY):].partition("/")[0] in _FRAMEWORKS
