"""What stands under if __name__ == "__main__", which an import leaves out."""
from __future__ import annotations

import ast
import re
import sys
from types import ModuleType

from ..core import files
from . import failures, frameworks

_GUARD = re.compile(r"__name__ (==|in) [(\[{]?.*'__main__'|'__main__' == __name__")
_IDLE_CALL = re.compile(r"(print|int|str|bool|len|(os\.)?(getenv|environ\.get))\(.*")


def _read(module: ModuleType) -> tuple[list[ast.stmt], list[ast.stmt]]:
    """The statements in the block, and all others."""
    path = str(getattr(module, "__file__", ""))
    if not path.lower().endswith(".py"):
        return [], []
    with open(path, "rb") as source:
        whole = ast.parse(source.read()).body
    guards = [node for node in whole if isinstance(node, ast.If) and _GUARD.search(ast.unparse(node.test))]
    return [line for guard in guards for line in guard.body], [node for node in whole if node not in guards]


def run(module: ModuleType) -> None:
    block, _ = _read(module)
    if block:
        exec(compile(ast.Module(block, []), str(module.__file__), "exec", dont_inherit=True), vars(module))


def mention(module: ModuleType, app: frameworks.FoundApps) -> None:
    """Set-up that stands there may drop tables, so it is not run unasked."""
    block, rest = _read(module)
    used = {node.id for line in rest if block for node in ast.walk(line)
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}
    left_out = []
    for line in block:
        call = _app_run(line, module)
        if _run_sets_up(call, app) if call else _sets_up(line, used):
            left_out.append(line.lineno)
        if call:
            break
    if left_out:
        others = f" (nor {', '.join(f'line {number}' for number in left_out[1:])})" if left_out[1:] else ""
        failures.note(f"{files.name_of(str(module.__file__))}:{left_out[0]} has not run{others}: like flask run, "
                      'reqtrace skips the code under if __name__ == "__main__". To run it, add --main.')


def _app_run(line: ast.stmt, module: ModuleType) -> ast.Call | None:
    call = line.value if isinstance(line, ast.Expr) else None
    if isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute) and call.func.attr == "run":
        owner = ast.unparse(call.func.value)
        if owner in ("app", "create_app()", "make_app()") or frameworks.dialect_of(vars(module).get(owner)):
            return call
    return None


def _run_sets_up(call: ast.Call, app: frameworks.FoundApps) -> bool:
    """Where to listen does not matter. Debug mode, threads and web.py's middleware do."""
    main = app.apps[0][0]
    usual = {"debug": str(getattr(main, "debug", False)), "threaded": "True"}
    return (len(call.args) > (0 if frameworks.dialect_of(main) == "webpy" else 2)
            or any(option.arg is None or usual.get(option.arg) not in (None, ast.unparse(option.value))
                   for option in call.keywords))


def _sets_up(line: ast.stmt, used: set[str]) -> bool:
    """False only for a line that cannot matter to the app, such as port = int(os.environ["PORT"])."""
    if isinstance(line, (ast.Import, ast.ImportFrom)):
        modules = [str(line.module)] if isinstance(line, ast.ImportFrom) else [name.name for name in line.names]
        return (any(name not in sys.modules for name in modules)
                or any((name.asname or name.name) in used for name in line.names))
    if re.fullmatch(r"app = (create|make)_app\(\)", ast.unparse(line)):
        return False  # Loading has done the same.
    return not isinstance(line, (ast.Assign, ast.AnnAssign, ast.Expr, ast.Pass)) or any(
        not _IDLE_CALL.fullmatch(ast.unparse(node)) if isinstance(node, ast.Call)
        else isinstance(getattr(node, "ctx", None), ast.Store) and _may_be_seen(node, used)
        for node in ast.walk(line))


def _may_be_seen(target: ast.AST, used: set[str]) -> bool:
    return target.id in used if isinstance(target, ast.Name) else not isinstance(target, ast.Tuple)
