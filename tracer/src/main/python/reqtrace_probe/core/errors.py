"""What a trace says of an exception: its words, its line, and the app's frames with their locals."""
from __future__ import annotations

import inspect
import sys
import traceback
from types import FrameType, FunctionType, MethodType
from typing import Any

from . import describe, files, pythons

_MAX_FRAMES = 12
_MAX_LOCALS = 25


class Aborted(KeyboardInterrupt):
    """Both frameworks let a KeyboardInterrupt pass every error handler, and still tear down."""


def _message(error: BaseException) -> str:
    try:
        return describe.cut(str(error))
    except Exception:
        return ""


def words(error: BaseException) -> str:
    message = _message(error)
    return type(error).__name__ + (f": {message}" if message else "")


def with_place(error: BaseException) -> tuple[str, dict[str, object] | None]:
    frames = own_frames(error)
    shows = type(error).__str__
    is_own = hasattr(shows, "__code__") and files.is_own(shows.__code__.co_filename)  # Which must not run.
    text = f"{type(error).__name__}{describe.value(error.args)}" if is_own else words(error)
    return text, files.place_of(frames[0][0].f_code, frames[0][1]) if frames else None


def own_frames(error: BaseException) -> list[tuple[FrameType, int]]:
    """With the line that each is on, innermost first. Those still running are included."""
    passed = list(traceback.walk_tb(error.__traceback__))
    running = files.own_frames(passed[0][0].f_back) if passed else []
    own = [(frame, line) for frame, line in reversed(passed) if _is_own(frame)]
    return own + [(frame, frame.f_lineno) for frame in running]


def _is_own(frame: FrameType) -> bool:
    """Jinja puts a frame for the template's own line into a traceback."""
    path = frame.f_code.co_filename
    return files.is_in_the_app(path) if "__jinja_exception__" in frame.f_globals else files.is_own(path)


def report(error: BaseException) -> tuple[dict[str, Any], list[str]]:
    """The error, and the app's frames. An HTTP error is a way to answer, not a bug, so it comes without them."""
    if isinstance(error, Aborted):
        return dict(kind="ABORT", type="Aborted", message="the request was aborted", status=0, origin=None), []
    frames = own_frames(error)
    origin = files.place_of(frames[0][0].f_code, frames[0][1]) if frames else None
    status = describe.status(error)
    if status is not None:
        return dict(kind="STATUS", type="HttpError", message=describe.value(error), status=status, origin=origin), []
    shown: set[tuple[str, int]] = set()
    listed = [
        "\n".join([f"{frame.f_code.co_name} ({files.name_of(frame.f_code.co_filename)}:{line or 0})",
                   *_locals(frame, shown)])
        for frame, line in frames[:_MAX_FRAMES]
    ]
    if len(frames) > _MAX_FRAMES:
        listed.append(f"and {describe.count(len(frames) - _MAX_FRAMES, 'more frame')}")
    return dict(kind="FAULT", type=type(error).__name__, message=_message(error), status=0, origin=origin), listed


def _locals(frame: FrameType, shown: set[tuple[str, int]]) -> list[str]:
    """Each frame of a template has its whole context, so what an inner one has shown is left out."""
    if frame.f_code.co_name == "<module>":
        return []
    pairs = list(locals_of(frame).items())
    if "__jinja_exception__" in frame.f_globals:
        pairs = [(name, one) for name, one in pairs if (name, id(one)) not in shown and not _is_built_in(name, one)]
        shown.update((name, id(one)) for name, one in pairs)
    return [f"{name} = {describe.value(thing)}".replace("\n", "\\n") for name, thing in pairs[:_MAX_LOCALS]]


def _is_built_in(name: str, thing: Any) -> bool:
    """Whether Jinja, Flask or an extension gives it to every template. The app may use such a name too."""
    function = thing.__func__ if type(thing) is MethodType else thing
    if type(function) is FunctionType:
        return not files.is_own(function.__code__.co_filename)
    if name in ("config", "request", "session", "g"):
        return any(str(base.__module__).startswith(("flask.", "werkzeug.")) for base in type(thing).__mro__)
    defaults = getattr(sys.modules.get("jinja2.defaults"), "DEFAULT_NAMESPACE", {})
    return name in defaults and defaults[name] is thing


def locals_of(frame: FrameType) -> dict[str, Any]:
    """Empties the copy that the frame keeps once it is asked, which would keep those objects alive."""
    held = frame.f_locals
    names = dict(held)
    is_a_copy = pythons.LOCALS_ARE_A_COPY and frame.f_code.co_flags & inspect.CO_OPTIMIZED
    if is_a_copy and sys.getrefcount(held) <= 3 and not _is_being_traced(frame):  # Else the app has it, from locals().
        held.clear()
    return names


def _is_being_traced(frame: FrameType) -> bool:
    """Python writes the copy back into such a frame when the trace function returns."""
    inner = sys._getframe()
    while inner.f_back is not None and inner.f_back is not frame:
        inner = inner.f_back
    return inner.f_back is frame and inner.f_code.co_filename == "<reqtrace_probe.core.frames>"


class _Mark:
    """Hangs on the frame that an exception was reported in, which lives as long as its traceback."""

    def __init__(self, error: BaseException, number: int) -> None:
        self.key = id(error), number

    def __call__(self, *event: Any) -> None:
        pass


def mark(error: BaseException, number: int) -> None:
    """Notes that the error has been reported. Keeping the error itself would keep the app's frames alive."""
    if error.__traceback__ is not None:
        frame = error.__traceback__.tb_frame
        frame.f_trace, frame.f_trace_lines = _Mark(error, number), False


def is_marked(error: BaseException, number: int) -> bool:
    marks: list[Any] = [frame.f_trace for frame, _ in traceback.walk_tb(error.__traceback__)]
    return any(type(one) is _Mark and one.key == (id(error), number) for one in marks)
