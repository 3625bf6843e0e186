import itertools
import threading
from typing import Any
from urllib.parse import urlsplit

from flask import Flask, abort, request, url_for
from werkzeug.exceptions import HTTPException

app = Flask(__name__)
transfers: dict[int, dict[str, Any]] = {}
ids = itertools.count(1)
lock = threading.Lock()


def allot(source: str, destination: str) -> dict[str, Any]:
    hosts = [urlsplit(source).hostname, urlsplit(destination).hostname]
    with lock:
        held = sum(t["streams"] for t in transfers.values() if t["hosts"] == hosts)
        id = next(ids)
        transfers[id] = {"id": id, "hosts": hosts, "streams": min(8, 36 - held)}
        return transfers[id]


@app.errorhandler(HTTPException)
def as_json(error: HTTPException) -> object:
    return {"error": error.description}, error.code


@app.post("/transfer")
def create() -> object:
    wanted = request.get_json()
    made = allot(wanted["source"], wanted["destination"])
    return made, 201, {"Location": url_for("read", id=made["id"])}


@app.get("/transfer/<int:id>")
def read(id: int) -> object:
    return transfers.get(id) or abort(404)


@app.delete("/transfer/<int:id>")
def finish(id: int) -> object:
    with lock:
        return ("", 204) if transfers.pop(id, None) else abort(404)
