"""The shape of one function: its statements, the expressions worth a value, and which lines a run missed."""
from __future__ import annotations

import ast
from typing import Any, Iterator, NamedTuple, Sequence

_MAX_CODE = 200
_EXITS = {ast.Return: "returned", ast.Raise: "threw", ast.Break: "left_loop", ast.Continue: "left_loop"}


class Block(NamedTuple):
    """Statements that run in turn. If they never begin, skipped says why."""
    skipped: str
    first_line: int
    statements: list[Site]


class Site:
    """A statement or an expression that reports when it is reached. Its kind is a Value's kind, or "" if not shown."""

    def __init__(self, number: int, kind: str, node: Any, under: int) -> None:
        self.number = number
        self.kind = kind
        self.line: int = node.lineno
        self.last_line: int = node.end_lineno
        # The line of the condition or the except that it stands under, or 0.
        self.under = under
        self.exit = _EXITS.get(type(node), "")
        self.code = span(node)
        # For an assignment, what stands right of the =.
        self.source: Span | None = None
        # The variables that a simple statement reads.
        self.names: list[str] = []
        self.parts: list[tuple[Span, Site]] = []
        self.blocks: list[Block] = []
        # For a condition, what is reached first when it is true.
        self.then: Site | None = None
        self.is_dropped = False


Span = tuple[int, int, int, int]


def span(node: Any) -> Span:
    return node.lineno, node.col_offset, node.end_lineno, node.end_col_offset


def text(lines: Sequence[bytes], where: Span) -> str:
    """As it was written, on one line."""
    first, start, last, end = where
    pieces = list(lines[first - 1:last])
    pieces[-1] = pieces[-1][:end]
    pieces[0] = pieces[0][start:]
    code = " ".join(piece.decode("utf-8", "replace").strip() for piece in pieces)
    if first != last:
        code = code.replace("( ", "(").replace(", )", ")").replace(" )", ")").replace(") .", ").")
    return code if len(code) <= _MAX_CODE else code[:_MAX_CODE] + "…"


def gaps(block: Block, owner: Site | None, times: Sequence[int], running: Site | None) -> Iterator[dict[str, Any]]:
    """Each stretch of lines that was not reached, and what kept the run from it.

    times says when each site was last reached, or 0. running is the statement that has not ended yet.
    """
    before = None
    for statement in block.statements:
        if not times[statement.number]:
            why, cause = block.skipped, owner
            if before is not None:
                cause = max(_within(before), key=lambda one: times[one.number])
                why = cause.exit or "threw"
            is_undecided = cause is None or cause is running or (why == "no_error" and running in [*_within(cause)])
            yield dict(first=statement.line if before else block.first_line, last=block.statements[-1].last_line,
                       why="not_yet" if is_undecided else why, line=cause.line if cause else 0,
                       under=cause.under if cause else 0)
            return
        for inner in statement.blocks:
            yield from gaps(inner, statement, times, running)
        before = statement


def _within(statement: Site) -> Iterator[Site]:
    yield statement
    for block in statement.blocks:
        for inner in block.statements:
            yield from _within(inner)
