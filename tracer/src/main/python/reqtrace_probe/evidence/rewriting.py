"""Compiles the app's own functions so that they report their statements and values.

Python's tracing sees lines but no values, and asking again for a value would run the app's code twice.
So `if user.age > limit:` is compiled as `at(3); if value(4, user.age) > value(5, limit):`. Each
expression is still evaluated once, in its place and in its own frame. The object that at and value
belong to is a constant of the code, so the app sees no new name. Files on disk are not touched.
"""
from __future__ import annotations

import ast
import atexit
import importlib.machinery
import importlib.util
from types import CodeType
from typing import Any

from ..core import channel, files
from .outline import Block, Site, span
from .recording import Function, let_go

_PLACEHOLDER = "reqtrace's function "
# Their libraries read a function's bytecode, and would not know ours.
_COMPILING_DECORATORS = ("jit", "njit", "vectorize", "guvectorize", "script", "compile")
# These have frames of their own, which some libraries also read.
_LEFT_ALONE = (ast.Lambda, ast.GeneratorExp, ast.ListComp, ast.SetComp, ast.DictComp, ast.JoinedStr)
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


class _Rewriter:
    """Rewrites one function's body in place."""

    def __init__(self, function: Function, placeholder: str) -> None:
        self._function = function
        self._placeholder = placeholder
        self._under = 0

    def _site(self, kind: str, node: Any) -> Site:
        sites = self._function.sites
        sites.append(Site(len(sites), kind, node, self._under))
        return sites[-1]

    def _report(self, method: str, site: Site, *value: ast.expr) -> ast.expr:
        line, column = site.code[:2]
        place: Any = {"lineno": line, "end_lineno": line, "col_offset": column, "end_col_offset": column}
        receiver = ast.Attribute(ast.Constant(self._placeholder, **place), method, ast.Load(), **place)
        call = ast.Call(receiver, [ast.Constant(site.number, **place), *value], [], **place)
        setattr(call, "site", site)
        return call

    def _as_statement(self, call: ast.expr) -> ast.stmt:
        return ast.copy_location(ast.Expr(call), call)

    def _reread(self, kind: str, names: list[Any]) -> list[ast.stmt]:
        """Reading a plain name runs no code."""
        reports = []
        for name in names:
            read = ast.copy_location(ast.Name(name.arg if isinstance(name, ast.arg) else name.id, ast.Load()), name)
            site = self._site(kind, name)
            site.code = (*site.code[:2], site.line, site.code[1] + len(read.id.encode()))  # Without a type hint.
            reports.append(self._as_statement(self._report("value", site, read)))
        return reports

    def rewrite(self, definition: Any) -> None:
        start = 1 if ast.get_docstring(definition, clean=False) is not None else 0
        given = [one for one in ast.iter_child_nodes(definition.args)
                 if isinstance(one, ast.arg) and one.arg not in ("self", "cls")]
        arguments = self._reread("argument", given)
        body = definition.body[start:]
        self._function.body = self._block("not_yet", body, 0)
        definition.body[start:] = [*arguments, *body]

    def _block(self, skipped: str, body: list[ast.stmt], under: int, first_line: int = 0) -> Block:
        outer, self._under = self._under, under
        statements, rewritten = [], []
        for node in body:
            site = self._site("", node)
            site.names = _names_read(node)
            statements.append(site)
            rewritten += [self._as_statement(self._report("at", site)), node, *self._rewrite_statement(node, site)]
        body[:] = rewritten
        self._under = outer
        return Block(skipped, first_line or (statements[0].line if statements else 0), statements)

    def _rewrite_statement(self, node: Any, site: Site) -> list[ast.stmt]:
        """Returns what is to follow it."""
        if isinstance(node, (*_DEFINITIONS, ast.ClassDef)):
            site.line = _first_line(node)
        elif isinstance(node, (ast.If, ast.While)):
            node.test = self._condition(node.test, site)
            site.blocks = [self._block("was_false", node.body, site.line),
                           self._block("was_true", node.orelse, site.line)]
            site.then = site.blocks[0].statements[0]
            if isinstance(node, ast.While):  # Each turn asks again.
                node.test = _after(self._report("again", site), node.test)
        elif isinstance(node, (ast.For, ast.AsyncFor)):
            site.kind, site.code = "loop", span(node.iter)
            node.iter = self._operand(node.iter, site)
            targets = self._reread("assignment", [one for one in ast.walk(node.target) if _is_stored_name(one)])
            site.blocks = [self._block("no_turns", node.body, self._under),
                           self._block("other", node.orelse, self._under)]
            site.then = site.blocks[0].statements[0]
            node.body[:0] = targets
        elif hasattr(node, "handlers"):
            site.blocks = [self._block("other", node.body, self._under), *map(self._handler, node.handlers),
                           self._block("other", node.orelse, self._under),
                           self._block("not_yet", node.finalbody, self._under)]
        elif hasattr(node, "cases"):
            site.kind, site.code = "choice", span(node.subject)
            node.subject = self._operand(node.subject, site)
            site.blocks = [self._block("no_match", case.body, site.line, case.pattern.lineno) for case in node.cases]
        elif isinstance(node, (ast.With, ast.AsyncWith)):
            for item in node.items:
                item.context_expr = self._expression(item.context_expr)
            site.blocks = [self._block("threw", node.body, self._under)]
        elif isinstance(node, (ast.Assign, ast.AnnAssign, ast.AugAssign)):
            return self._assignment(node)
        else:
            self._inside(node)
            if isinstance(node, ast.Expr) and hasattr(node.value, "site"):
                getattr(node.value, "site").is_dropped = True
        return []

    def _handler(self, handler: ast.ExceptHandler) -> Block:
        caught = self._site("caught", handler.type or handler)
        caught.line = handler.lineno
        if handler.type is None:
            caught.code = (*caught.code[:2], handler.lineno, caught.code[1] + len("except"))
        block = self._block("no_error", handler.body, handler.lineno, handler.lineno)
        handler.body.insert(0, self._as_statement(self._report("caught", caught)))
        return block

    def _assignment(self, node: Any) -> list[ast.stmt]:
        target = node.targets[0] if isinstance(node, ast.Assign) else node.target
        if node.value is None:
            return []
        source = span(node.value)
        node.value = self._expression(node.value)
        if isinstance(node, ast.AugAssign) and isinstance(target, ast.Name):
            return self._reread("assignment", [target])
        site = self._site("addition" if isinstance(node, ast.AugAssign) else "assignment", target)
        site.source = source
        node.value = self._report("value", site, node.value)
        return []

    def _condition(self, test: ast.expr, site: Site) -> ast.expr:
        site.kind, site.code = "condition", span(test)
        return self._operands(test, site)

    def _operands(self, node: ast.expr, owner: Site) -> ast.expr:
        """An and, or or not is never wrapped itself, since Python would then ask for its truth twice."""
        if isinstance(node, ast.BoolOp):
            node.values = [self._operands(one, owner) for one in node.values]
        elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
            node.operand = self._operands(node.operand, owner)
        elif isinstance(node, ast.Compare):
            node.left = self._operand(node.left, owner)
            node.comparators = [self._operand(one, owner) for one in node.comparators]
        else:
            node = self._operand(node, owner)
        return node

    def _operand(self, node: ast.expr, owner: Site, written: Any = None) -> Any:
        """Its value is shown with the owner's, unless the source shows it already."""
        if isinstance(node, (ast.Starred, ast.Lambda, ast.GeneratorExp)) or _is_literal(node):
            return self._expression(node)
        where = span(written or node)
        node = self._expression(node)
        if not hasattr(node, "site"):
            node = self._report("value", self._site("", node), node)
        owner.parts.append((where, getattr(node, "site")))
        return node

    def _expression(self, node: Any) -> Any:
        call = node.value if isinstance(node, ast.Await) else node
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") != "super":
            site = self._site("call", node)
            call.func = self._expression(call.func)
            call.args = [self._operand(one, site) for one in call.args]
            for keyword in call.keywords:
                keyword.value = self._operand(keyword.value, site, keyword)
            return self._report("value", site, node)
        if isinstance(node, ast.NamedExpr):
            site = self._site("assignment", node.target)
            site.source = span(node.value)
            node.value = self._expression(node.value)
            return self._report("value", site, node)
        if isinstance(node, ast.IfExp):
            site = self._site("", node.test)
            test = self._condition(node.test, site)
            node.test = _after(self._report("reached", site), test)
            site.then = self._site("", node.body)
            node.body = _after(self._report("reached", site.then), self._expression(node.body))
            node.orelse = self._expression(node.orelse)
        elif not isinstance(node, _LEFT_ALONE):
            self._inside(node)
        return node

    def _inside(self, node: ast.AST) -> None:
        for name, field in ast.iter_fields(node):
            if isinstance(field, ast.expr):
                setattr(node, name, self._expression(field))
            elif isinstance(field, list):
                field[:] = [self._expression(one) if isinstance(one, ast.expr) else one for one in field]


def _after(report: ast.expr, node: ast.expr) -> ast.expr:
    """The report is always true, so the whole has the node's value."""
    return ast.copy_location(ast.BoolOp(ast.And(), [report, node]), node)


def _is_literal(node: ast.AST) -> bool:
    if isinstance(node, (ast.Tuple, ast.List, ast.Set, ast.UnaryOp)):
        return all(_is_literal(one) for one in ast.iter_child_nodes(node) if isinstance(one, ast.expr))
    return isinstance(node, ast.Constant)


def _names_read(statement: ast.stmt) -> list[str]:
    """Those of its own expressions, and not of the statements inside it."""
    parts = [one for one in ast.iter_child_nodes(statement) if isinstance(one, ast.expr)]
    return [one.id for part in parts for one in ast.walk(part)
            if isinstance(one, ast.Name) and isinstance(one.ctx, ast.Load)]


def _is_stored_name(node: ast.AST) -> bool:
    return isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)


def _first_line(definition: Any) -> int:
    return int(min(one.lineno for one in [definition, *definition.decorator_list]))


def _definitions(node: ast.AST, owner: str = "") -> list[tuple[str, Any]]:
    """Each function under the name that its row has."""
    found = []
    for child in ast.iter_child_nodes(node):
        if isinstance(child, _DEFINITIONS):
            found += [(owner + child.name, child), *_definitions(child)]
        elif not isinstance(child, ast.expr):
            found += _definitions(child, f"{owner}{child.name}." if isinstance(child, ast.ClassDef) else owner)
    return found


def _mentions(node: ast.AST) -> list[dict[str, Any]]:
    """The names that a function's own body reads, any of which may be another function's."""
    found = []
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, _DEFINITIONS) and child not in getattr(node, "decorator_list", ()):
            if isinstance(child, (ast.Name, ast.Attribute)) and isinstance(child.ctx, ast.Load):
                is_called = isinstance(node, ast.Call) and node.func is child
                name = child.id if isinstance(child, ast.Name) else child.attr
                found.append(dict(name=name, line=child.lineno, is_called=is_called))
            found += _mentions(child)
    return found


def _with_functions(code: CodeType, functions: dict[str, Function]) -> CodeType:
    def real(constant: Any) -> Any:
        if type(constant) is CodeType:
            return _with_functions(constant, functions)
        return functions.get(constant, constant) if type(constant) is str else constant

    return code.replace(co_consts=tuple(map(real, code.co_consts)))


def _compile(data: bytes, path: str) -> CodeType:
    tree = compile(data, path, "exec", ast.PyCF_ONLY_AST, dont_inherit=True)
    lines = importlib.util.decode_source(data).encode("utf-8", "replace").split(b"\n")
    found = _definitions(tree)
    file = files.name_of(path)
    listed = [dict(name=name, source=dict(file=file, line=_first_line(node)), last_line=node.end_lineno,
                   mentions=_mentions(node)) for name, node in found]
    functions: dict[str, Function] = {}
    for _, node in found:
        marks = [getattr(one, "func", one) for one in node.decorator_list]
        if not any(getattr(one, "attr", getattr(one, "id", "")) in _COMPILING_DECORATORS for one in marks):
            placeholder = f"{_PLACEHOLDER}{len(functions)}"
            functions[placeholder] = Function(lines)
            _Rewriter(functions[placeholder], placeholder).rewrite(node)
    code = _with_functions(compile(tree, path, "exec", dont_inherit=True), functions)
    channel.announce("Functions", functions=listed)
    return code


def install() -> None:
    loader: Any = importlib.machinery.SourceFileLoader
    get_code, source_to_code = loader.get_code, loader.source_to_code

    def own_get_code(self: Any, name: str) -> Any:
        path = self.get_filename(name)  # A .pyc file would not report.
        return self.source_to_code(self.get_data(path), path) if files.is_own(path) else get_code(self, name)

    def own_source_to_code(self: Any, data: Any, path: Any, *args: Any, **options: Any) -> Any:
        if type(data) is bytes and type(path) is str and files.is_own(path):
            try:
                return _compile(data, path)
            except Exception:
                pass  # Python says what is wrong, or else the file runs without evidence.
        return source_to_code(self, data, path, *args, **options)

    @atexit.register  # The first to be registered is the last to run.
    def uninstall() -> None:
        """The import system outlives the modules, and must not keep the app alive through the probe."""
        loader.get_code, loader.source_to_code = get_code, source_to_code
        let_go()

    loader.get_code, loader.source_to_code = own_get_code, own_source_to_code
