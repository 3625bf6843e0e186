"""Reports Werkzeug's choice of a rule, and why each of the others lost."""
from __future__ import annotations

from typing import Any
from urllib.parse import unquote, urlsplit

from werkzeug.exceptions import MethodNotAllowed, NotFound
from werkzeug.routing import MapAdapter, RequestRedirect

from ..core import describe, errors, misses, routing, steps
from ..core.channel import Fact, fact
from ..core.patching import Proceed
from ..core.reading import after
from ..core.steps import Entry
from ..core.trace import Trace
from . import unregistered
from .rules import Rule
from .state import FlaskState


def match(state: FlaskState, proceed: Proceed, context: Any) -> None:
    """Lets Flask match the request, among the routes that are switched on."""
    state.setup.announce_routes()
    adapter = context.url_adapter
    reduced = state.setup.adapter_without_disabled(adapter, state.request.method)
    context.url_adapter = reduced[0] if reduced else adapter
    try:
        proceed()
    finally:
        context.url_adapter = adapter
    if reduced and state.request.url_rule is not None:
        state.request.url_rule = reduced[1][id(state.request.url_rule)]


def report(trace: Trace, state: FlaskState) -> None:
    request = state.request
    path, method, chosen = request.path, request.method, request.url_rule
    winner = state.route = state.setup.route(chosen, method)
    miss = _miss(state) if winner is None else {}

    def judge(entry: Entry, route: tuple[Rule, list[str]]) -> Fact:
        rule, methods = route
        if entry is winner:
            return fact("MOST_SPECIFIC")
        mismatch = rule.mismatch(path, was_tried=miss.get("code") == "NO_RULE" and not rule.host)
        if mismatch is not None:
            return mismatch
        if methods and method not in methods:
            written = [one for one in methods if one not in ("OPTIONS", "HEAD")]
            return fact("OTHER_METHOD", methods=written or methods)
        if rule.host != ("" if winner is None else chosen.subdomain or chosen.host or ""):
            return fact("OTHER_HOST", host=rule.host) if rule.host else fact("MAIN_DOMAIN_ONLY")
        if winner is None:
            return fact("FITS_DESPITE", miss=miss)
        if chosen.rule == rule.real.rule:
            return fact("SAME_RULE", endpoint=str(request.endpoint))
        return fact("RANKED_BELOW", pattern=chosen.rule)

    routing.weigh(trace, state.setup.table, winner, judge)
    if winner is None:
        trace.emit("Tell", fact=miss, line=0)
        if trace.is_recorded and miss["code"] in ("NO_RULE", "WRONG_METHOD") and not steps.switched_off:
            with misses.quietly:
                unregistered.explain(trace, state.setup.app, request, miss["code"] == "WRONG_METHOD")
    else:
        trace.emit("Matched", pattern=chosen.rule, endpoint=str(request.endpoint), blueprint=winner.blueprint,
                   variables=describe.variables("", (request.view_args or {}).items()))


def _get_default_redirect(trace: Trace, url: str | None, adapter: Any, rule: Any, *_: Any) -> None:
    if url is not None:
        trace.tell_once("REDIRECTED_TO_DEFAULTS", rule=str(rule.rule), path=describe.cut(urlsplit(url).path))


def patch() -> None:
    after(MapAdapter, "get_default_redirect", _get_default_redirect)


def _miss(state: FlaskState) -> Fact:
    request = state.request
    failure = request.routing_exception
    if isinstance(failure, RequestRedirect):
        path = unquote(urlsplit(failure.new_url).path)[len(request.script_root):]
        return fact("DOUBLED_SLASH" if "//" in request.path else "SPELLED_OTHERWISE", path=path)
    if isinstance(failure, MethodNotAllowed):
        return fact("WRONG_METHOD")
    if failure is None or isinstance(failure, NotFound):
        return fact("CONVERTER_REFUSED", why=state.refusal) if state.refusal else fact("NO_RULE")
    return fact("REQUEST_REFUSED", why=describe.value(failure) if describe.status(failure) else errors.words(failure))
