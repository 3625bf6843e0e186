"""Keeps what a rewritten function reports while it runs, and hands it to the trace when the function ends.

Only words and plain values are kept. Of a site that is reached again, the first and the last value
are kept, and the rest are counted.
"""
from __future__ import annotations

import re
import sys
import weakref
from types import FunctionType, SimpleNamespace
from typing import Any, Sequence

from ..core import describe, errors, files, origins
from ..core.trace import MAX_SPANS, Trace
from . import failing, outline
from .outline import Block, Site

_MAX_LENGTH = 160
# After so many turns of a site, an object is named by its class alone.
_DESCRIBED_TURNS = 200
# After so many calls of a function, a call is kept only if it reaches a new line or throws.
_KEPT_CALLS = 10
_MAX_VALUES = 30_000
_PAGE = re.compile(r'"\s*<[!\w]')


class _Words(str):
    """A value that has already been described."""
    thrown_at: dict[str, object] | None = None


class Function:
    """The constant that one function's rewritten code calls. These methods run for every statement."""

    # Not looked up among the globals, which are gone when a __del__ runs as Python ends.
    _trace = Trace
    _plain = frozenset({type(None), bool, int, float})

    def __init__(self, lines: Sequence[bytes]) -> None:
        self.lines = lines
        self.sites: list[Site] = []
        self.body = Block("", 0, [])
        self._texts: dict[outline.Span, str] = {}
        _functions.add(self)

    def text(self, where: outline.Span) -> str:
        if where not in self._texts:
            self._texts[where] = outline.text(self.lines, where)
        return self._texts[where]

    def at(self, number: int) -> None:
        trace = self._trace.current.trace
        if trace is not None:
            run = trace.rows[-1].run if trace.rows else None
            if run is not None and run.function is self or (run := self._find(trace, number)) is not None:
                run.at = number
                run.times[number] = run.clock = run.clock + 1
                run.counts[number] += 1

    def value(self, number: int, thing: Any) -> Any:
        trace = self._trace.current.trace
        if trace is not None:
            run = trace.rows[-1].run if trace.rows else None
            if run is not None and run.function is self or (run := self._find(trace, number)) is not None:
                run.times[number] = run.clock = run.clock + 1
                run.counts[number] = count = run.counts[number] + 1
                kind = type(thing)
                is_plain = kind in self._plain or (count > 1 and kind is str and len(thing) < _MAX_LENGTH)
                run.last[number] = thing if is_plain else trace.aside(run.words, number, thing)
                if count == 1:
                    run.first[number] = run.last[number], trace.spans
        return thing

    def reached(self, number: int) -> bool:
        """For a part of a statement."""
        self.value(number, None)
        return True

    def again(self, number: int) -> bool:
        self.at(number)
        return True

    def caught(self, number: int) -> None:
        error = sys.exc_info()[1] if self._trace.current.trace is not None else None
        if error is not None:
            text, place = errors.with_place(error)
            words = _Words(text)
            words.thrown_at = place
            self.value(number, words)

    def _find(self, trace: Trace, number: int) -> Run | None:
        """The run of the calling frame, which is new unless it is a generator's that goes on."""
        if trace.spans >= MAX_SPANS:
            return None
        frame = sys._getframe(2)
        while files.is_probe(frame.f_code.co_filename) and frame.f_back is not None:
            frame = frame.f_back
        row = next((row for row in reversed(trace.rows) if row.frame == id(frame)), None)
        if row is not None and row.run is None:
            can_pause = frame.f_code.co_flags & origins.CAN_PAUSE
            earlier = trace.memo.get((self, id(frame))) if can_pause and number else None
            row.run = earlier or Run(self, trace)
            if can_pause:
                trace.memo[self, id(frame)] = row.run
        run: Run | None = row.run if row else None
        return run


_functions: weakref.WeakSet[Function] = weakref.WeakSet()


def let_go() -> None:
    """For the end of Python, so that the app's objects are freed and its files are closed.

    The collector does not look into code. So a Function, as a constant, would keep the probe alive
    for good, and the probe the app. Each gets a class that reports nothing and holds no globals.
    """
    members: dict[str, Any] = {name: FunctionType(method.__code__, {}) for name, method in vars(Function).items()
                               if type(method) is FunctionType}
    idle = type("Function", (), {**members, "_trace": SimpleNamespace(current=SimpleNamespace(trace=None))})
    for function in list(_functions):
        function.__class__ = idle
        vars(function).clear()


class Run:
    """One call of a function. Each list has an item for each of its sites."""

    __slots__ = ("function", "trace", "at", "clock", "times", "counts", "first", "last", "is_brief", "answers")

    def __init__(self, function: Function, trace: Trace) -> None:
        self.function = function
        self.trace = trace
        self.at = -1
        self.clock = 0
        self.times = [0] * len(function.sites)
        self.counts = self.times.copy()
        self.last: list[Any] = [None] * len(function.sites)
        self.first = self.last.copy()
        # The ids of the responses that the function has in hand.
        self.answers: set[int] = set()
        calls = trace.memo[function, "calls"] = trace.memo.get((function, "calls"), 0) + 1
        self.is_brief = calls > _KEPT_CALLS or trace.memo.get("values", 0) > _MAX_VALUES

    @property
    def line(self) -> int:
        return self.function.sites[self.at].line if self.at >= 0 else 0

    def words(self, number: int, thing: Any) -> Any:
        if type(thing) is _Words:
            return thing
        if (self.is_brief or self.counts[number] > _DESCRIBED_TURNS) and type(thing) is not str:
            return _Words(f"({type(thing).__name__})")
        site = self.function.sites[number]
        code = self.function.text(site.code)
        if origins.may_be_secret(code):
            origins.tell(self.trace, code, thing)
        words = describe.value(thing, _MAX_LENGTH)
        if words[:3].isdigit() and describe.status(thing) is not None:
            if site.is_dropped and id(thing) not in self.answers:
                self.trace.tell("ANSWER_NOT_RETURNED", call=code)
            self.answers.add(id(thing))
        elif site.is_dropped and _PAGE.match(words) and not any(words[:50] == str(one)[:50] for one in self.last):
            self.trace.tell("PAGE_NOT_RETURNED", call=code)
        return _Words(words)

    def report(self, has_ended: bool, error: BaseException | None = None, frame: int = 0) -> None:
        memo, sites = self.trace.memo, self.function.sites
        reached = {number for number, time in enumerate(self.times) if time}
        seen = memo.setdefault((self.function, "seen"), set())
        has_room = memo.get("values", 0) <= 2 * _MAX_VALUES
        if self.is_brief and reached <= seen and not (has_room and (error is not None or self.trace.may_pause)):
            return
        seen |= reached
        memo["values"] = memo.get("values", 0) + len(reached)
        shown = sorted((site for site in sites if site.kind and self._time(site)), key=self._time)
        values = [self._value(site, site.kind) for site in shown]
        last = sites[self.at] if self.at >= 0 else None
        if has_ended and last is not None:
            values.append(self._value(last, "end"))
            if error is not None:
                values[-1]["parts"] = failing.variables(last.names, error, frame)
                failing.tell_of_the_library(self.trace, error)
        gaps = outline.gaps(self.function.body, None, self.times, None if has_ended else last)
        self.trace.emit("Lines", values=values, gaps=list(gaps))

    def _time(self, site: Site) -> int:
        """A call that threw has only its arguments' times."""
        time = self.times[site.number]
        for _, part in site.parts:
            time = max(time, self.times[part.number])
        return time

    def _value(self, site: Site, kind: str) -> dict[str, Any]:
        text, time, count = self.function.text, self.times[site.number], self.counts[site.number]
        has_value = self.first[site.number] is not None and time == self._time(site)
        value = _described(self.last[site.number]) if has_value else ""
        first, rows_before = self.first[site.number] if has_value else (None, None)
        first = _described(first) if has_value and count > 1 else value
        # Of its last turn only, in which an and or an or may have stopped early.
        since = 0 if kind == "call" and has_value else time
        parts = [dict(code=text(where), value=_described(self.last[part.number]))
                 for where, part in site.parts if self.times[part.number] > since and kind != "end"]
        times_true = self.counts[site.then.number] if site.then and kind == "condition" else None
        if site.then and kind == "condition":
            first = value = "true" if self.times[site.then.number] > time else "false"
        elif site.then and kind == "loop":
            count = self.counts[site.then.number]
        code = "" if site.blocks and not site.kind else text(site.code)
        return dict(kind=kind, line=site.line, under=site.under, code=code, source=site.source and text(site.source),
                    value=value, first=None if first == value else first, count=count, times_true=times_true,
                    rows_before=rows_before, is_dropped=site.is_dropped, parts=parts,
                    thrown_at=getattr(self.last[site.number], "thrown_at", None))


def _described(thing: Any) -> str:
    return str(thing) if type(thing) is _Words else describe.value(thing, _MAX_LENGTH)
