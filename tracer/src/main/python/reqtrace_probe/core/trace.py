"""The facts of one request, on their way to reqtrace's narrator."""
from __future__ import annotations

import contextlib
import inspect
import itertools
import queue
import sys
import threading
import time
from types import CodeType, TracebackType
from typing import Any, Callable, Iterable, NamedTuple, Union

from . import channel, debugger, describe, errors, files, pythons
from .errors import Aborted
from .orders import Assign, Evaluate, Go, WhileWaiting
from .state import RequestState, Snapshot
from .steps import Entry, Step

# As in the recorder. Past these, only stages and registered functions are still reported.
MAX_SPANS = 50_000
MAX_DEPTH = 280

# These close things, which an abort must not cut short.
_NEVER_ABORTED = ("teardown", "pop app context", "unload_hook")
_MAX_LINE = 1900
_MAX_OF_A_KIND = 20
_GO = Go(0)
_GO_AND_ABORT = Go(0, abort=True)


class Text(NamedTuple):
    """A row that is named by its text. The kind is "log" or "sql"."""
    kind: str
    text: str


# A function's step, the name of one of the framework's steps, or a text.
What = Union[Step, str, Text]


class EarlyReturn(BaseException):
    """Ends a function at its first line, with the value that a learner wants it to return."""


class Row:
    """A step that is open, or a list of steps that are due. Leaving it leaves all inside it."""

    __slots__ = ("trace", "kind", "is_open", "result", "code", "frame", "is_own", "is_registered", "cannot_abort",
                 "run", "is_in_the_app", "has_yielded")

    def __init__(self, trace: Trace, kind: str, code: CodeType | None = None) -> None:
        self.trace = trace
        self.kind = kind
        self.is_open = True
        self.result: Any = None
        self.code = code
        # The id of its function's frame, since the frame itself would keep the app's objects alive.
        self.frame = 0
        self.is_own = False
        # What its function's lines have reported, if it is one of the app's own.
        self.run: Any = None
        self.is_in_the_app = False
        self.has_yielded = False
        # Whether it is a registered function or one of its decorators.
        self.is_registered = False
        self.cannot_abort: bool = bool(trace.rows) and trace.rows[-1].cannot_abort

    def __enter__(self) -> Row:
        return self

    def __exit__(self, kind: object, error: BaseException | None, stack: TracebackType | None) -> None:
        self.trace.leave(self, error)


class _Current(threading.local):
    trace: Trace | None = None


class Trace:
    # Holds the trace of the request that the calling thread is working on.
    current = _Current()
    # Whether requests take turns on one thread, so that none may switch tracing off.
    shares_thread = False

    def __init__(self, number: int, is_recorded: bool, may_pause: bool) -> None:
        self.number = number
        self.is_recorded = is_recorded
        # Such a request waits at every step, so that nothing later has run when reqtrace pauses.
        self.may_pause = may_pause
        self.orders: queue.Queue[WhileWaiting] = queue.Queue()
        self.rows: list[Row] = []
        self.spans = 0
        self.left_out = 0
        self.abort_wanted = False
        self.aborted = False
        self.is_streaming = False
        self.response_has_started = False
        self.unfinished_line = ""
        self.is_muted = False
        # The framework's side of the request. There is a new one each time an app is entered.
        self.state = RequestState()
        # Functions whose frames are to be reported as these steps when they begin.
        self.awaited: list[Step] = []
        self.awaited_entry: Entry | None = None
        # The middleware that has been reported as due.
        self.layers_due: list[Any] = []
        self.errors = 0
        # The texts whose origin has been told, with it.
        self.origins: set[tuple[str, str]] = set()
        # What the other modules need to remember for the length of the request.
        self.memo: dict[Any, Any] = {}
        # What can be told only when the request is over, such as that something never happened.
        self.at_end: dict[str, Callable[[], None]] = {}
        self._told: dict[str, set[object]] = {}
        self.on_call: Callable[..., Any] | None = None
        self._messages: list[Any] = []
        self._snapshot: Snapshot = {}
        self._is_waited_for = True
        self._zero = time.perf_counter_ns()

    def emit(self, kind: str, /, **fields: Any) -> None:
        self._messages.append({"is": kind, **fields})

    def tell(self, code: str, /, **arguments: Any) -> None:
        """Reports a fact about the open row."""
        if self.is_recorded:
            self.emit("Tell", fact={"code": code, **arguments}, line=self.line)

    def tell_once(self, code: str, /, **arguments: Any) -> None:
        """For a fact that may come up many times in one request. Only the first few of a kind are told."""
        if self.is_new(code, repr(arguments), _MAX_OF_A_KIND):
            self.tell(code, **arguments)

    def is_new(self, kind: str, what: object, most: int) -> bool:
        """A loop may meet the same thing a million times, or a million things. Only the first few count."""
        told = self._told.setdefault(kind, set())
        if what in told or len(told) >= most:
            return False
        told.add(what)
        return True

    @property
    def line(self) -> int:
        """The line that the innermost of the app's functions is on, or 0."""
        for row in reversed(self.rows):
            if row.run is not None or row.is_in_the_app:
                return int(row.run.line) if row.run else 0
        return 0

    def status_is(self, status: int | None) -> None:
        """Credits the open row with the status."""
        if status is not None and self.is_recorded:
            self.emit("Status", status=status)

    def flush(self, body: bytes = b"") -> None:
        """Done before the app's own code runs, so that little is lost if the process dies there."""
        messages, self._messages = self._messages, []
        if messages:
            channel.send(self.number, messages, body)

    def wait(self, may_intervene: bool = False) -> Go:
        """Obeys reqtrace until it says to go on. The time spent here is in no duration."""
        start = time.perf_counter_ns()
        self.emit("Waiting", may_intervene=may_intervene)
        self.flush()
        order = self.orders.get() if self._is_waited_for else _GO_AND_ABORT
        while not isinstance(order, Go):
            succeeded, text = self._obey(order)
            self.report_changes()
            self.emit("Answer", succeeded=succeeded, text=text)
            self.flush()
            order = self.orders.get()
        self.abort_wanted |= order.abort
        self._zero += time.perf_counter_ns() - start
        return order

    def _obey(self, order: Assign | Evaluate) -> tuple[bool, str]:
        """What the learner's expression runs is no part of the trace."""
        tracing, Trace.current.trace = sys.gettrace(), None
        sys.settrace(None)
        try:
            return debugger.obey(self.state, order)
        finally:
            Trace.current.trace = self
            sys.settrace(tracing)

    def enter_app(self, state: RequestState, prefix: str) -> None:
        """The prefix is where middleware has mounted the app."""
        self.state = state
        if prefix and self.rows:
            self.emit("Dispatched", prefix=prefix)

    def stop_waiting(self) -> None:
        """No more orders will come."""
        self._is_waited_for = False
        self.orders.put(_GO_AND_ABORT)

    def _emit_and_pause(self, kind: str, /, **fields: Any) -> None:
        """For a message at which reqtrace may want to stop."""
        self._messages.append({"is": kind, **fields})
        if self.may_pause:
            self.wait()

    def report_changes(self) -> None:
        """Reports each part of the state that reads differently from before."""
        if self.unfinished_line:
            line, self.unfinished_line = self.unfinished_line, ""
            with contextlib.suppress(Aborted):  # The next step raises it again.
                self.log(line)
        try:
            now: Snapshot = self.state.snapshot()
        except Exception:
            return  # Another thread is changing it.
        if now is not self._snapshot:
            for part, values in now.items():
                if values != self._snapshot.get(part):
                    self.emit("State", part=part, values=values)
            self._snapshot = now

    def has_room(self) -> bool:
        """Whether one more of the app's own steps is kept. If not, it is counted."""
        room = self.spans < MAX_SPANS and len(self.rows) < MAX_DEPTH
        self.left_out += not room
        return room

    def enter(self, what: What) -> Row:
        """Opens a row. In the app's own code, this raises if the learner wants an error or an abort here."""
        in_own_code = bool(self.rows) and self.rows[-1].is_own
        row = self._open(what)
        order = self.wait(may_intervene=row.is_own) if self.may_pause else _GO
        if order.throw_name is not None or (self.abort_wanted and (row.is_own or in_own_code)):
            try:
                self.stop_if_aborted()
                if order.throw_name is not None:
                    raise debugger.exception(self.state, order.throw_name)
            except BaseException as error:
                self.leave(row, error)
                raise
        return row

    def _open(self, what: What) -> Row:
        row = Row(self, "step" if self.is_recorded else "scope")
        if isinstance(what, Step):
            row.code, row.is_own = what.code, what.kind != "step"
            row.is_registered = what.role is not None
            row.is_in_the_app = what.code is not None and files.is_own(what.code.co_filename)
            row.cannot_abort |= what.role in _NEVER_ABORTED
        else:
            row.is_own = not isinstance(what, str)
            row.cannot_abort |= what in _NEVER_ABORTED
        if self.is_recorded:
            self.report_changes()
            if self.may_pause and self.rows and self.rows[-1].run is not None:
                self.rows[-1].run.report(has_ended=False)
            self.spans += 1
            nanos = time.perf_counter_ns() - self._zero
            if isinstance(what, Text):
                self.emit("EnterText", nanos=nanos, kind=what.kind, text=what.text)
            else:
                self.emit("Enter", nanos=nanos, step=_reference(what))
        self.rows.append(row)
        return row

    def due(self, order: str, steps: Iterable[Step | str]) -> Row:
        """For a list IN_TURN, a result on the row means that one of them answered."""
        row = Row(self, "list")
        self.emit("Expected", order=order, steps=[_reference(step) for step in steps])
        self.rows.append(row)
        return row

    def leave(self, row: Row, error: BaseException | None = None) -> None:
        while row.is_open and self.rows:
            inner = self.rows[-1]
            if inner.kind == "step":
                if inner.run is not None:
                    inner.run.report(not inner.has_yielded, error, inner.frame)
                self._report_status(inner)
                self.report_changes()
            self.rows.pop().is_open = False
            value, inner.result = inner.result, None
            if inner.kind == "list":
                ending = "THREW" if error is not None else "COMPLETE" if value is None else "ANSWERED"
                self._emit_and_pause("Settled", ending=ending)
            elif inner.kind == "step":
                if error is not None and not errors.is_marked(error, self.errors):
                    self._report(error)
                result = None if value is None else describe.value(value)
                self._emit_and_pause("Leave", nanos=time.perf_counter_ns() - self._zero, result=result,
                                     threw=error is not None)
        if error is not None:
            self.resume()

    def _report_status(self, row: Row) -> None:
        """A tuple is an answer only when it is returned to the framework. A helper's may be anything."""
        value = row.result
        if value is not None and not self.response_has_started and (row.is_registered or type(value) is not tuple):
            self.status_is(describe.status(value))

    def _report(self, error: BaseException) -> None:
        self.errors += 1
        errors.mark(error, self.errors)
        self.aborted |= isinstance(error, Aborted)
        thrown, frames = errors.report(error)
        self.emit("Threw", error=thrown, frames=frames)

    def resume(self) -> None:
        """Python stops tracing when an exception comes out of the trace function."""
        if self.on_call is not None and sys.gettrace() is None:
            sys.settrace(self.on_call)

    def aside(self, work: Callable[..., Any], *args: Any) -> Any:
        """For work that calls none of the app's code."""
        return self.unwatched(lambda _: work(*args), (), lambda: None)

    def unwatched(self, work: Callable[..., Any], before: tuple[Any, ...], run: Callable[[], Any],
                  after: tuple[Any, ...] = ()) -> Any:
        """Calls work(*before, run, *after) with settrace off, for speed. It is on again inside run."""
        on_call = self.on_call
        may_switch = pythons.SWITCHING_SETTRACE_PAYS and not self.shares_thread
        if not may_switch or on_call is None or sys.gettrace() is not on_call:
            return work(*before, run, *after)

        def watched() -> Any:
            sys.settrace(on_call)
            try:
                return run()
            finally:
                if sys.gettrace() is on_call:  # Or else the app has started a debugger of its own.
                    sys.settrace(None)

        sys.settrace(None)
        try:
            return work(*before, watched, *after)
        finally:
            self.resume()

    def not_run(self, what: Step | str, why: str) -> None:
        self.report_changes()
        self._emit_and_pause("NotRun", step=_reference(what), why={"code": why})

    def not_reached(self, last_stage: str, why: str) -> None:
        self._emit_and_pause("NotReached", last_stage=last_stage, why={"code": why})

    def went_unanswered(self) -> None:
        self._emit_and_pause("Unanswered")

    def missing(self, name: Any, place: str, came: dict[str, Any], environ: dict[str, Any]) -> None:
        names = {where: [str(key) for key in itertools.islice(dict.keys(fields), 200)]
                 for where, fields in came.items()}
        self.emit("Missing", name=describe.cut(name) if type(name) is str else "?", place=place, came=names,
                  content_type=str(environ.get("CONTENT_TYPE", "")),
                  line=self.line)

    def log(self, line: str, remark: str | None = None) -> None:
        has_room = self.has_room()
        if not has_room or len(line) > _MAX_LINE:  # No row holds it whole, so the terminal gets it.
            print(line, file=sys.__stderr__)
        if has_room:
            with self.enter(Text("log", describe.cut(line, _MAX_LINE))):
                if remark:
                    self.tell("LOGGED_WITH", remark=remark)
            self.flush()

    def stop_if_aborted(self) -> None:
        """Raises Aborted, even if the app has caught it before. The app's except and finally blocks may finish."""
        if self.abort_wanted and not (self.rows and self.rows[-1].cannot_abort) and not _is_handling_abort():
            self.aborted = True
            raise Aborted()

    def begin_call(self, entry: Entry) -> Row:
        """Raises if the learner wants an error or a return value instead of the call. The row stays open."""
        row = self._open(entry.step)
        order = self.wait(may_intervene=True) if self.may_pause else _GO
        self.state.entered(entry)
        self.flush()
        self.stop_if_aborted()
        if order.return_value is not None:
            row.result = order.return_value
            raise EarlyReturn(order.return_value)
        if order.throw_name is not None:
            raise debugger.exception(self.state, order.throw_name)
        return row

    def call(self, entry: Entry, run: Callable[[], Any], report: Callable[[Any], bool] | None = None) -> Any:
        """Runs a registered function. With report, its result is told only if that says so."""
        if entry.decorators:
            return self.awaiting(entry, run)
        with self.scope():
            try:
                row = self.begin_call(entry)
            except EarlyReturn as early:
                return early.args[0]
            result = run()
            row.result = result if report is None or report(result) else None
            return result

    def awaiting(self, entry: Entry, run: Callable[[], Any]) -> Any:
        """Runs code that should come to the entry's function by itself, through its decorators."""
        steps = [*entry.decorators, entry.step]
        # A generator's frame begins only when it is read, long after it was called.
        lazy = any(step.code and step.code.co_flags & inspect.CO_GENERATOR for step in steps)
        outer = self.awaited, self.awaited_entry
        self.awaited, self.awaited_entry = [] if lazy else list(steps), entry
        try:
            with self.scope() if lazy else self.due("NESTED", steps):
                try:
                    row = self.begin_call(entry) if lazy else None
                    result = run()
                except EarlyReturn as early:
                    self.resume()
                    return early.args[0]
                if row is not None:
                    row.result = result
                return result
        finally:
            self.awaited, self.awaited_entry = outer

    def scope(self) -> Row:
        """A row that is not shown. Leaving it closes whatever was left open inside it."""
        row = Row(self, "scope")
        self.rows.append(row)
        return row


def _is_handling_abort() -> bool:
    error = sys.exc_info()[1]
    while error is not None and not isinstance(error, Aborted):
        error = error.__context__
    return error is not None


def _reference(what: Step | str) -> int | str:
    return what.number if isinstance(what, Step) else what
