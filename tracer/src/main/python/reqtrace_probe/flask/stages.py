"""Has Flask's own methods report the stages of a request. Each function here wraps one of them."""
from __future__ import annotations

import functools
import inspect
import os
import sys
from typing import Any

import flask
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response

from ..core import describe, frames, jinja, misses, used_files
from ..core.patching import Proceed, around
from ..core.steps import Entry
from ..core.trace import Trace
from . import bodies, fields, folders, handlers, leftovers, matching, proxies, responses, sessions, signals, uploads
from . import json_answers, settings
from .setup import Setup, setup_of
from .state import FlaskState, in_flask, request_context

# From Flask 3.2 there is one class for both, and each request has an app context of its own.
_HAS_TWO_CONTEXTS = "RequestContext" in vars(flask.ctx)


def _wsgi_app(trace: Trace, proceed: Proceed, app: Any, *_: Any) -> Any:
    outer = trace.state
    state = FlaskState(trace, _adopt(app))
    try:
        with trace.due("NESTED", ()):
            trace.not_run("cleanup", "NOT_IN_FLASK")
            state.load = trace.enter("load")
            body = proceed()
        trace.is_streaming |= state.response is not None and _is_a_stream(state.response)
        return body
    finally:
        if isinstance(outer, FlaskState) and outer.context and flask.has_request_context():
            trace.state = outer  # This was a request made from inside another.


def _is_a_stream(response: Any) -> bool:
    """A file and an error page are iterators too, but of what is already there."""
    has_length = "Content-Length" in response.headers and not inspect.isgenerator(response.response)
    return bool(response.is_streamed and not response.direct_passthrough and not has_length)


def _push(trace: Trace, state: FlaskState, proceed: Proceed, context: Any) -> Any:
    """Flask opens the session and matches the URL from in here, which ends these rows early."""
    if state.is_moving_contexts:
        return proceed()
    is_first = not state.context
    if is_first:
        state.context, state.request = id(context), context.request
    state.is_moving_contexts = True
    try:
        with trace.enter("push contexts" if id(context) == state.context else "push app context") as state.pushing:
            if is_first:
                below = flask.globals._cv_app.get(None)
                state.shares_app_context = _HAS_TWO_CONTEXTS and below is not None and below.app is context.app
                trace.tell("PUSHED_REQUEST_ONLY" if state.shares_app_context else "PUSHED_BOTH")
            result = proceed()
            if is_first:
                state.app_context = id(flask.globals._cv_app.get(None))
            elif id(context) not in (state.context, state.app_context):  # A stream pushes those two a second time.
                has_request = getattr(context, "has_request", hasattr(context, "request"))
                state.pushed = {**state.pushed, id(context): "request" if has_request else "app"}
            return result
    except BaseException as error:
        if is_first and state.load is not None:
            trace.leave(state.load, error)
        raise
    finally:
        state.is_moving_contexts = False


def _match_request(trace: Trace, state: FlaskState, proceed: Proceed, context: Any) -> Any:
    if state.is_matched or id(context) != state.context:
        return proceed()
    _end_load(trace, state)
    with trace.enter("match"):
        matching.match(state, proceed, context)
        matching.report(trace, state)


def _end_load(trace: Trace, state: FlaskState) -> None:
    state.is_matched = True
    if state.load is not None:
        trace.leave(state.load)
    trace.not_run("processors", "NOT_IN_FLASK")


def _full_dispatch_request(trace: Trace, state: FlaskState, proceed: Proceed, app: Any, *_: Any) -> Any:
    if not state.is_matched:  # Flask has refused the Host header, and never tried to match.
        _end_load(trace, state)
        with trace.enter("match"):
            matching.report(trace, state)
    inward = state.blueprints()[::-1]
    due = state.setup.hooks("url_value_preprocessor", inward) + state.setup.hooks("before_request", inward)
    first = [] if getattr(app, "_got_first_request", True) else state.setup.hooks("before_first_request", [None])
    state.expected = first + due + ([state.route] if state.route and not _is_a_method(state, state.route) else [])
    with trace.due("IN_TURN", [*(entry.step for entry in due), "delegate"]) as state.before:
        return proceed()


def _is_a_method(state: FlaskState, route: Entry) -> bool:
    """Whether it belongs to a class-based view, so that Flask does not call it directly."""
    return route.function is not state.setup.app.view_functions.get(state.request.endpoint)


def _preprocess_request(trace: Trace, state: FlaskState, proceed: Proceed, *_: Any) -> Any:
    answer = proceed()
    state.end_group()
    if state.before is not None:
        state.before.result = answer
        trace.leave(state.before)
    return answer


def _dispatch_request(trace: Trace, state: FlaskState, proceed: Proceed, *_: Any) -> Any:
    with trace.enter("delegate"):
        request, route = state.request, state.route
        if request.method == "OPTIONS" and getattr(request.url_rule, "provide_automatic_options", False):
            trace.tell("AUTOMATIC_OPTIONS")
        elif route is not None and _is_a_method(state, route):
            return trace.awaiting(route, proceed)
        return proceed()


def _finalize_request(trace: Trace, state: FlaskState, proceed: Proceed, *_: Any) -> Any:
    state.is_converting = True
    if state.server_error is not None:
        trace.leave(state.server_error)
        return handlers.finalize_after_error(trace, state, proceed)
    with trace.enter("make_response"):
        return proceed()


def _make_response(trace: Trace, state: FlaskState, proceed: Proceed, app: Any, value: Any = None) -> Any:
    is_the_answer, state.is_converting = state.is_converting, False  # The app may call it too.
    response = proceed()
    if is_the_answer:
        state.response = response
        body = value[0] if type(value) is tuple else value
        if describe.is_a(body, (Response, HTTPException)):
            trace.tell("ALREADY_A_RESPONSE")
        elif not response.is_sequence:
            trace.tell("STREAM_BECAME_BODY")
        else:
            source = "text" if describe.is_a(body, str) else type(body).__name__
            trace.tell("VALUE_BECAME_BODY", to="JSON" if response.is_json else "body",
                       size=response.content_length or 0, **{"from": source})
            json_answers.tell_of_a_status_in_a_list(trace, value)
    return response


def _process_response(trace: Trace, state: FlaskState, proceed: Proceed, *_: Any) -> Any:
    once = [Entry(f, "after_this_request", listed=False) for f in request_context()._after_request_functions]
    with state.going_through(once + state.setup.hooks("after_request", state.blueprints(), backwards=True)):
        response = proceed()
    leftovers.tell(trace, state, response)
    return response


def _pop(trace: Trace, state: FlaskState, proceed: Proceed, context: Any, *_: Any) -> Any:
    if state.is_moving_contexts:
        return proceed()
    is_own = id(context) == state.context
    if is_own:
        trace.not_reached("make_response", "ABORTED" if trace.aborted else "ERROR_WENT_PAST")
    state.is_moving_contexts = True
    try:
        with trace.enter("teardown" if is_own else "pop app context"):
            proceed()
            state.pushed = {key: kind for key, kind in state.pushed.items() if key != id(context)}
            if is_own and flask.has_request_context() and flask.request._get_current_object() is state.request:
                trace.tell("CONTEXT_KEPT_FOR_STREAM")
            elif is_own:
                with trace.enter("pop contexts"):
                    trace.tell("POPPED_REQUEST_ONLY" if state.shares_app_context else "POPPED_BOTH")
    finally:
        state.is_moving_contexts = False
    if not is_own and trace.rows and trace.rows[-1].is_own:
        trace.stop_if_aborted()


def _tearing_down(role: str) -> Any:
    def advice(trace: Trace, state: FlaskState, proceed: Proceed, app: Any, *args: Any) -> Any:
        error = next((one for one in args if isinstance(one, BaseException)), None)
        with state.going_through(setup_of(app).hooks(role, state.blueprints(), backwards=True), error):
            return proceed()
    return advice


def _update_template_context(trace: Trace, state: FlaskState, proceed: Proceed, app: Any, *_: Any) -> Any:
    with state.going_through(setup_of(app).hooks("context_processor", state.blueprints()[::-1])):
        return proceed()


def _render(trace: Trace, state: FlaskState, proceed: Proceed, *args: Any) -> Any:
    if not trace.has_room():
        return proceed()
    with trace.enter("render"):
        trace.tell("RENDERING", template=str(args[1].name or "a template given as text"))
        with misses.quietly:
            trace.memo[jinja.PASSED] = misses.names(args[-1])
            folders.tell_of_a_hidden_template(trace, state, args[-2])
        return proceed()


def _watch_ensure_sync(app: Any) -> None:
    """Flask hands each view and hook to ensure_sync just before it calls them."""
    ensure_sync, async_to_sync = app.ensure_sync, app.async_to_sync

    def watching(function: Any) -> Any:
        callable_now = ensure_sync(function)
        trace = Trace.current.trace
        state = trace and trace.state
        if trace is None or not isinstance(state, FlaskState):
            return callable_now
        handler = state.handler
        if handler is not None and handler.function is function:
            state.handler = None
            return functools.partial(handlers.call_handler, trace, handler, callable_now)
        return state.reporting(function, callable_now)

    def on_its_thread(function: Any) -> Any:
        """An async function runs on another thread, while the request's own waits for it."""
        trace = Trace.current.trace
        if trace is None or not inspect.iscoroutinefunction(function):
            return async_to_sync(function)

        @functools.wraps(function)
        async def traced(*args: Any, **kwargs: Any) -> Any:
            assert trace is not None
            before = Trace.current.trace, sys.gettrace()
            Trace.current.trace = trace
            frames.watch(trace)
            try:
                return await function(*args, **kwargs)
            finally:
                Trace.current.trace = before[0]
                sys.settrace(before[1])
        return async_to_sync(traced)

    app.ensure_sync, app.async_to_sync = watching, on_its_thread


def _adopt(app: Any, prefix: str = "") -> Setup:
    setup = setup_of(app, prefix)
    if "async_to_sync" not in vars(app):
        _watch_ensure_sync(app)
    sessions.watch(app.session_interface)
    return setup


_STAGE_METHODS = {
    "preprocess_request": _preprocess_request,
    "dispatch_request": _dispatch_request,
    "handle_user_exception": handlers.handle_user_exception,
    "handle_exception": handlers.handle_exception,
    "_find_error_handler": handlers.find_handler,
    "finalize_request": _finalize_request,
    "make_response": _make_response,
    "process_response": _process_response,
    "do_teardown_request": _tearing_down("teardown_request"),
    "do_teardown_appcontext": _tearing_down("teardown_appcontext"),
    "update_template_context": _update_template_context,
}


@functools.lru_cache(maxsize=None)
def _wrap_stage_methods(kind: type) -> None:
    """Where a subclass overrides one, only its own reports, so that the stage holds all that the subclass does."""
    def is_outermost(name: str, app: Any) -> bool:
        return getattr(type(app), name) is getattr(kind, name)

    for name, advice in _STAGE_METHODS.items():
        if kind is flask.Flask or getattr(kind, name) is not getattr(flask.Flask, name):
            around(kind, name, in_flask(advice), only_if=functools.partial(is_outermost, name))


def patch() -> None:
    real_init = flask.Flask.__init__

    @functools.wraps(real_init)
    def init(app: Any, *args: Any, **options: Any) -> None:
        _wrap_stage_methods(app.__class__)  # Before an extension takes hold of one.
        real_init(app, *args, **options)

    flask.Flask.__init__ = init
    _wrap_stage_methods(flask.Flask)
    # These two hold several stages, whose rows must not be closed in the middle of a subclass's.
    around(flask.Flask, "wsgi_app", lambda trace, proceed, *args: trace.unwatched(_wsgi_app, (trace,), proceed, args))
    around(flask.Flask, "full_dispatch_request", in_flask(_full_dispatch_request))
    for context in {flask.ctx.AppContext, vars(flask.ctx).get("RequestContext", flask.ctx.AppContext)}:
        around(context, "push", in_flask(_push))
        around(context, "match_request", in_flask(_match_request))
        around(context, "pop", in_flask(_pop))
    around(flask.templating, "_render", in_flask(_render))
    for part in (signals, responses, fields, bodies, folders, leftovers, uploads, settings, json_answers, matching):
        part.patch()
    describe.readers.append(proxies.in_words)
    handlers.watch_replacements()


def announce(app: Any, prefix: str) -> None:
    _adopt(app, prefix).announce()
    signals.announce(app)
    used_files.template_folders += [os.path.abspath(os.path.join(part.root_path, part.template_folder))
                                    for part in (app, *app.blueprints.values()) if part.template_folder]


def stage_methods() -> dict[str, Any]:
    context = vars(flask.ctx).get("RequestContext", flask.ctx.AppContext)
    return {"": flask.Flask.wsgi_app, "load": context.push, "match": context.match_request,
            "delegate": flask.Flask.dispatch_request, "make_response": flask.Flask.finalize_request,
            "teardown": context.pop}
