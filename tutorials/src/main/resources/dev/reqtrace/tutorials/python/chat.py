import json
import sqlite3
import threading
from typing import Any

import web

DATABASE = "file:chat?mode=memory&cache=shared"
# A database in memory exists as long as one connection is open.
keeper = sqlite3.connect(DATABASE, uri=True)
keeper.execute("CREATE TABLE message (idx INTEGER PRIMARY KEY, text TEXT)")
arrivals = threading.Condition()


def db() -> Any:
    if "db" not in web.ctx:
        web.ctx.db = sqlite3.connect(DATABASE, uri=True)
    return web.ctx.db


def close_db() -> None:
    if "db" in web.ctx:
        web.ctx.db.close()


def newer(idx: int) -> list[dict[str, object]]:
    sql = "SELECT idx, text FROM message WHERE idx > ?"
    return [{"idx": i, "text": text} for i, text in db().execute(sql, [idx])]


class Send:
    def POST(self) -> str:
        text = web.input("text").text
        with arrivals, db():
            db().execute("INSERT INTO message (text) VALUES (?)", [text])
            arrivals.notify_all()
        return json.dumps({"sent": True})


class Poll:
    def GET(self) -> str:
        asked = web.input(idx=0, wait=25)
        idx, seconds = int(asked.idx), min(int(asked.wait), 25)
        with arrivals:
            news = arrivals.wait_for(lambda: newer(idx), seconds)
        return json.dumps({"messages": news})


app = web.application(("/send", "Send", "/get", "Poll"), globals())
app.add_processor(web.unloadhook(close_db))
