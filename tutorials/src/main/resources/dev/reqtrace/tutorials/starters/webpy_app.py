from typing import Callable

import web

ITEMS = {"1": "tea", "2": "coffee"}

urls = (
    "/", "Home",
    r"/items/(\d+)", "Item",
)
app = web.application(urls, globals())


def sign(handler: Callable[[], object]) -> object:
    # A processor wraps the rest of the request. Calling handler runs the rest.
    result = handler()
    web.header("X-Made-With", "web.py")
    return result


app.add_processor(sign)


class Home:
    def GET(self) -> str:
        web.header("Content-Type", "text/plain")
        return f"Hello, {web.input(name='stranger').name}"


class Item:
    def GET(self, number: str) -> str:
        return look_up(number)


def look_up(number: str) -> str:
    if number not in ITEMS:
        raise web.notfound()
    return ITEMS[number]


if __name__ == "__main__":
    app.run()
