"""Reports what Jinja passes over in silence, such as a name that is undefined or a block that has no place."""
from __future__ import annotations

import functools
import os
import re
import sys
from types import FrameType
from typing import Any

from . import describe, files, misses
from .jinja_outline import Outline
from .patching import Proceed, around
from .trace import Trace

# The keys in a trace's memo: the names that a view passed itself, and the page that is being rendered.
PASSED, _PAGE = "names passed to a template", "page"
_AS_TEXT = "<template>"
_MAX_UNDEFINED = 20
_USES = {"__str__": "printed as nothing", "__iter__": "looped over as empty", "__len__": "counted as empty",
         "__bool__": "treated as false", "__eq__": "compared", "__getattr__": "asked for a field",
         "__getitem__": "asked for an item"}
_ONLY_TESTED = ("treated as false", "compared")

_outlines: dict[str, Outline] = {}


class _Page:
    """One call of render, with its parents and includes."""

    def __init__(self, trace: Trace, template: Any, given: list[str]) -> None:
        self.trace = trace
        self.name: str = template.name or "a template given as text"
        self.given = given
        self.passed: list[str] = trace.memo.pop(PASSED, given)
        self.files: dict[str, str] = {self.name: template.filename}
        self.outlines: dict[str, Outline | None] = {
            self.name: _outlines.get(template.filename) or trace.memo.pop(_AS_TEXT, None)}
        # By name, use and place: the kind of thing that lacked it, if any did, and the names that it has.
        self.undefined: dict[tuple[str, str, str], tuple[str, list[str]]] = {}
        self.times = 0

    def is_named(self, word: str) -> bool:
        return any(outline is None or word in outline.words for outline in self.outlines.values())

    def tell_undefined(self) -> None:
        tell = self.trace.tell
        for (name, use, at), (owner, has) in self.undefined.items():
            if not misses.is_new(self.trace, name, at):
                continue
            near = misses.nearest(name, [one for one in (has if owner else self.given) if not self.is_named(one)])
            unused = [one for one in self.passed if not self.is_named(one)]
            if near is not None:
                tell("UNDEFINED_BUT_NEAR", name=name, at=at, use=use, near=near,
                     holder=f"the {owner} has" if owner else "the template was given")
            elif not owner and name in self.given:
                tell("UNDEFINED_IN_IMPORT", name=name, at=at, use=use)
            elif use in _ONLY_TESTED or owner == "ImmutableMultiDict":  # As when a form shows what was typed.
                tell("UNDEFINED_AS_USUAL", name=name, at=at, use=use)
            elif owner in ("tuple", "list", "str", "int", "method", "function", "Query", "Cursor"):
                tell("UNDEFINED_IN_WRONG_KIND", name=name, at=at, use=use, owner=owner)
            elif owner:
                tell("UNDEFINED_ATTRIBUTE", name=name, at=at, use=use, owner=owner, has=misses.listed(has))
            elif any(outline and name in outline.sets for outline in self.outlines.values()):
                tell("UNDEFINED_THOUGH_SET", name=name, at=at, use=use)
            elif unused:
                tell("UNDEFINED_BESIDE_UNUSED", name=name, at=at, use=use, unused=misses.listed(unused))
            else:
                tell("UNDEFINED_VARIABLE", name=name, at=at, use=use, passed=misses.listed(self.passed))

    def blocks_above(self, outline: Outline | None) -> set[str] | None:
        """Those of all its parents, if they are known."""
        blocks: set[str] = set()
        for _ in self.outlines:
            outline = self.outlines.get(outline.parent or "") if outline else None
            if outline is not None:
                blocks |= outline.blocks
                if not outline.is_a_child:
                    return blocks
        return None

    def tell_structure(self) -> None:
        tell = self.trace.tell
        for name, outline in self.outlines.items():
            if outline is None or not _is_own(self.files[name]) or not misses.is_new(self.trace, "template", name):
                continue
            above = self.blocks_above(outline)
            for block, line in outline.outer_blocks.items():
                if above is not None and block not in above and not self.is_named(block):
                    tell("BLOCK_WITHOUT_PLACE", block=block, at=f"{name}:{line}", parent=outline.parent,
                         blocks=misses.listed(sorted(above)))
            if outline.unprinted_line:
                tell("OUTSIDE_ANY_BLOCK", at=f"{name}:{outline.unprinted_line}")
            for variable, line in outline.lost_sets.items():
                tell("SET_INSIDE_LOOP", name=variable, at=f"{name}:{line}")
            if name == self.name and not outline.is_a_child and outline.empty_blocks:
                tell("BLOCKS_LEFT_EMPTY", template=name, blocks=misses.listed(outline.empty_blocks))
        if self.files[self.name] != _AS_TEXT and misses.is_new(self.trace, "files", self.name):
            tell("PAGE_MADE_FROM", files=[_shown(path) for path in misses.names(self.files.values())[:12]])

    def tell_of_the_text(self, page: str) -> None:
        tell = self.trace.tell
        if " at 0x" in page or "bound method " in page:
            method = re.search(r"(?:<|&lt;)(?:bound method|built-in method|function) (?:\S*\.)?(\w+) (?:of|at) ", page)
            thing = re.search(r"(?:<|&lt;)(?:\w+\.)*(\w+) object at 0x", page)
            if method and self.is_named(method[1]):
                tell("PRINTED_UNCALLED", template=self.name, name=method[1])
            elif thing:
                tell("PRINTED_AN_OBJECT", template=self.name, type=thing[1])
        tag = re.search(r"&lt;/?([a-z]\w{0,9})(?:&gt;| \w+=|/| /)", page)
        if tag:
            tell("HTML_ESCAPED", template=self.name, tag=tag[1])
        if re.search(r"<script[^<>]{0,200}>[^<]{0,5000}&#3[49];", page):
            tell("ESCAPED_IN_SCRIPT", template=self.name)


_shown = functools.lru_cache(maxsize=500)(misses.shown)


@functools.lru_cache(maxsize=500)
def _is_own(path: str) -> bool:
    return path == _AS_TEXT or files.is_in_the_app(path)


def _render(trace: Trace, proceed: Any, template: Any, *args: Any) -> Any:
    given = misses.names([*(dict.keys(args[0]) if args and describe.is_a(args[0], dict) else ()), *proceed.keywords])
    return trace.unwatched(_render_page, (trace, template, given), proceed)


def _render_page(trace: Trace, template: Any, given: list[str], proceed: Proceed) -> Any:
    outer, page = trace.memo.get(_PAGE), _Page(trace, template, given)
    trace.memo[_PAGE] = page
    try:
        text = proceed()
        with misses.quietly:
            page.tell_structure()
            page.tell_of_the_text(text)
        return text
    except LookupError as error:
        _tell_not_found(trace, template.environment, error)
        raise
    finally:
        trace.memo[_PAGE] = outer
        with misses.quietly:
            page.tell_undefined()


def _find(trace: Trace, proceed: Proceed, environment: Any, *_: Any) -> Any:
    page = trace.memo.get(_PAGE)
    try:
        template = proceed()
    except LookupError as error:
        if page is None:  # A page may include one that is allowed to be missing.
            _tell_not_found(trace, environment, error)
        raise
    if page is not None and template.name not in page.files:
        page.files[template.name], page.outlines[template.name] = template.filename, _outlines.get(template.filename)
    return template


def _tell_not_found(trace: Trace, environment: Any, error: Any) -> None:
    if describe.is_a(error, sys.modules["jinja2"].TemplateNotFound):
        with misses.quietly:  # Only a loader of files has a search path.
            top = environment.loader
            is_flasks = type(top).__name__ == "DispatchingJinjaLoader"
            loaders = [loader for _, loader in top._iter_loaders(error.name)] if is_flasks else [top]
            misses.no_file(trace, "template", error.name, [os.fspath(f) for one in loaders for f in one.searchpath])


def _used(use: str, trace: Trace, proceed: Proceed, undefined: Any, *args: Any) -> Any:
    page = trace.memo.get(_PAGE)
    is_pythons_question = bool(args) and type(args[0]) is str and args[0].startswith(("__", "jinja_"))
    if page is not None and page.times < 500 and len(page.undefined) < _MAX_UNDEFINED and not is_pythons_question:
        page.times += 1
        with misses.quietly:
            _note(page, use, undefined)
    return proceed()


def _note(page: _Page, use: str, undefined: Any) -> None:
    name, owner = undefined._undefined_name, undefined._undefined_obj
    frame: FrameType | None = sys._getframe()
    while frame is not None and "__jinja_template__" not in frame.f_globals:
        frame = frame.f_back
    # Jinja gives a hint to those that it makes on purpose, as for an if without an else.
    if frame is None or undefined._undefined_hint or type(name) not in (str, int):
        return
    template = frame.f_globals["__jinja_template__"]
    key = str(name)[:80], use, f"{template.name or 'line'}:{template.get_corresponding_lineno(frame.f_lineno)}"
    if key not in page.undefined and _is_own(template.filename):
        is_a_variable = owner is sys.modules["jinja2.utils"].missing
        kind = "" if is_a_variable else "value None" if owner is None else type(owner).__name__
        page.undefined[key] = kind, [one for one in misses.names(_names_in(owner)) if not one.startswith("_")]


def _names_in(owner: Any) -> Any:
    if describe.is_a(owner, dict):
        return dict.keys(owner)
    if type(owner).__module__ == "sqlite3" and type(owner).__name__ == "Row":
        return owner.keys()
    return {**describe.own_fields(owner), **describe.own_fields(type(owner))}


def patch(jinja2: Any) -> None:
    generate: Any = getattr(jinja2.Environment, "_generate", None)
    if generate is None:
        return

    @functools.wraps(generate)
    def outlining(environment: Any, tree: Any, name: Any, filename: Any, *args: Any, **options: Any) -> Any:
        trace = Trace.current.trace
        with misses.quietly:
            if filename:
                _outlines[filename] = Outline(tree)
            elif trace is not None:
                trace.memo[_AS_TEXT] = Outline(tree)
        return generate(environment, tree, name, filename, *args, **options)

    jinja2.Environment._generate = outlining
    around(jinja2.Template, "render", _render)
    around(jinja2.Environment, "get_template", _find)
    around(jinja2.Environment, "select_template", _find)
    for method, use in _USES.items():
        around(jinja2.Undefined, method, functools.partial(_used, use))
