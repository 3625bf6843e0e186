from typing import Callable

import web


def shout(handler: Callable[[], str]) -> str:
    return handler() + "!"


def cache(handler: Callable[[], str]) -> str:
    return "stale" if "cached" in web.input() else handler()


def close() -> None:
    print("closed")


class Home:
    def GET(self) -> str:
        return "fresh"


app = web.application(("/", "Home"), globals())
app.add_processor(shout)
app.add_processor(web.unloadhook(close))
app.add_processor(cache)
