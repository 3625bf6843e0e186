"""When no rule takes a request, finds the route that was written for it and says why the app lacks it."""
from __future__ import annotations

import ast
import difflib
import re
from typing import Any, Iterator, NamedTuple

import flask

from ..core import describe, misses, routing, written
from ..core.trace import Trace

_VERBS = ("get", "post", "put", "patch", "delete")
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
_CONVERTERS = {"int": r"\d+", "float": r"\d+\.\d+", "path": ".+"}


class _Route(NamedTuple):
    statement: written.Statement
    call: ast.Call
    owner: str
    rule: str
    # Empty where they are not written as plain texts.
    methods: list[str]
    view: str
    lacks_at: bool


def _routes(statements: list[written.Statement]) -> Iterator[_Route]:
    for one in statements:
        node = one.node
        function = node if isinstance(node, _FUNCTIONS) or not one.after else one.after[0]
        calls = node.decorator_list if isinstance(node, _FUNCTIONS) else [node.value] if type(node) is ast.Expr else []
        for call in calls:
            if not (isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute) and call.args):
                continue
            verb, rule = call.func.attr, written.text(call.args[0])
            view = function.name if isinstance(function, _FUNCTIONS) and verb != "add_url_rule" else ""
            if rule is not None and (verb == "add_url_rule" or view and verb in ("route", *_VERBS)):
                given = next((option.value for option in call.keywords if option.arg == "methods"), None)
                methods = ([verb] if verb in _VERBS else ["get"] if given is None
                           else [written.text(method) or "" for method in getattr(given, "elts", ())])
                yield _Route(one, call, ast.unparse(call.func.value), rule, [m.upper() for m in methods if m],
                             view, bool(view) and function is not node)


def _fits(rule: str, path: str) -> bool:
    """A rule that is only variables would fit every mistyped path, so it does not count."""
    pieces = re.split(r"<(?:(\w+)[^<>]*:)?\w+>", rule.rstrip("/"))
    regex = "".join(_CONVERTERS.get(piece, "[^/]+") if index % 2 else re.escape(piece)
                    for index, piece in enumerate(pieces))
    is_specific = len(pieces) == 1 or bool("".join(pieces[::2]).strip("/"))
    return is_specific and routing.fits(regex + r"/?\Z", path, was_tried=False)


def _prefixes(statements: list[written.Statement]) -> set[str]:
    calls = [getattr(one.node, "value", None) for one in statements]
    return {(written.text(option.value) or "").rstrip("/") for call in calls if isinstance(call, ast.Call)
            for option in call.keywords if option.arg == "url_prefix"}


def _calls(node: ast.stmt, name: str) -> bool:
    call = getattr(node, "value", None)
    return isinstance(call, ast.Call) and ast.unparse(call.func).rpartition(".")[2] == name


def _why_absent(route: _Route, app: Any) -> str | None:
    one, name = route.statement, route.owner
    module = one.module()
    if route.lacks_at:
        return "the @ in front of it is missing"
    if module is None:
        return f"{misses.shown(one.path)} was never imported"
    owner = module.get(name)
    if describe.is_a(owner, flask.Blueprint) and not any(owner is known for known in app.blueprints.values()):
        return f"its blueprint was never registered on this app; call app.register_blueprint({name})"
    for later in one.after:
        if isinstance(later, ast.Assign) and name in map(ast.unparse, later.targets):
            if _calls(later, "Flask") or _calls(later, "Blueprint"):
                return f"{one.at(later)} makes a new `{name}`, without the routes of the first"
    function = next((outer.name for outer in one.inside if isinstance(outer, _FUNCTIONS)), None)
    if describe.is_a(owner, flask.Flask) and owner is not app and function is None:
        return (f"`{name}` there is not the Flask object that runs. Flask(…) is called twice, "
                "or the main file is imported a second time")
    if any(isinstance(outer, ast.If) and "__name__ ==" in ast.unparse(outer.test) for outer in one.inside):
        return 'it is under if __name__ == "__main__", which does not run in an import'
    for earlier in one.before:
        for line in (earlier, *(earlier.body if isinstance(earlier, ast.If) and module["__name__"] == "__main__"
                                else ())):
            if _calls(line, "run") and ast.unparse(line).startswith(name + "."):
                return f"it comes after {name}.run() at {one.at(line)}, which does not return while the app serves"
    return function and f"it is inside {function}(), and that line has not run for this app"


def _real_rule(route: _Route, app: Any) -> str | None:
    return next((str(rule.rule) for rule in app.url_map.iter_rules() if rule.rule.endswith(route.rule) and (
        route.view in ("", rule.endpoint.rpartition(".")[2])
        or _is_view(route, app.view_functions.get(rule.endpoint)))), None)


def _is_view(route: _Route, view: Any) -> bool:
    return type(view) is type(_is_view) and view.__name__ == route.view


def explain(trace: Trace, app: Any, request: Any, is_wrong_method: bool) -> None:
    path, method = request.path, "GET" if request.method == "HEAD" else request.method
    statements = written.statements()
    prefixes = _prefixes(statements)
    other_method = None
    for route in _routes(statements):
        is_exact = _fits(route.rule, path)
        if not is_exact and (route.owner == "app" or not any(_fits(one + route.rule, path) for one in prefixes)):
            continue
        at, real = route.statement.at(route.call), None if route.lacks_at else _real_rule(route, app)
        takes_it = not route.methods or method in route.methods
        if real is None:
            why = _why_absent(route, app) if takes_it or not is_wrong_method else None
            if why:
                return trace.tell("ROUTE_NOT_REGISTERED", rule=route.rule, at=at, why=why)
        elif _fits(real, path):
            other_method = other_method or (route if route.view and not takes_it else None)
        elif is_exact and takes_it and real != route.rule and route.rule.strip("/"):
            return trace.tell("ROUTE_HAS_PREFIX", rule=route.rule, at=at, real=real)
    if not is_wrong_method:
        near = difflib.get_close_matches(path[:200], sorted({rule.rule for rule in app.url_map.iter_rules()}), 3, 0.6)
        if near:
            trace.tell("NEAREST_RULES", rules=misses.listed(near))
    elif other_method is not None and method != "GET":
        trace.tell("METHOD_NOT_LISTED", view=other_method.view, at=other_method.statement.at(other_method.call),
                   method=method, methods=", ".join(f'"{one}"' for one in (*other_method.methods, method)))
