from typing import Iterator

from flask import Flask, stream_with_context

app = Flask(__name__)


def make_row(row: str) -> str:
    return row


@app.teardown_request
def close(error: object) -> None:
    pass


@app.get("/plain")
def plain() -> Iterator[str]:
    return (make_row(row) for row in "ab")


@app.get("/kept")
def kept() -> object:
    return stream_with_context(make_row(row) for row in "ab")
